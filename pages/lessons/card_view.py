"""All that a card shows at one setting of the sliders. The route and the exported file both get it here."""

from typing import Any, cast

from pages.common.causes import CAUSES
from pages.common.charts.drawing import Drawing
from pages.common.plan import drawing_job
from pages.common.runs import Runs
from pages.common.settings import Settings
from pages.lessons import pictures
from pages.lessons.lesson import PICTURES, SIGNAL_PICTURES, Card, CardSettings
from pages.lessons.words import face
from pages.pictures import drawings
from pages.pictures.legend import legend_html
from pages.pictures.map.drawing import landscape_drawing
from pages.pictures.signals.drawing import signals_drawing
from pages.pictures.window import window_drawing
from pages.pool import Job, checkpoint

_OF_FIRST_RUN = {
    "matrices": pictures.matrices,
    "snapshots": pictures.snapshots,
    "grid": pictures.grid,
    "score": pictures.score,
}
_HEATMAPS_ASPECT = 1.0


def view_job(card: Card, settings: CardSettings) -> Job[dict[str, Any]]:
    return drawing_job(card_view, (card, settings), runs_needed(card, settings))


def card_view(card: Card, settings: CardSettings, runs: Runs) -> dict[str, Any]:
    """The `CardView` of types.js, from the runs of all the settings in `runs_needed`."""
    card = card.with_seed_of(settings)
    if isinstance(settings, Settings):
        before = cast(Settings, card.start) if card.slider else settings
        shown, stacked = _of_problem(card.show, settings, runs, before)
    else:
        parts = sorted(card.show, key=SIGNAL_PICTURES.index)
        shown, stacked = [_entry("signals", "Signals", signals_drawing(settings)) | {"parts": parts}], False
    failures = sorted({message for results in runs.values() for message in results.failures})
    return {"face": face(card, settings, runs), "pictures": shown, "stacked": stacked, "failures": failures}


def runs_needed(card: Card, settings: CardSettings) -> list[Settings]:
    """A card on signals needs none."""
    card = card.with_seed_of(settings)
    described = [card.start, card.end, settings] if card.is_turned(settings) else [card.start, settings]
    return [each for each in described if isinstance(each, Settings)]


def _of_problem(
    names: tuple[str, ...], settings: Settings, runs: Runs, before: Settings
) -> tuple[list[dict[str, Any]], bool]:
    """The pictures, and whether they stand above one another."""
    if names == ("playground",) or not all(PICTURES[name].suits(settings) for name in names):
        heatmaps = drawings.heatmaps(settings, runs, aspect=_HEATMAPS_ASPECT).payload()
        curves = _picture("curves", settings, runs, before, stacked=False)
        return [curves, _entry("heatmaps", "What is left mixed", heatmaps)], False
    stacked = len(names) > 1 and all(PICTURES[name].share for name in names)
    return [_picture(name, settings, runs, before, stacked) for name in names], stacked


def _picture(name: str, settings: Settings, runs: Runs, before: Settings, stacked: bool) -> dict[str, Any]:
    if name == "window":
        drawing = window_drawing(settings)
    elif name == "landscape":
        drawing = landscape_drawing(settings, checkpoint)
    else:
        drawing = _chart(name, settings, runs, before, stacked).payload()
    drawing = drawing | {"footer": drawing.get("footer") or settings.line()}
    legend = legend_html(settings.algorithms) if name == "curves" else ""
    return _entry(name, PICTURES[name].title, drawing, PICTURES[name].share if stacked else 1, legend)


def _entry(name: str, title: str, drawing: dict[str, Any], share: int = 1, legend: str = "") -> dict[str, Any]:
    return {"name": name, "title": title, "drawing": drawing, "share": share, "legend": legend}


def _chart(name: str, settings: Settings, runs: Runs, before: Settings, stacked: bool) -> Drawing:
    if name == "curves":
        return drawings.curves(settings, runs, before=before)
    if name in CAUSES:
        return drawings.cause(settings, runs, name)
    if name == "ellipses":
        return pictures.ellipses(settings, runs)
    run = pictures.first_run(runs[settings])
    if name == "voices" and run:
        return pictures.unmixed(settings, run, before, pictures.first_run(runs[before]), alone=not stacked)
    if name in ("voices", "mixture"):
        return pictures.mixture(settings)
    return _OF_FIRST_RUN[name](settings, run) if run else pictures.NOTHING
