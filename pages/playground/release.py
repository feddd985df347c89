"""What a slider's release reruns: the results alone, since drawing the controls is half of a page run."""

import streamlit as st

from pages.common.server.page_run import rerun_only
from pages.common.settings import FACTOR_SLIDERS, Settings, parse_setting

RESULTS = "results"
"""The key of the fragment that follows the sliders."""


def remember(settings: Settings) -> None:
    """Note the settings with which the controls were drawn."""
    st.session_state["drawn settings"] = settings
    st.session_state["drawn controls"] = _other_controls()


def current_settings() -> Settings:
    """Those settings, with the sliders as they stand now."""
    state = st.session_state
    moved = {name: parse_setting(name, str(state[name])) for name in FACTOR_SLIDERS if name in state}
    return state["drawn settings"].but(**moved)


def on_release() -> None:
    """The sliders' callback. If another control has changed too, the whole page runs as usual."""
    drawn = st.session_state.get("drawn controls")
    if drawn and all(value == drawn.get(key) for key, value in _other_controls().items()):
        rerun_only([RESULTS])


def _other_controls() -> dict[str, object]:
    state = st.session_state
    return {key: state[key] for key in state["bound keys"] - {*FACTOR_SLIDERS} if key in state}
