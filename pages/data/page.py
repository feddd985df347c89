"""Your own data: a recording or a set of matrices goes in, and results come out."""

from collections.abc import Callable, Hashable

import streamlit as st

from jdcore.algorithms import TABLE
from pages.common import controls, messages, signal_controls
from pages.common.jobs import gather
from pages.data import display, file_choice
from pages.data.analysis import (
    EQUAL_WEIGHTS_LABEL,
    Analysis,
    Separated,
    analyse_matrices,
    analyse_recording,
    analyse_room,
)
from pages.data.recording_view import show_recording
from pages.pool import Failure, Job

ROOM_HELP = (
    "For two to four microphones that heard people in a room. Echoes and delays defeat the plain method, so each "
    "frequency is separated on its own, with its own statistics and sweep limit."
)
TIDY_HELP = (
    "One knock, a gap or a slow drift can spoil the whole result. With this on, the unmixing is fitted without gaps "
    "and bursts, and with auto also without drift. Switch it off to see what they do."
)
SOURCES_HELP = "With many channels and few sources, separate only so many of the strongest directions. 0 takes all."
WEIGHTS_HELP = "Large matrices count for more than small ones. This scales each to the same size first."

messages.introduce("<b>Bring a recording to separate, or matrices to diagonalize.</b> Only you can see your file.")
with st.sidebar:
    methods = controls.algorithms(("cjdi", "uwedge"))
    shown_box = st.container()
    file_controls = st.container()
    room = controls.switch("Recorded in a room", "room", ROOM_HELP)
    statistics = signal_controls.choose_statistics("lags", "What tells recorded sources apart")
    refine = statistics != "auto" or controls.switch("Refinement", "refine", controls.tip("refinement"), default=True)
    max_sweeps = controls.slider("max_sweeps", 100)
opened = file_choice.open_file()
file_choice.state_limits()
if opened:
    read, reading = opened
    in_room = room and reading.is_recording
    analyse: Callable[..., Separated]
    settings: tuple[Hashable, ...]
    with file_controls:
        if in_room:
            analyse, settings = analyse_room, ()
        elif reading.is_recording:
            tidy = controls.switch("Leave out faults", "tidy", TIDY_HELP, default=True)
            n_sources = controls.whole_number("Sources (0 for all)", "n_sources", 0, 512, 0, SOURCES_HELP) or None
            analyse, settings = analyse_recording, (statistics, max_sweeps, refine, n_sources, tidy)
        else:
            equal_weights = controls.switch(EQUAL_WEIGHTS_LABEL, "equal_weights", WEIGHTS_HELP)
            analyse, settings = analyse_matrices, (max_sweeps, equal_weights)
    jobs: list[Job[Separated]] = [read.job(analyse, (reading,), method, *settings) for method in methods]
    outcomes = dict(zip(methods, gather("analysis", jobs, "Running the algorithms"), strict=True))
    labels = {TABLE[method].label: method for method in methods}
    help = "Whose result is drawn and offered for download."
    method = labels.get(shown_box.selectbox("Show and download", labels, help=help) or "", "")

    outcome = outcomes.get(method)
    shown = None
    with st.container():
        if not method:
            messages.warn("Choose at least one algorithm.")
        elif isinstance(outcome, Failure) or (isinstance(outcome, Analysis) and outcome.status == "failed"):
            cause = f" {' '.join(outcome.notes)}" if isinstance(outcome, Analysis) and not reading.is_recording else ""
            messages.warn(f"{TABLE[method].label} gave no result. {outcome.message}{cause}")
        elif outcome:
            shown = outcome
            display.show_notes(shown)
    dropped: tuple[int, ...] = ()
    with st.container(gap="xsmall"):
        if reading.is_recording:
            dropped = show_recording(read, read.narrowed(method, *settings), reading, shown)
        else:
            display.show_matrix_set(outcomes, shown if isinstance(shown, Analysis) else None)
    if shown:
        display.show_outcome(reading, shown)
        display.show_downloads(reading, shown, dropped)
    if outcomes:
        display.show_table(reading, outcomes, in_room)
