"""What a slider's release reruns: the results alone, since drawing the controls is half of a page run."""

import streamlit as st

from pages.common.server.page_run import rerun_only
from pages.common.settings import FACTOR_SLIDERS, SETTINGS, Settings, parse_setting

RESULTS = "results"
"""The key of the fragment that follows the sliders."""


def remember(settings: Settings) -> None:
    """Note the settings with which the controls were drawn."""
    st.session_state["drawn settings"] = settings
    st.session_state["drawn controls"] = _other_controls()


def current_settings() -> Settings:
    """Those settings, with the six sliders as they stand now."""
    state = st.session_state
    moved = {name: parse_setting(name, str(state[name])) for name in FACTOR_SLIDERS if name in state}
    return state["drawn settings"].but(**moved)


def preset_size(n: int) -> int:
    """The nearer of the paper's two sizes."""
    return 50 if n > 25 else 5


def on_release() -> None:
    """The sliders' callback. If another control has changed too, the whole page runs as usual."""
    if st.session_state.get("drawn controls") == _other_controls():
        rerun_only(RESULTS)


def _other_controls() -> list[object]:
    """What the controls outside the fragment show, apart from the six sliders."""
    keys = [*(name for name in SETTINGS if name not in FACTOR_SLIDERS), "view", "factor", "pin", "presenter", "show"]
    return [preset_size(st.session_state.get("n", 0)), *map(st.session_state.get, keys)]
