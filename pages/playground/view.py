"""The playground's first screen: the curves and the heatmaps."""

from typing import NamedTuple
from urllib.parse import parse_qs

import plotly.graph_objects as go
import streamlit as st

from jdcore.figures.curves import convergence
from jdcore.figures.film import Film
from jdcore.figures.heatmaps import global_matrices
from jdcore.figures.style import figure
from jdcore.problems.bound import LARGEST_N
from pages.common import controls
from pages.common.chart import chart
from pages.common.controls import tip
from pages.common.parsers import spell
from pages.common.settings import SETTINGS, Settings
from pages.common.shell import presenting
from pages.playground import narration
from pages.playground.finished import FinishedRuns, finished_runs
from pages.playground.runs import problem_for

READ_CURVES = "Each line is one algorithm's error, sweep after sweep: the sooner and lower it drops, the better."
READ_HEATMAPS = "Rows are outputs and columns are sources: success is one bright cell in each row and column."


class View(NamedTuple):
    results: FinishedRuns
    curves: go.Figure
    heatmaps: Film
    curve_notes: list[str]
    earlier: FinishedRuns | None
    """The pinned run."""


def show_view(settings: Settings, height: int = 380, before: Settings | None = None) -> View:
    """Run the settings and draw them side by side. `before` is pinned in place of the visitor's own pin."""
    noisy = settings.recipe.pl_db is not None
    left, right = st.columns([11, 9], gap="medium")
    with st.container():  # under the charts, so that a message coming and going does not move them
        results = finished_runs(settings, "curves")
        pinned = before or _pinned()
        earlier = None
        if pinned == settings:
            earlier = results
        elif pinned:
            earlier = finished_runs(pinned, "pinned")
    exact_somewhere = not noisy or (pinned is not None and pinned.recipe.pl_db is None)
    curves = convergence(results.trials, not exact_somewhere, results.drawn_bound, earlier.trials if earlier else {})
    notes = [f"✕ {line}" for line in narration.failures(results.trials)] + _curve_notes(settings, pinned, results)
    if presenting():
        height -= 40

    with left:
        with st.container(horizontal=True, vertical_alignment="center", key="curves_head"):
            st.markdown("**Error (PI), sweep by sweep**", help=tip("pi"), width="stretch")
            st.button(
                "Unpin" if pinned else "Pin this run",
                on_click=st.session_state.update,
                kwargs={"pin": "" if pinned else settings.query(seed=settings.recipe.seed)},
                icon=":material/keep:",
                type="tertiary",
                key="pin_button",
                disabled=before is not None,
                help="Keep these curves, faintly, under the next ones.",
            )
        happened = narration.what_happened(results.trials, noisy)
        chart(curves, "curves", f"PI against sweeps. {happened}", height)
        st.markdown(happened if settings.algorithms else "Choose at least one algorithm above.")
        st.caption("  \n".join([READ_CURVES, *notes]))

    with right:
        with st.container(horizontal=True, vertical_alignment="center", key="heatmaps_head"):
            st.markdown("**What is left mixed: |G|**", help=tip("g"), width="stretch")
            sort = controls.switch("Sort", "sorted", "Sort out order and scale, so that success is a diagonal.", True)
        heatmaps = Film(figure([], {"xaxis": {"visible": False}, "yaxis": {"visible": False}}), [])
        if results.runs:
            failed = [method for method, run in results.runs.items() if run.trial.status == "failed"]
            heatmaps = global_matrices({method: run.sizes for method, run in results.runs.items()}, sort, failed)
        separated = narration.what_was_separated(results.runs)
        chart(
            heatmaps,
            "heatmaps",
            f"The global matrix of each algorithm. {separated}",
            height,
            parameter="frame",
        )
        st.markdown(separated)
        caption = READ_HEATMAPS
        if settings.runs > 1:
            caption += " These show the first problem."
        st.caption(caption)
    return View(results, curves, heatmaps, notes, earlier)


def show_measured(settings: Settings) -> None:
    problem = problem_for(settings.recipe)
    caption = narration.measured(problem)
    if problem.note:
        caption += f" · :orange[**{problem.note}**]"
    st.caption(caption)


def _parse_pin(text: str) -> Settings:
    try:
        return Settings.parse({name: ",".join(values) for name, values in parse_qs(text, True).items()})
    except ValueError:
        raise ValueError("the settings of a pinned run") from None


def _pinned() -> Settings | None:
    controls.from_url("pin", lambda text: _parse_pin(text) and text)
    text = st.text_input("Pinned run", key="pin", **controls.BOUND)  # hidden; it holds the pin in the URL
    try:
        return _parse_pin(text) if text else None
    except ValueError:
        return None


def _curve_notes(settings: Settings, pinned: Settings | None, results: FinishedRuns) -> list[str]:
    notes = []
    if settings.runs > 1:
        notes.append(f"Lines are medians over {settings.runs} problems; bands hold the middle half.")
    if results.drawn_bound:
        notes.append("Dotted line: the Cramér–Rao bound, the lowest PI that any unbiased method can average here.")
    elif results.bound:
        notes.append(
            "No bound is drawn: it holds for small errors only, and at this noise every method makes large ones."
        )
    elif settings.recipe.pl_db is not None and settings.recipe.n > LARGEST_N:
        notes.append(f"The Cramér–Rao bound is drawn up to N = {LARGEST_N}.")
    if pinned:
        now = settings.values()
        changes = [
            "other algorithms" if name == "algorithms" else f"{SETTINGS[name].symbol} = {spell(value)}"
            for name, value in pinned.values().items()
            if value != now[name]
        ]
        notes.append(
            f"Faint lines: the pinned run, with {', '.join(changes)}." if changes else "Pinned. Now move a slider."
        )
    return notes
