"""All that a card shows at one setting of the sliders. The route and the exported file both get it here."""

from typing import Any

from pages.common.causes import CAUSES
from pages.common.charts.drawing import Drawing
from pages.common.plan import drawing_job
from pages.common.runs import Runs
from pages.common.settings import Settings
from pages.lessons import pictures
from pages.lessons.lesson import PICTURES, Card
from pages.lessons.words import face
from pages.pictures import drawings
from pages.pictures.drawings import DrawingFunction
from pages.pictures.legend import legend_html
from pages.pictures.map.drawing import landscape_drawing
from pages.pictures.window import window_drawing
from pages.pool import Job, checkpoint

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
    return drawing_job(card_view, (card, settings), runs_needed(card, settings))


def card_view(card: Card, settings: Settings, runs: Runs) -> dict[str, Any]:
    """The `CardView` of types.js, from the runs of all the settings in `runs_needed`."""
    card = card.with_seed(settings.recipe.seed)
    names = card.show
    if not all(PICTURES[name].suits(settings) for name in names):
        names = ("playground",)
    stacked = len(names) > 1 and all(PICTURES[name].share for name in names)
    before = card.start if card.slider else settings
    if names == ("playground",):
        heatmaps = drawings.heatmaps(settings, runs, aspect=_HEATMAPS_ASPECT).payload()
        shown = [
            _picture("curves", settings, runs, before, stacked),
            _entry("heatmaps", "What is left mixed", heatmaps),
        ]
    else:
        shown = [_picture(name, settings, runs, before, stacked) for name in names]
    failures = sorted({message for results in runs.values() for message in results.failures})
    return {"face": face(card, settings, runs), "pictures": shown, "stacked": stacked, "failures": failures}


def runs_needed(card: Card, settings: Settings) -> list[Settings]:
    card = card.with_seed(settings.recipe.seed)
    return [card.start, card.end, settings] if card.is_turned(settings) else [card.start, settings]


def _picture(name: str, settings: Settings, runs: Runs, before: Settings, stacked: bool) -> dict[str, Any]:
    if name == "window":
        drawing = window_drawing(settings)
    elif name == "landscape":
        drawing = landscape_drawing(settings, checkpoint)
    else:
        drawing = _chart(name, settings, runs, before, stacked).payload()
    legend = legend_html(settings.algorithms) if name == "curves" else ""
    return _entry(name, PICTURES[name].title, drawing, PICTURES[name].share if stacked else 1, legend)


def _entry(name: str, title: str, drawing: dict[str, Any], share: int = 1, legend: str = "") -> dict[str, Any]:
    return {"name": name, "title": title, "drawing": drawing, "share": share, "legend": legend}


def _chart(name: str, settings: Settings, runs: Runs, before: Settings, stacked: bool) -> Drawing:
    if name == "curves":
        return drawings.curves(settings, runs, before=before)
    if name == "voices":
        return pictures.unmixed(settings, runs, before, alone=not stacked)
    if name in CAUSES:
        return drawings.cause(settings, runs, name)
    return _PLAIN[name](settings, runs)
