"""Your own data: a recording or a set of matrices goes in, and results come out."""

import streamlit as st

from pages.common import controls, frame, messages
from pages.common.jobs import gather
from pages.data import choices, display, file_choice
from pages.data.recording_view import show_recording

left, stage = frame.frame("Your data", "Separate a recording, or diagonalize matrices. Only you see your files.")
with left, st.container(horizontal=True, gap="xsmall"):
    algorithms_menu = frame.menu("Algorithms", "choose")
    with frame.menu("Save", "save"):
        frame.list_pictures()
        results_box, example_box = st.container(horizontal=True, gap="xsmall"), st.container()
with stage:
    opened = file_choice.open_file(example_box)
with algorithms_menu:
    methods = controls.algorithms(("cjdi", "uwedge"))
with left:
    with st.container():
        method = choices.choose_shown(methods)
    analyse, settings, words = choices.choose_settings(opened)
if opened:
    name, read, reading = opened
    with stage:
        jobs = [read.job(analyse, (reading,), each, *settings) for each in methods]
        outcomes = dict(zip(methods, gather("analysis", jobs, "Running the algorithms"), strict=True))
        with st.container(gap="xsmall"):
            if not method:
                messages.warn("Choose at least one algorithm.")
            shown = display.show_outcome(method, outcomes.get(method))
        dropped: tuple[int, ...] = ()
        footer = f"{name} · {words}"
        with st.container(gap="xsmall"):
            if reading.is_recording:
                dropped = show_recording(read, read.narrowed(method, *settings), reading, shown, footer)
            else:
                display.show_matrix_set(outcomes, shown, footer)
        if outcomes:
            display.show_table(outcomes)
    if shown:
        with results_box:
            display.show_downloads(reading, shown, dropped)
