"""The Save menu. It gives what is on screen, and builds each file only when it is asked for."""

import csv
import io
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from jdcore.figures.animation import Animation
from jdcore.figures.document import document, paragraph
from pages.common.charts.drawing import Drawing
from pages.common.frame import list_pictures
from pages.common.runs import Runs, problem_for
from pages.common.server.served_files import download
from pages.common.settings import Settings
from pages.pictures import narration
from pages.pictures.drawings import DrawingFunction
from pages.playground.judging.summary import summary, summary_table
from pages.playground.snippet import scan_snippet, snippet
from pages.playground.vary.scan_view import ShownScan

Rows = list[dict[str, Any]]


def show_downloads(
    settings: Settings, runs: Runs, pictures: Sequence[DrawingFunction], scan: ShownScan | None, deep: bool
) -> None:
    """With a `scan` on screen, the numbers and the Python are the scan's."""
    if settings.fault:
        st.text(settings.fault)
        return
    list_pictures()
    rows: Callable[[], Rows] = scan.rows if scan else partial(summary, settings, runs[settings].endings)
    code = scan_snippet(scan.plan) if scan else snippet(settings)

    def page() -> str:
        drawings = [picture(settings, runs) for picture in pictures]
        if scan:
            return _page(scan.drawing.footer, [scan.drawing, *drawings], "", code, deep)
        about = f"{settings.line()}. {narration.measured(problem_for(settings.recipe))}."
        return _page(about, drawings, summary_table(rows()), code, deep)

    is_complete = all(each.complete for each in runs.values()) and (not scan or scan.complete)
    offer = partial(download, disabled=not is_complete)
    with st.container(horizontal=True, gap="xsmall"):
        name = f"vary-{scan.plan.across.factor}.csv" if scan else "summary.csv"
        offer("Summary (CSV)", lambda: _csv(rows()), name, "How each run on screen ended, unrounded.")
        offer("This view (HTML)", page, "jdcore-view.html", "One file that works offline.")
        for kind, user in (("npz", "NumPy"), ("mat", "MATLAB")):
            help = f"The matrices, A and the diagonals of the sliders' own problem, for {user}."
            offer(f"Problem (.{kind})", partial(_problem, settings, kind), f"problem.{kind}", help)
    st.caption("Python that repeats these runs:")
    st.code(code, wrap_lines=True)


def _csv(rows: Rows) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0] if rows else ["algorithm"])
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def _problem(settings: Settings, kind: str) -> bytes:
    from jdcore.files import problem_file  # the file formats are slow to import

    problem = problem_for(settings.recipe)
    return problem_file(problem.matrices, problem.mixing, problem.diagonals, kind)


def _page(about: str, drawings: Sequence[Drawing], numbers: str, code: str, deep: bool) -> str:
    parts: list[str | go.Figure] = [paragraph(about)]
    for drawing in drawings:
        parts += [_figure(drawing, deep), paragraph(f"{drawing.caption} {drawing.note} {drawing.hint}")]
    return document(
        "Joint diagonalization", [*parts, numbers, paragraph("To run it again", "h2"), paragraph(code, "pre")]
    )


def _figure(drawing: Drawing, deep: bool) -> go.Figure:
    """As the browser shows it: with a legend, a player if its frames change it, and on the scale that is chosen."""
    shown = drawing.shown
    if isinstance(shown, Animation):
        shown = shown.animated() if any("data" in frame for frame in shown.frames) else shown.figure
    shown.update_layout(showlegend=any(trace.showlegend for trace in shown.data))
    if deep and shown.data and (meta := shown.data[0].meta):
        for cells in (frame.data[0] for frame in shown.frames):
            cells.z = np.log10(np.maximum(cells.z, 1e-30))
        shown.update_traces(meta["deep"], z=shown.frames[-1].data[0].z)
    return shown
