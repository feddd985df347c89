"""What the chart is drawn against: sweeps, seconds or a factor. The URL holds it as `view` and `factor`."""

from collections.abc import Sequence

import streamlit as st

from pages.common import controls
from pages.common.parsers import choice_parser
from pages.common.settings import FACTOR_SLIDERS, SETTINGS

_VIEWS = ("sweeps", "seconds", "vary")
_LABELS = {
    "sweeps": "sweeps",
    "seconds": "seconds",
    **{name: SETTINGS[name].symbol for name in ("mou", "cond_a", "cond_d", "n", "k")},
    "pl_db": "noise",
}


def read() -> str:
    """The URL's choice: "sweeps", "seconds" or a factor's name."""
    view = _held("view", _VIEWS)
    factor = _held("factor", FACTOR_SLIDERS)
    if view == "vary":
        return factor or "mou"
    return view or "sweeps"


def show_choice(against: str) -> None:
    """One button stands for both kinds of noise."""
    st.session_state["against"] = "pl_db" if against == "samples" else against
    st.segmented_control(
        "Chart against",
        list(_LABELS),
        format_func=_LABELS.__getitem__,
        required=True,
        key="against",
        on_change=_clicked,
        label_visibility="collapsed",
    )


def choose(against: object) -> None:
    """Call it in a callback."""
    if against in FACTOR_SLIDERS:
        st.session_state.update(view="vary", factor=against)
    else:
        st.session_state.update(view="seconds" if against == "seconds" else "", factor="")


def _clicked() -> None:
    against = st.session_state["against"]
    choose(st.session_state["noise_kind"] if against == "pl_db" else against)
    st.rerun()  # the whole page, which has the controls that hold the URL


def _held(key: str, choices: Sequence[str]) -> str:
    """A hidden control holds each parameter. Were it written to the URL, a poll already under way would undo that."""
    controls.from_url(key, choice_parser({name: name for name in choices}))
    text = st.text_input(key, key=key, **controls.BOUND)
    return text if text in choices else ""
