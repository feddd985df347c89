"""What the algorithms made of a visitor's file, and its downloads."""

from collections.abc import Mapping

import streamlit as st

from jdcore.algorithms import TABLE
from jdcore.figures.signals import matrix_pairs, off_diagonal_curves
from jdcore.figures.tables import table
from jdcore.files.outputs import CLEANED_FILES
from jdcore.wording import counted, percent, short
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
    naming_controls,
    obstacles,
)
from pages.data.cleaning import export_cleaned
from pages.data.reading import Reading
from pages.data.upload import on_demand
from pages.pool import Failure, JobResult

Outcomes = Mapping[str, JobResult[Separated]]

_HEIGHT = 270
_ENDINGS = {"converged": "settled", "max_sweeps": "still moving", "failed": "failed"}


def show_matrix_set(outcomes: Outcomes, shown: Analysis | None, footer: str) -> None:
    runs = {method: (run.sweeps, run.shares) for method, run in outcomes.items() if isinstance(run, Analysis)}
    left, right = st.columns(2, gap="medium")
    if runs:
        with left:
            st.markdown("**Off-diagonal share, sweep by sweep**", help=tip("share"))
            alt = "Each algorithm's off-diagonal share by sweep"
            chart(off_diagonal_curves(runs), "share", alt, _HEIGHT, footer=footer)
    if shown:
        with right:
            help = "One V should leave just a bright diagonal in every matrix. Any that a warning names come first."
            corner = f", first {SHOWN_N} rows and columns" if len(shown.unmixing) > SHOWN_N else ""
            st.markdown(f"**Matrices before and after {TABLE[shown.method].label}**{corner}", help=help)
            pairs = matrix_pairs(shown.before, shown.after, shown.numbers)
            chart(pairs, "matrices", "Some matrices before and after", _HEIGHT, footer=footer)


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
    if not reading.is_recording:
        st.markdown(f"**{label}:** {shown.verdict}")
        return
    text = (
        f"In {counted(shown.sweeps[-1], 'sweep')}, {label} took the off-diagonal share from "
        f"{short(shown.untouched_share)} to {short(shown.shares[-1])} and found {found}."
    )
    if shown.refinement_rounds:
        text += f" Then came {counted(shown.refinement_rounds, 'round')} of refinement."
    st.markdown(text)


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
        header = ["Algorithm", "Off-diagonal share", "Sweeps", "Status", "Why"]
        caption = "Settled means that the answer stopped moving, not that it is right."
    if not reading.is_recording:
        header[2:2] = ["Estimated crosstalk"] + ["True crosstalk", "PI"] * (reading.mixing is not None)
        caption += " Crosstalk is the share of the worst output's power that comes from other sources."
        caption += " The estimate needs no A." if reading.mixing is None else " The true one and PI use the file's A."
    if any(isinstance(run, Analysis) and run.refinement_rounds for run in outcomes.values()):
        caption += " The table shows each algorithm's own work, before the refinement."
    rows = [{"Algorithm": TABLE[method].label} | _cells(run) for method, run in outcomes.items()]
    if not any(row["Why"] for row in rows):
        header.remove("Why")
    st.html(table("How each run ended", header, ([row.get(column, "–") for column in header] for row in rows)))
    st.caption(caption)


def _cells(run: JobResult[Separated]) -> dict[str, str]:
    """What is known of a run, by column."""
    if run is None:
        return {"Status": "running", "Why": ""}
    if isinstance(run, Failure):
        return {"Status": "did not run", "Why": naming_controls(run.message)}
    if isinstance(run, RoomAnalysis):
        return {"Frequencies solved": f"{run.solved} of {run.frequencies}", "Status": "done", "Why": ""}
    is_scored = run.status != "failed"
    crosstalks = {"Estimated crosstalk": run.estimated_crosstalk, "True crosstalk": run.crosstalk}
    return {
        **{name: percent(share) for name, share in crosstalks.items() if is_scored and share is not None},
        "Off-diagonal share": short(run.shares[-1]),
        "PI": "–" if run.pi is None else short(run.pi),
        "Sweeps": str(run.sweeps[-1]),
        "Status": _ENDINGS[run.status] + (", with a warning" if is_scored and run.verdict and run.is_doubtful else ""),
        "Why": "" if run.status == "converged" else run.message,
    }
