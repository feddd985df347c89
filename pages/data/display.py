"""What the algorithms made of a visitor's file, and its downloads."""

import math
from collections.abc import Mapping
from html import escape

import streamlit as st

from jdcore.algorithms import TABLE
from jdcore.figures.signals import matrix_pairs, off_diagonal_curves
from jdcore.figures.tables import table
from jdcore.files.outputs import CLEANED_FILES, SEPARATION_FILES, SOLUTION_FILES, obstacle
from pages.common import messages
from pages.common.charts.chart import chart
from pages.common.controls import tip
from pages.common.server.served_files import download
from pages.data.analysis import SHOWN_N, Analysis, naming_controls
from pages.data.reading import Reading
from pages.data.samples import export
from pages.data.upload import on_demand
from pages.pool import Failure, JobResult

Outcomes = Mapping[str, JobResult[Analysis]]

_HEIGHT = 270
_MEASURES = ("Frequencies solved", "Off-diagonal share", "Estimated crosstalk", "True crosstalk", "PI", "Sweeps")
_EXPLAINED = {
    "Frequencies solved": "Solved means that the algorithm did not break down there. Listen to judge the result.",
    "Sweeps": "Settled means that the answer stopped moving, not that it is right.",
    "Estimated crosstalk": "Crosstalk is the share of the worst output's power that comes from other sources.",
    "PI": "The true crosstalk and PI use the file's A, and the estimate does not.",
}


def show_outcome(method: str, outcome: JobResult[Analysis]) -> Analysis | None:
    """Say how the algorithm fared, and return its result if there is one to show."""
    if (cells := _cells(outcome))["Status"] in ("did not run", "failed"):
        messages.warn(f"{TABLE[method].label} gave no result. {cells['Why']}")
    elif isinstance(outcome, Analysis):
        st.html(escape(outcome.summary))
        if outcome.is_doubtful and outcome.notes:
            messages.warn(" ".join(outcome.notes))
        else:
            messages.remark(outcome.notes)
        return outcome
    return None


def show_matrix_set(outcomes: Outcomes, shown: Analysis | None, footer: str) -> None:
    runs = {method: run.curve for method, run in outcomes.items() if isinstance(run, Analysis) and run.curve}
    left, right = st.columns(2, gap="medium")
    if runs:
        with left:
            st.markdown("**Off-diagonal share, sweep by sweep**", help=tip("share"))
            alt = "Each algorithm's off-diagonal share by sweep"
            chart(off_diagonal_curves(runs), "share", alt, _HEIGHT, footer=footer)
    if shown and shown.pairs:
        with right:
            help = "One V should leave just a bright diagonal in every matrix. Any that a warning names come first."
            corner = f", first {SHOWN_N} rows and columns" if len(shown.unmixing) > SHOWN_N else ""
            st.markdown(f"**Matrices before and after {TABLE[shown.method].label}**{corner}", help=help)
            chart(matrix_pairs(*shown.pairs), "matrices", "Some matrices before and after", _HEIGHT, footer=footer)


def show_downloads(reading: Reading, shown: Analysis, dropped: tuple[int, ...]) -> None:
    """The result's files, and before them the cleaned recording if any source is dropped."""
    names = SEPARATION_FILES if reading.is_recording else SOLUTION_FILES
    for name in (*CLEANED_FILES, *names) if dropped else names:
        if not (shown.in_room and name == "unmixing.csv"):  # a room has filters, and no one matrix
            why_not = obstacle(name, math.prod(reading.shape), reading.is_complex, reading.rate)
            content = on_demand(export, reading, shown, name, dropped)
            download(name, content, name.replace(".", f"-{shown.method}."), why_not, bool(why_not))


def show_table(outcomes: Outcomes) -> None:
    rows = [{"Algorithm": TABLE[method].label} | _cells(run) for method, run in outcomes.items()]
    header = [name for name in ("Algorithm", *_MEASURES, "Status", "Why") if any(name in row for row in rows)]
    st.html(table("How each run ended", header, ([row.get(column, "–") for column in header] for row in rows)))
    captions = [text for column, text in _EXPLAINED.items() if column in header]
    if any(isinstance(run, Analysis) and run.is_refined for run in outcomes.values()):
        captions.append("The table shows each algorithm's own work, before the refinement.")
    st.caption(" ".join(captions))


def _cells(run: JobResult[Analysis]) -> dict[str, str]:
    if isinstance(run, Failure):
        return {"Status": "did not run", "Why": naming_controls(run.message)}
    return run.cells if run else {"Status": "running"}
