"""Downloads of the playground's current view. Each file is built only when it is asked for."""

import csv
import io
from functools import partial
from typing import Any

import streamlit as st

from jdcore.figures.document import document, paragraph
from pages.common.settings import Settings
from pages.playground import narration
from pages.playground.details import summary_table
from pages.playground.runs import problem_for
from pages.playground.snippet import snippet
from pages.playground.view import READ_CURVES, READ_HEATMAPS, View


def show_downloads(settings: Settings, view: View, rows: list[dict[str, Any]]) -> None:
    offer = partial(
        st.download_button, on_click="ignore", icon=":material/download:", disabled=not view.results.complete
    )
    with st.container(horizontal=True):
        offer("Summary (CSV)", partial(_csv, rows), "summary.csv", "text/csv", help="The table, unrounded.")
        page = partial(_page, settings, view, rows)
        offer("This view (HTML)", page, "jdcore-view.html", "text/html", help="One file that works offline.")
        for kind, user in (("npz", "NumPy"), ("mat", "MATLAB")):
            problem = partial(_problem, settings, kind)
            offer(
                f"Problem (.{kind})",
                problem,
                f"problem.{kind}",
                help=f"The matrices, A and the diagonals, for {user}.",
            )
    box = st.expander("Python that reproduces this run", key="python", on_change="rerun")
    if box.open:
        box.code(snippet(settings), wrap_lines=True)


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


def _page(settings: Settings, view: View, rows: list[dict[str, Any]]) -> str:
    recipe, problem = settings.recipe, problem_for(settings.recipe)
    facts = f"N = {recipe.n}, K = {recipe.k}, {recipe.field}, seed {recipe.seed}. {narration.measured(problem)}."
    return document(
        "Joint diagonalization: one run",
        [
            paragraph(f"{facts} {problem.note}"),
            view.curves,
            paragraph(narration.what_happened(view.results.trials, recipe.pl_db is not None)),
            *map(paragraph, [READ_CURVES, *view.curve_notes]),
            view.heatmaps.animated(),
            paragraph(f"{narration.what_was_separated(view.results.runs)} {READ_HEATMAPS}"),
            summary_table(rows),
            paragraph("To run it again", "h2"),
            paragraph(snippet(settings), "pre"),
        ],
    )
