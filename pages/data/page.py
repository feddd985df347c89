"""Your own data: a recording or a set of matrices goes in, and results come out."""

import streamlit as st

from jdcore.algorithms import TABLE
from pages.common import controls, messages, signal_controls
from pages.common.jobs import gather
from pages.data import display, file_choice
from pages.data.analysis import Analysis, analyse
from pages.pool import Failure

messages.introduce("<b>Bring a recording to separate, or matrices to diagonalize.</b> Only you can see your file.")
with st.sidebar:
    methods = controls.algorithms(("cjdi", "uwedge"))
    shown_box = st.container()
    statistics = signal_controls.choose_statistics("lags", "What tells recorded sources apart")
    max_sweeps = controls.slider("max_sweeps", 100)
opened = file_choice.open_file()
file_choice.state_limits()
if opened:
    read, reading = opened
    settings = (statistics if reading.is_recording else "", max_sweeps)
    jobs = [read.job(analyse, (reading,), method, *settings) for method in methods]
    outcomes = dict(zip(methods, gather("analysis", jobs, "Running the algorithms"), strict=True))
    labels = {TABLE[method].label: method for method in methods}
    help = "Whose result is drawn and offered for download."
    method = labels.get(shown_box.selectbox("Show and download", labels, help=help) or "")

    outcome = outcomes.get(method or "")
    shown = outcome if isinstance(outcome, Analysis) and outcome.status != "failed" else None
    with st.container():
        if not method:
            messages.warn("Choose at least one algorithm.")
        elif isinstance(outcome, Failure) or (outcome and not shown):
            messages.warn(f"{TABLE[method].label} gave no result. {outcome.message}")
    with st.container(gap="xsmall"):
        if reading.is_recording:
            display.show_recording(read, read.narrowed(method, *settings), reading, shown)
        else:
            display.show_matrix_set(outcomes, shown)
    if shown:
        display.show_outcome(reading, shown)
    if outcomes:
        display.show_table(reading, outcomes)
