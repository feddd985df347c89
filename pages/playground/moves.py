"""Clicks on the results that move the playground's controls."""

from contextlib import suppress

import streamlit as st

from pages.common.parsers import spell
from pages.common.settings import Settings, parse_setting
from pages.pictures.sliders import put
from pages.playground import view


def follow(values: object) -> None:
    """A callback for what the browser sent: settings, what to chart `against`, or what to open. It skips bad ones."""
    for name, value in values.items() if isinstance(values, dict) else ():
        if name == "against":
            view.choose(value)
        elif name == "table":
            st.session_state["table"] = True
        elif name == "why":
            st.session_state["why"] = value
        else:
            with suppress(ValueError):
                put(**{name: parse_setting(name, str(spell(value)))})


def follow_a_point(values: object) -> None:
    follow(values)
    st.rerun()  # the whole page, since the controls lie outside the fragment that was clicked


def reset() -> None:
    """Put the problem and the view back as the page first opens. Presenter mode stays. Call it in a callback."""
    put(**Settings().values() | {"y": ""}, noise_kind="pl_db", pin="", show_as="heatmaps", sorted=True, deep=False)
    view.choose("sweeps")
    put(table=False, summary=False, matrices=False, why="", resets=st.session_state.get("resets", 0) + 1)
    st.query_params.pop("frame", None)  # the browser keeps it
