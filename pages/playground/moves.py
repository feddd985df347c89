"""Clicks on the results that move the playground's controls."""

from contextlib import suppress

import streamlit as st

from pages.common.parsers import spell
from pages.common.settings import Settings, parse_setting
from pages.pictures.sliders import put
from pages.playground import axis


def move(values: object) -> None:
    """`put` for values that the browser sent, which may also name what to chart `against`. Bad ones are ignored."""
    if not isinstance(values, dict):
        return
    for name, value in values.items():
        if name == "against":
            axis.choose(value)
            continue
        with suppress(ValueError):
            put(**{name: parse_setting(name, str(spell(value)))})
    st.rerun()  # the whole page, since the controls lie outside the fragment that was clicked


def reset() -> None:
    """Put the problem and the view back as the page first opens. Presenter mode stays. Call it in a callback."""
    put(**Settings().values(), noise_kind="pl_db", pin="", show_as="heatmaps", sorted=True)
    axis.choose("sweeps")
    state = st.session_state
    state.update({key: False for key in ("table", "summary", "matrices") if key in state})
    state.pop("why", None)
    for name in ("frame", "deep"):  # the browser keeps these
        st.query_params.pop(name, None)
    state["resets"] = state.get("resets", 0) + 1
