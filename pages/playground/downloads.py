"""Downloads of the playground's current view. Each file is built only when it is asked for."""

import csv
import io
from functools import partial
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from jdcore.figures.animation import Animation
from jdcore.figures.document import document, paragraph
from pages.common.charts.drawing import Drawing
from pages.common.runs import Runs, problem_for
from pages.common.server.served_files import download
from pages.common.settings import Settings
from pages.pictures import narration
from pages.pictures.drawings import DrawingFunction
from pages.playground.judging.details import summary_table
from pages.playground.judging.summary import summary
from pages.playground.snippet import snippet


def show_downloads(settings: Settings, runs: Runs, curves: DrawingFunction, outputs: DrawingFunction) -> None:
    results = runs[settings]
    rows = summary(results.runs)
    offer = partial(download, disabled=not all(each.complete for each in runs.values()))
    page = partial(_page, settings, curves(settings, runs), outputs(settings, runs), rows)
    with st.container(horizontal=True):
        offer("Summary (CSV)", partial(_csv, rows), "summary.csv", "How each run ended, unrounded.")
        offer("This view (HTML)", page, "jdcore-view.html", "One file that works offline.")
        for kind, user in (("npz", "NumPy"), ("mat", "MATLAB")):
            help = f"The matrices, A and the diagonals, for {user}."
            offer(f"Problem (.{kind})", partial(_problem, settings, kind), f"problem.{kind}", help)
    st.caption("Python that reproduces this run:")
    st.code(snippet(settings), wrap_lines=True)


def _csv(rows: list[dict[str, Any]]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0] if rows else ["algorithm"])
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def _problem(settings: Settings, kind: str) -> bytes:
    from jdcore.files import problem_file  # the file formats are slow to import

    problem = problem_for(settings.recipe)
    return problem_file(problem.matrices, problem.mixing, problem.diagonals, kind)


def _page(settings: Settings, curves: Drawing, outputs: Drawing, rows: list[dict[str, Any]]) -> str:
    recipe = settings.recipe
    about = f"N = {recipe.n}, K = {recipe.k}, {recipe.field}, seed {recipe.seed}, {settings.start} start"
    measured = narration.measured(problem_for(recipe))
    still = curves.shown.figure if isinstance(curves.shown, Animation) else curves.shown
    return document(
        "Joint diagonalization: one run",
        [
            paragraph(f"{about}. {measured}."),
            go.Figure(still.to_dict()).update_layout(showlegend=True),
            paragraph(f"{curves.caption} {curves.note} {curves.hint}"),
            outputs.shown.animated() if isinstance(outputs.shown, Animation) else outputs.shown,
            paragraph(f"{outputs.caption} {outputs.note} {outputs.hint}"),
            summary_table(rows),
            paragraph("To run it again", "h2"),
            paragraph(snippet(settings), "pre"),
        ],
    )
