"""What a slider's release reruns: the results alone, since drawing the controls is half of a page run."""

import streamlit as st

from pages.common.server.page_run import rerun_only
from pages.common.settings import FACTOR_SLIDERS, SETTINGS, Settings, parse_setting

RESULTS = "results"
PRESETS = "presets"
"""The keys of the fragments that follow the sliders. The presets follow N alone."""
_OTHER_KEYS = {*SETTINGS, "view", "factor", "pin", "presenter", "show", "noise_kind"} - {*FACTOR_SLIDERS}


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
        is_resized = st.session_state.get("n") != st.session_state.get("size of the presets")
        rerun_only([RESULTS, PRESETS] if is_resized else [RESULTS])


def _other_controls() -> dict[str, object]:
    return {key: st.session_state[key] for key in _OTHER_KEYS if key in st.session_state}
