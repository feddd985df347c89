"""What the two charts show, and the lines above them in which the visitor chooses it."""

from functools import partial
from typing import Any, NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from jdcore.problems.factors import FACTORS
from pages.common import controls, frame
from pages.common.causes import CAUSES
from pages.common.charts.drawing import Drawing
from pages.common.controls import tip
from pages.common.parsers import choice_parser
from pages.common.runs import Runs, problem_for
from pages.common.settings import FACTOR_SLIDERS, NOISE_SLIDERS, Settings
from pages.pictures import drawings

MOST_ROWS = 9
"""Of the scoreboard, for it to share one screen with the charts."""
EVERYDAY = {
    "mou": "alike sources",
    "cond_a": "alike sensors",
    "cond_d": "a weak source",
    "n": "more sources",
    "k": "more matrices",
    "pl_db": "noise",
    "samples": "few samples",
}
"""Each factor in everyday words."""
_CURVES = {"pi": "Error (PI)", "estimated": "Estimated error", "cost": "Cost"}
_CURVES_HELP = (
    "Each line is one algorithm: the sooner and lower it drops, the better. **Error (PI)** compares with the true "
    "mixture. The **estimate** and the **cost**, which is what is left off the diagonals, need only the matrices. "
    "[The formulas](glossary#pi)"
)
_MEASURES = {"PI": "Error (PI)", "Success": "Success"}
_MEASURES_HELP = "The middle problem's error, or the share of the problems solved, or under noise separated."
_BESIDE = {"heatmaps": "What is left mixed", "waves": "The outputs as waves", "causes": "What makes it hard"}
_parse_factor = choice_parser({spelling: name for name, row in FACTORS.items() for spelling in (name, row.name)})


class View(NamedTuple):
    against: str
    """"sweeps", "seconds" or a factor's name."""
    second: str
    """The other factor of a map, if there is one."""
    measure: str
    """Against a factor: "PI" or "Success"."""
    show_as: str
    sort: bool
    deep: bool

    @property
    def varies(self) -> bool:
        return self.against in FACTOR_SLIDERS

    def pictures_beside(self, algorithms: int) -> dict[str, drawings.DrawingFunction]:
        """By their charts' keys. A map leaves no room for any."""
        if self.second:
            return {}
        if self.show_as == "causes":
            return {f"cause_{factor}": partial(drawings.cause, factor=factor) for factor in CAUSES}
        if self.show_as == "waves":
            return {"waves": drawings.waves}
        aspect = 1.9 if 6 < algorithms <= MOST_ROWS else 1.2  # a longer scoreboard leaves a lower chart
        return {"heatmaps": partial(drawings.heatmaps, sort=self.sort, aspect=aspect)}


def curves_with_notes(settings: Settings, runs: Runs, **options: Any) -> Drawing:
    """The page has one place for words, so the curves also carry the notes of the picture beside them."""
    drawing = drawings.curves(settings, runs, **options)
    if settings.fault:
        return drawing
    first = " The picture beside them shows the first." if settings.runs > 1 else ""
    return drawing._replace(note=f"{drawing.note}{first} {problem_for(settings.recipe).note}".strip())


def read_view(left: DeltaGenerator, right: DeltaGenerator) -> tuple[View, str]:
    """Draw the line above each chart. Returns the view, and the setting `y`."""
    with left, frame.line("curves"):
        kind = controls.held("view", ("sweeps", "seconds", "vary")) or "sweeps"
        factor = controls.held("factor", FACTOR_SLIDERS) or "mou"
        against = factor if kind == "vary" else kind
        if kind == "vary":
            y = controls.held("y", list(_CURVES)) or "pi"
            measure, second = _read_scan(factor)
        else:
            y = controls.worded_choice("The curves show", "y", _CURVES, _CURVES_HELP)
            measure, second = "PI", ""
            _show_axis(against)
    with right, frame.line("outputs"), frame.menu(_BESIDE.get(_asked_for("show_as"), _BESIDE["heatmaps"]), "outputs"):
        show_as = controls.choice("Show", "show_as", {name: name for name in _BESIDE}, tip("g"))
        sort = controls.switch("Sort", "sorted", "Sort out order and scale, so that success is a diagonal.", True)
        deep = controls.switch("Deep scale", "deep", "Show far smaller cells, and the curves below 1e-16.")
    return View(against, second, measure, show_as, sort, deep), y


def choose(against: object) -> None:
    """Call it in a callback."""
    if against in FACTOR_SLIDERS:
        st.session_state.update(view="vary", factor=against)
    else:
        st.session_state.update(view="seconds" if against == "seconds" else "", factor="")


def follow_the_noise() -> None:
    """A callback: an axis of noise changes its kind with the slider."""
    state = st.session_state
    axes = [key for key in ("factor", "second") if state.get(key) in NOISE_SLIDERS]
    if len(axes) == 1:  # a map of one noise against the other stays as it is
        state[axes[0]] = state["noise_kind"]


def _read_scan(factor: str) -> tuple[str, str]:
    """The measure and the second factor. A link may call that by its label too, as in cond(A)."""
    controls.from_url("second", _parse_factor)
    if st.session_state.get("second") == factor:
        st.session_state["second"] = ""
    if _asked_for("second") in set(FACTORS) - {factor}:
        controls.held("measure", list(_MEASURES))
        st.markdown("**Success**", width="content")
        measure = "Success"
    else:
        measure = controls.worded_choice("The chart shows", "measure", _MEASURES, _MEASURES_HELP)
    _show_axis(factor)
    st.markdown("and", width="content")
    help = "Vary a second thing too, for a map of where each algorithm works."
    second = controls.worded_choice("Second factor", "second", {"": "nothing else", **EVERYDAY}, help)
    return measure, "" if second == factor else second


def _show_axis(against: str) -> None:
    """One entry stands for both kinds of noise. The URL holds the choice as `view` and `factor`."""
    state = st.session_state
    if against in NOISE_SLIDERS:
        state["noise_kind"] = against  # which the noise's control follows, unless the other kind is on
    state["against"] = "pl_db" if against == "samples" else against
    words = {"sweeps": "sweeps", "seconds": "seconds"} | {name: EVERYDAY[name] for name in FACTORS if name != "samples"}

    def keep() -> None:
        choose(state["noise_kind"] if state["against"] == "pl_db" else state["against"])

    st.markdown("against", width="content")
    help = "Follow one run, or see how many problems end while one slider goes through its values."
    st.selectbox("Chart against", list(words), 0, words.__getitem__, "against", help, keep, filter_mode=None)


def _asked_for(key: str) -> str:
    """A control's value, before it is drawn."""
    return str(st.session_state.get(key, st.query_params.get(key, "")))
