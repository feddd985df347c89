"""All that a card shows at one setting of the sliders. The route and the exported file both get it here."""

from typing import Any

from pages.common.causes import CAUSES
from pages.common.charts.drawing import Drawing
from pages.common.settings import Settings
from pages.lessons import pictures
from pages.lessons.lesson import PICTURES, Card
from pages.lessons.words import face
from pages.pictures import drawings
from pages.pictures.legend import legend_html
from pages.pictures.map.drawing import landscape_drawing
from pages.pictures.registry import DrawingFunction
from pages.pictures.results import available_runs, can_preview, run_now
from pages.pictures.window import window_drawing
from pages.pool import Job

_PLAIN: dict[str, DrawingFunction] = {
    "mixture": pictures.mixture,
    "matrices": pictures.matrices,
    "snapshots": pictures.snapshots,
    "grid": pictures.grid,
    "score": pictures.score,
    "ellipses": pictures.ellipses,
}
_HEATMAPS_ASPECT = 1.0


def view_job(card: Card, settings: Settings) -> Job[dict[str, Any]]:
    """`card_view` as a job, which is light if all its runs are."""
    return Job(card_view, (card, settings), light=all(map(can_preview, _runs_needed(card, settings))))


def card_view(card: Card, settings: Settings) -> dict[str, Any]:
    """The `CardView` of types.js. It makes the runs that it needs, here and now."""
    card = card.with_seed(settings.recipe.seed)
    needed = _runs_needed(card, settings)
    for each in needed:
        run_now(each)
    names = card.show
    if not all(PICTURES[name].suits(settings) for name in names):
        names = ("playground",)
    stacked = len(names) > 1 and all(PICTURES[name].share for name in names)
    before = card.start if card.slider else settings
    if names == ("playground",):
        heatmaps = drawings.heatmaps(settings, aspect=_HEATMAPS_ASPECT).payload()
        shown = [_picture("curves", settings, before, stacked), _entry("heatmaps", "What is left mixed", heatmaps)]
    else:
        shown = [_picture(name, settings, before, stacked) for name in names]
    failures = sorted({message for each in needed for message in available_runs(each).failures})
    return {"face": face(card, settings), "pictures": shown, "stacked": stacked, "failures": failures}


def _runs_needed(card: Card, settings: Settings) -> list[Settings]:
    card = card.with_seed(settings.recipe.seed)
    return [card.start, card.end, settings] if card.is_turned(settings) else [card.start, settings]


def _picture(name: str, settings: Settings, before: Settings, stacked: bool) -> dict[str, Any]:
    if name == "window":
        drawing = window_drawing(settings)
    elif name == "landscape":
        drawing = landscape_drawing(settings)
    else:
        drawing = _chart(name, settings, before, stacked).payload()
    legend = legend_html(settings.algorithms) if name == "curves" else ""
    return _entry(name, PICTURES[name].title, drawing, PICTURES[name].share if stacked else 1, legend)


def _entry(name: str, title: str, drawing: dict[str, Any], share: int = 1, legend: str = "") -> dict[str, Any]:
    return {"name": name, "title": title, "drawing": drawing, "share": share, "legend": legend}


def _chart(name: str, settings: Settings, before: Settings, stacked: bool) -> Drawing:
    if name == "curves":
        return drawings.curves(settings, before=before)
    if name == "voices":
        return pictures.unmixed(settings, before, alone=not stacked)
    if name in CAUSES:
        return drawings.cause(settings, name)
    return _PLAIN[name](settings)
