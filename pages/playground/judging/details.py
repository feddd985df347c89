"""What lies one click below the scoreboard: the sensitivity table, the summary and the matrices."""

from typing import Any

import streamlit as st

from jdcore.algorithms import lookup
from jdcore.evaluation import sensitivity
from jdcore.evaluation.outcomes import SEPARATED_CROSSTALK
from jdcore.figures.heatmaps import MOST_MATRICES, before_and_after
from jdcore.figures.tables import sensitivity_tables, table
from jdcore.numerics.metrics import off_diagonal_share
from jdcore.problems.bound import LARGEST_N
from jdcore.wording import counted, percent
from pages.common import controls
from pages.common.charts.chart import chart
from pages.common.jobs import fill_in, gather
from pages.common.parsers import parse_switch
from pages.common.plan import affordable_runs
from pages.common.runs import FinishedRuns, problem_for
from pages.common.settings import Settings
from pages.pictures import narration
from pages.playground.judging.ratings import Ratings
from pages.playground.judging.summary import own_verdict, summary, summary_table
from pages.pool import Job

DRAWERS = {
    "table": "The full sensitivity table, beside the paper's",
    "summary": "Each run's numbers, and how far to trust it",
    "matrices": "The matrices before and after",
}
"""By their URL parameters."""


def draw_drawers() -> dict[str, Any]:
    """A slider's release does not redraw them."""
    for key in DRAWERS:
        controls.from_url(key, parse_switch)
    return {key: st.expander(title, key=key, on_change="rerun", **controls.BOUND) for key, title in DRAWERS.items()}


def fill_drawers(drawers: dict[str, Any], settings: Settings, results: FinishedRuns) -> None:
    """A closed one computes nothing."""
    for drawer, show in zip(drawers.values(), (_show_sensitivity, _show_summary, _show_matrices), strict=True):
        if drawer.open and settings.fault:
            drawer.text(settings.fault)
        elif drawer.open:
            with drawer:
                show(settings, results)


def _show_sensitivity(settings: Settings, _: FinishedRuns) -> None:
    ratings = Ratings.of(settings)
    jobs = ratings.jobs()
    ranges = {
        column: f"{push.spelled(push.easy)} → {push.spelled(push.hard)}" for column, push in ratings.pushes.items()
    }

    def draw(ready: list[Any]) -> None:
        found = dict(zip(jobs, ready, strict=True))
        cells = {
            (method, column): cell
            for method in settings.algorithms
            for column, cell in ratings.row(method, found).cells.items()
        }
        st.html(sensitivity_tables(settings.algorithms, cells, ranges, f"Here, {ratings.noise()}", in_words=True))

    with st.container(key="sensitivity"):
        fill_in("sensitivity", jobs, "Measuring", draw)
    method = (
        "Each column takes one factor from an easy value to a hard one, and leaves the rest as the sliders have them. "
        f"Success means solved, or under noise separated, within {counted(settings.max_sweeps, 'sweep')}, on up to "
        f"{affordable_runs(settings.recipe.n)} problems."
    )
    bound = (
        f"Too noisy: by the bound, every unbiased method averages a crosstalk of {percent(sensitivity.RULED_OUT)} or "
        f"more, though a single run can be lucky. Under added noise the bound is computed up to N = {LARGEST_N}; "
        "beyond, the noise column compares with CJDi-LS."
    )
    paper = "The paper's table states no rule, and sums up all its experiments, noisy and large ones too."
    st.caption("  \n".join([method, *sensitivity.RULE_LINES, bound, paper]))


def _show_summary(settings: Settings, results: FinishedRuns) -> None:
    st.html(summary_table(summary(settings, {method: [run] for method, run in results.runs.items()})))
    methods = [method for method, run in results.runs.items() if run.outcome.ran]
    jobs = [Job(own_verdict, (settings.recipe, method, settings.max_sweeps, settings.start)) for method in methods]
    rows = [
        [lookup(method).label, *(told if isinstance(told, tuple) else ("…", "…"))]
        for method, told in zip(methods, gather("trust", jobs, "Estimating"), strict=True)
    ]
    st.html(table("What each run can tell without the true A", ["Algorithm", "Estimated PI", "Verdict"], rows))
    st.caption(
        "A run goes on after it has solved the problem, until V stops moving. Stuck: V stopped at a wrong answer. "
        f"Separated: under noise, less than {percent(SEPARATED_CROSSTALK)} of each output's power comes from other "
        "sources. LL exists only for positive-definite sets. [What the criteria mean](glossary#dls)"
    )
    for line in narration.failures(results.trials):
        st.text(line)


def _show_matrices(settings: Settings, results: FinishedRuns) -> None:
    if not (runs := results.runs):
        return
    matrices = problem_for(settings.recipe).matrices
    with st.container(horizontal=True):
        names = {lookup(method).short_label: method for method in settings.algorithms}
        method = controls.choice("After", "after", names, "Whose V is applied.")
        starts = range(0, len(matrices), MOST_MATRICES)
        groups = {f"{start + 1}-{min(start + MOST_MATRICES, len(matrices))}": start for start in starts}
        first = controls.choice("Matrices", "group", groups, "Which of the K to show.") if len(groups) > 1 else 0
    if method not in runs:
        return
    run = runs[method]
    if not run.outcome.ran:
        st.text(run.trial.message)
        return
    drawn = before_and_after(matrices, run.V, first)
    chart(drawn, "before-after", "The matrices before and after unmixing", 360, footer=settings.line("runs"))
    st.markdown(f"After unmixing, {percent(off_diagonal_share(run.V, matrices))} of the energy is off the diagonals.")
    st.caption("The algorithm sees only the top row. Its one V should leave just a diagonal in every matrix.")
