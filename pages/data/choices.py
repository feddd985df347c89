"""The controls of the analysis: those that apply to the file in hand, with the rest folded away."""

import re
from collections.abc import Callable, Hashable
from typing import NamedTuple

import streamlit as st

from jdcore.algorithms import TABLE
from jdcore.separation.checking.doubts import LOWEST_AUDIO_RATE, ROOM_MICROPHONES
from pages.common import controls, messages, signal_controls
from pages.data.analysis import Analysis, analyse_matrices, analyse_recording, analyse_room
from pages.data.file_choice import LIMITS, Opened
from pages.data.reading_options import KEPT

_ROOM_HELP = (
    "For two to four microphones that heard people in a room. Echoes and delays defeat the plain method, so each "
    "frequency is separated on its own, with its own statistics and sweep limit."
)
_TIDY_HELP = (
    "One knock, a gap or a slow drift can spoil the whole result. With this on, the unmixing is fitted without gaps "
    "and bursts, and with auto also without drift. Switch it off to see what they do."
)
_SOURCES_HELP = "With many channels and few sources, separate only so many of the strongest directions. 0 takes all."
_WEIGHTS_HELP = "Large matrices count for more than small ones. This scales each to the same size first."


class Choices(NamedTuple):
    analyse: Callable[..., Analysis]
    settings: tuple[Hashable, ...]
    """Its arguments after the reading and the method."""
    words: str
    """The same in one line, for a saved picture."""


def choose_settings(opened: Opened | None) -> Choices:
    """A control that does not apply is still drawn, under More, so that it keeps its place in the URL."""
    if opened:  # While a file is being read, the controls stay as they were.
        reading = opened.reading
        is_sound = (reading.rate or LOWEST_AUDIO_RATE) >= LOWEST_AUDIO_RATE and not reading.is_complex
        st.session_state["data kind"] = reading.is_recording, is_sound and reading.shape[0] <= ROOM_MICROPHONES
    is_recording, is_sound = st.session_state.get("data kind", (True, False))
    shown = st.container()
    with st.expander("More"):
        more, unused = st.container(), st.expander("Not used for this file", type="compact")
        st.caption(LIMITS)
    with shown if is_recording and (is_sound or st.query_params.get("room") == "true") else unused:
        room = controls.switch("Recorded in a room", "room", _ROOM_HELP) and is_recording
    is_plain = is_recording and not room
    with shown if is_plain else unused:
        statistics = signal_controls.choose_statistics("lags", "What tells the sources apart")
        tidy = controls.switch("Leave out faults", "tidy", _TIDY_HELP, default=True)
    with more if is_plain and statistics == "auto" else unused:
        refine = controls.switch("Refinement", "refine", controls.tip("refinement"), default=True)
    with more if is_plain else unused:
        n_sources = controls.whole_number("Sources (0 for all)", "n_sources", 0, 512, 0, _SOURCES_HELP) or None
    with unused if room else more:
        max_sweeps = controls.slider("max_sweeps", 100)
    with unused if is_recording else shown:
        equal = controls.switch("Equal weights", "equal_weights", _WEIGHTS_HELP)
        left_out = _choose_left_out(opened) if opened and not is_recording else ()
    if room:
        return Choices(analyse_room, (), "in a room")
    words = f"at most {max_sweeps} sweeps"
    if is_recording:
        words += f" · statistics {statistics}" + " · faults kept" * (not tidy)
        return Choices(analyse_recording, (statistics, max_sweeps, refine, n_sources, tidy), words)
    words += " · equal weights" * equal + "".join(f" · without matrix {k + 1}" for k in left_out)
    return Choices(analyse_matrices, (max_sweeps, equal, left_out), words)


def choose_shown(methods: tuple[str, ...]) -> str:
    """The algorithm on show stays so for as long as it is among the chosen."""
    before = st.session_state.get("data shown")
    method = before if before in methods else next(iter(methods), "")
    if len(methods) > 1:
        help = "Whose result is drawn and offered for download."
        key = f"shown among {methods}"
        method = st.selectbox("Show and download", methods, methods.index(method), lambda m: TABLE[m].label, key, help)
    st.session_state["data shown"] = method
    return method


def _choose_left_out(opened: Opened) -> tuple[int, ...]:
    count = opened.reading.shape[0]
    help = "The numbers of matrices to do without, such as one that a warning names."
    text = st.text_input("Leave out", key=f"left {hash(opened.subject)}", placeholder="such as 2, 8", help=help, **KEPT)
    numbers = {int(word) if word.isdecimal() else 0 for word in re.findall(r"[^\s,;]{1,9}", text)}
    if len(numbers) >= count or not all(1 <= number <= count for number in numbers):
        messages.warn(f"Type numbers from 1 to {count:,}, and keep at least one matrix. For now all are used.")
        return ()
    return tuple(sorted(number - 1 for number in numbers))
