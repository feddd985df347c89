"""What the algorithms made of a visitor's file, and its downloads."""

from collections.abc import Mapping

import streamlit as st

from jdcore.algorithms import TABLE
from jdcore.figures.signals import matrix_pairs, off_diagonal_curves
from jdcore.figures.tables import table
from jdcore.files.outputs import CLEANED_FILES
from jdcore.wording import counted, short
from pages.common import messages
from pages.common.charts.chart import chart
from pages.common.controls import tip
from pages.common.server.served_files import download
from pages.data.analysis import (
    SHOWN_N,
    Analysis,
    RoomAnalysis,
    Separated,
    downloads,
    export,
    obstacles,
)
from pages.data.cleaning import export_cleaned
from pages.data.reading import Reading
from pages.data.upload import on_demand
from pages.pool import Failure, JobResult

Outcomes = Mapping[str, JobResult[Separated]]

_HEIGHT = 270
_ENDINGS = {"converged": "settled", "max_sweeps": "still moving", "failed": "failed"}


def show_matrix_set(outcomes: Outcomes, shown: Analysis | None) -> None:
    runs = {method: (run.sweeps, run.shares) for method, run in outcomes.items() if isinstance(run, Analysis)}
    left, right = st.columns(2, gap="medium")
    if runs:
        with left:
            st.markdown("**Off-diagonal share, sweep by sweep**", help=tip("share"))
            chart(off_diagonal_curves(runs), "share", "Each algorithm's off-diagonal share by sweep", _HEIGHT)
            st.caption("The lower a line ends, the more nearly diagonal that algorithm made the matrices.")
    if shown:
        with right:
            st.markdown(f"**The first matrices, before and after {TABLE[shown.method].label}**")
            pairs = matrix_pairs(shown.before, shown.after, range(1, len(shown.before) + 1))
            chart(pairs, "matrices", "The first matrices before and after", _HEIGHT)
            caption = "One V should leave just a bright diagonal in every matrix."
            if len(shown.unmixing) > SHOWN_N:
                caption += f" The first {SHOWN_N} rows and columns are drawn."
            st.caption(caption)


def show_notes(shown: Separated) -> None:
    if isinstance(shown, Analysis) and not (shown.is_doubtful or shown.bad_stretches):
        messages.remark(shown.notes)
    elif shown.notes:
        messages.warn(" ".join(shown.notes))


def show_outcome(reading: Reading, shown: Separated) -> None:
    label = TABLE[shown.method].label
    found = counted(len(shown.unmixing), "source")
    if isinstance(shown, RoomAnalysis):
        st.markdown(
            f"{label} solved {shown.solved} small problems, one for each frequency, and found {found}. "
            "Each is as the first microphone hears it, echo included."
        )
        return
    text = (
        f"In {counted(shown.sweeps[-1], 'sweep')}, {label} took the off-diagonal share from "
        f"{short(shown.untouched_share)} to {short(shown.shares[-1])}"
    )
    text += f" and found {found}." if reading.is_recording else "."
    if shown.worst_share is not None:
        text += f" The least diagonal matrix is left at {short(shown.worst_share)}."
    if shown.refinement_rounds:
        text += f" Then came {counted(shown.refinement_rounds, 'round')} of refinement."
    st.markdown(text, help=tip("share"))


def show_downloads(reading: Reading, shown: Separated, dropped: tuple[int, ...]) -> None:
    """The result's files, and before them the cleaned recording if any source is dropped."""
    offered = downloads(reading)
    if isinstance(shown, RoomAnalysis):
        del offered["unmixing.csv"]  # a room has filters, and no one matrix
    if dropped:
        offered = obstacles(reading, CLEANED_FILES) | offered
    with st.container(horizontal=True, gap="xsmall"):
        for name, obstacle in offered.items():
            if name in CLEANED_FILES:
                content = on_demand(export_cleaned, reading, shown, dropped, name)
            else:
                content = on_demand(export, reading, shown, name)
            download(name, content, name.replace(".", f"-{shown.method}."), help=obstacle, disabled=bool(obstacle))


def show_table(reading: Reading, outcomes: Outcomes, in_room: bool) -> None:
    if in_room:
        header = ["Algorithm", "Frequencies solved", "Status", "Why"]
        caption = "A frequency counts as solved if the algorithm did not break down there. Listen to judge the result."
    else:
        header = ["Algorithm", "Off-diagonal share", "PI", "Sweeps", "Status", "Why"]
        caption = "Settled means that the answer stopped moving, not that it is right."
        if reading.mixing is None:
            header.remove("PI")
            caption += " Without the true mixing matrix A there is no PI."
        else:
            caption += " PI compares it with the file's A."
    if any(isinstance(run, Analysis) and run.refinement_rounds for run in outcomes.values()):
        caption += " The table shows each algorithm's own work, before the refinement."
    rows = [{"Algorithm": TABLE[method].label} | _cells(run) for method, run in outcomes.items()]
    st.html(table("How each run ended", header, ([row.get(column, "–") for column in header] for row in rows)))
    st.caption(caption)


def _cells(run: JobResult[Separated]) -> dict[str, str]:
    """What is known of a run, by column."""
    if run is None:
        return {"Status": "running", "Why": ""}
    if isinstance(run, Failure):
        return {"Status": "did not run", "Why": run.message}
    if isinstance(run, RoomAnalysis):
        return {"Frequencies solved": f"{run.solved} of {run.frequencies}", "Status": "done", "Why": ""}
    is_far_from_diagonal = run.worst_share is not None and run.is_doubtful and run.status != "failed"
    return {
        "Off-diagonal share": short(run.shares[-1]),
        "PI": "–" if run.pi is None else short(run.pi),
        "Sweeps": str(run.sweeps[-1]),
        "Status": _ENDINGS[run.status] + (", not diagonal" if is_far_from_diagonal else ""),
        "Why": run.message,
    }
