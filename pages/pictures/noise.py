"""The control for noise: one slider's place, and a switch between the two kinds."""

from typing import Any

import streamlit as st

from pages.common import controls
from pages.common.settings import NOISE_SLIDERS, SETTINGS, Settings

_KINDS = {"pl_db": "added", "samples": "few samples"}
_LABELS = {"pl_db": "PL in dB (20\u00a0dB\u00a0=\u00a01\u00a0%)", "samples": "Samples for each matrix"}
_FIRST_VALUES = {"pl_db": "none", "samples": "1000"}
_HELP = (
    "“Added” is the paper's noise: random errors put on exact matrices. “Few samples” is the noise that real matrices "
    "have, since each is an average over a limited recording."
)


def read_noise(default: Settings, **more: Any) -> dict[str, Any]:
    """Draw the control here, and return `pl_db` and `samples`. `more` goes to both sliders.

    Both sliders always exist, so that the URL holds their values. One is hidden, unless a link has set both.
    """
    defaults = default.values()
    with st.container(key="noise", gap=None):
        top = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="noise_row")
        values = {name: controls.slider(name, defaults[name], label=_LABELS[name], **more) for name in NOISE_SLIDERS}
    in_use = [name for name in NOISE_SLIDERS if values[name] is not None]
    kind = st.session_state.get("noise_kind", "pl_db")
    if in_use and kind not in in_use:
        kind = in_use[0]
    st.session_state["noise_kind"] = kind
    with top:
        st.html("Noise", width="content")
        st.segmented_control(
            "Kind of noise",
            NOISE_SLIDERS,
            format_func=_KINDS.__getitem__,
            required=True,
            key="noise_kind",
            on_change=_switch,
            label_visibility="collapsed",
        )
        st.markdown("", help=_HELP, width="content")
    hidden = "".join(f".st-key-{name} {{ display: none; }}" for name in NOISE_SLIDERS if name not in (kind, *in_use))
    st.html(f"<style>{hidden or '/* both are shown */'}</style>")
    return values


def _switch() -> None:
    """Turn the other kind off, and this one to where it last stood."""
    state = st.session_state
    for name in NOISE_SLIDERS:
        off = SETTINGS[name].none
        if name != state["noise_kind"]:
            state[f"last {name}"] = state[name]
            state[name] = off
        elif state[name] == off:
            state[name] = state.get(f"last {name}", _FIRST_VALUES[name])
