"""Your own data: a recording or a set of matrices goes in, and results come out."""

import streamlit as st

from jdcore.algorithms import TABLE
from jdcore.files.analysis import Analysis, analyse
from jdcore.playground.settings import PARSERS
from jdcore.pool import Failure
from pages.widgets import controls, data_reading, data_results, demo
from pages.widgets.shell import open_page
from pages.widgets.sliders import LABELS, STOPS
from pages.widgets.work import gather

open_page("data")
demo.introduce("<b>Bring a recording to separate, or matrices to diagonalize.</b> Only you can see your file.")
with st.sidebar:
    methods = controls.algorithms(("cjdi", "uwedge"))
    shown_box = st.container()
    statistics = demo.choose_statistics("lags", "What tells recorded sources apart")
    help = controls.tip("sweep")
    max_sweeps = controls.stop_slider(
        LABELS["max_sweeps"], "max_sweeps", STOPS["max_sweeps"], 100, help, PARSERS["max_sweeps"]
    )
opened = data_reading.open_file()
data_reading.state_limits()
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
            demo.warn("Choose at least one algorithm.")
        elif isinstance(outcome, Failure) or (outcome and not shown):
            demo.warn(f"{TABLE[method].label} gave no result. {outcome.message}")
    with st.container(gap="xsmall"):
        if reading.is_recording:
            data_results.show_recording(read, read.narrowed(method, *settings), reading, shown)
        else:
            data_results.show_matrix_set(outcomes, shown)
    if shown:
        data_results.show_outcome(reading, shown)
    if outcomes:
        data_results.show_table(reading, outcomes)
