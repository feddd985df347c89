"""The control for noise: one slider's place, and a choice between the two kinds."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.common import controls, frame
from pages.common.settings import NOISE_SLIDERS, SETTINGS, Settings

_KINDS = {"pl_db": "Noise: added (dB)", "samples": "Noise: few samples"}
_LABELS = {"pl_db": "Added noise, PL", "samples": "Samples"}
_FIRST_VALUES = {"pl_db": "none", "samples": "1000"}
_HELP = (
    "“Added” is the paper's noise: random errors put on exact matrices. Fewer dB is more, and 20 dB is 1 %. “Few "
    "samples” is the noise that real matrices have, since each is an average over a limited recording."
)
# With one slider, the choice stands in place of its label.
_ONE_SLIDER = """
.st-key-%s { display: none; }
.st-key-noise { position: relative; }
.st-key-noise .st-key-head_noise { position: absolute; z-index: 1; top: -0.35rem; width: auto; }
:is(.st-key-pl_db, .st-key-samples) label { visibility: hidden; }
"""


def read_noise(default: Settings, on_switch: Callable[[], None] | None = None, **more: Any) -> dict[str, Any]:
    """Draw the control here, and return `pl_db` and `samples`. `more` goes to both sliders.

    Both sliders always exist, so that the URL holds their values. One is hidden, unless a link has set both.
    """
    defaults = default.values()
    with st.container(key="noise", gap=None):
        top = frame.line("noise")
        values = {name: controls.slider(name, defaults[name], label=_LABELS[name], **more) for name in NOISE_SLIDERS}
    in_use = [name for name in NOISE_SLIDERS if values[name] is not None]
    kind = st.session_state.get("noise_kind", "pl_db")
    if in_use and kind not in in_use:
        kind = in_use[0]
    st.session_state["noise_kind"] = kind
    top.selectbox(
        "Kind of noise",
        NOISE_SLIDERS,
        0,
        _KINDS.__getitem__,
        "noise_kind",
        _HELP,
        _switch,
        (on_switch,),
        filter_mode=None,
    )
    hidden = [name for name in NOISE_SLIDERS if name not in (kind, *in_use)]
    st.html(f"<style>{_ONE_SLIDER % hidden[0] if hidden else '/* both are shown */'}</style>")
    return values


def _switch(on_switch: Callable[[], None] | None) -> None:
    """Turn the other kind off, and this one to where it last stood."""
    state = st.session_state
    for name in NOISE_SLIDERS:
        off = SETTINGS[name].none
        if name != state["noise_kind"]:
            state[f"last {name}"] = state[name]
            state[name] = off
        elif state[name] == off:
            state[name] = state.get(f"last {name}", _FIRST_VALUES[name])
    if on_switch:
        on_switch()
