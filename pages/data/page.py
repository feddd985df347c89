"""Your own data: a recording or a set of matrices goes in, and results come out."""

import streamlit as st

from jdcore.algorithms import TABLE
from pages.common import controls, messages, signal_controls
from pages.common.jobs import gather
from pages.data import display, file_choice
from pages.data.analysis import Analysis, Separated, analyse, analyse_room
from pages.data.recording_view import show_recording
from pages.pool import Failure, Job

ROOM_HELP = (
    "For two to four microphones that heard people in a room. Echoes and delays defeat the plain method, so each "
    "frequency is separated on its own, with its own statistics and sweep limit."
)

messages.introduce("<b>Bring a recording to separate, or matrices to diagonalize.</b> Only you can see your file.")
with st.sidebar:
    methods = controls.algorithms(("cjdi", "uwedge"))
    shown_box = st.container()
    room = controls.switch("Recorded in a room", "room", ROOM_HELP)
    statistics = signal_controls.choose_statistics("lags", "What tells recorded sources apart")
    refine = statistics != "auto" or controls.switch("Refinement", "refine", controls.tip("refinement"), default=True)
    max_sweeps = controls.slider("max_sweeps", 100)
opened = file_choice.open_file()
file_choice.state_limits()
if opened:
    read, reading = opened
    in_room = room and reading.is_recording
    jobs: dict[str, Job[Separated]]
    if in_room:
        jobs = {method: read.job(analyse_room, (reading,), method) for method in methods}
    else:
        settings = (statistics, max_sweeps, refine) if reading.is_recording else ("", max_sweeps, False)
        jobs = {method: read.job(analyse, (reading,), method, *settings) for method in methods}
    outcomes = dict(zip(methods, gather("analysis", list(jobs.values()), "Running the algorithms"), strict=True))
    labels = {TABLE[method].label: method for method in methods}
    help = "Whose result is drawn and offered for download."
    method = labels.get(shown_box.selectbox("Show and download", labels, help=help) or "", "")

    outcome = outcomes.get(method)
    shown = None
    with st.container():
        if not method:
            messages.warn("Choose at least one algorithm.")
        elif isinstance(outcome, Failure) or (isinstance(outcome, Analysis) and outcome.status == "failed"):
            messages.warn(f"{TABLE[method].label} gave no result. {outcome.message}")
        elif outcome:
            shown = outcome
            display.show_notes(reading, shown)
    dropped: tuple[int, ...] = ()
    with st.container(gap="xsmall"):
        if reading.is_recording:
            solved = read.narrowed(method, "room") if in_room else read.narrowed(method, *settings)
            dropped = show_recording(read, solved, reading, shown)
        else:
            display.show_matrix_set(outcomes, shown if isinstance(shown, Analysis) else None)
    if shown:
        display.show_outcome(reading, shown)
        display.show_downloads(reading, shown, dropped)
    if outcomes:
        display.show_table(reading, outcomes, in_room)
