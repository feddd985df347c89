"""What lies one click below the scoreboard: the sensitivity table, the summary and the matrices."""

import time
from typing import Any

import streamlit as st

from jdcore.algorithms import lookup
from jdcore.evaluation import sensitivity
from jdcore.evaluation.outcomes import SEPARATED_CROSSTALK
from jdcore.figures.heatmaps import MOST_MATRICES, before_and_after
from jdcore.figures.tables import sensitivity_tables, table
from jdcore.numerics.criteria import CRITERIA
from jdcore.numerics.metrics import off_diagonal_share
from jdcore.problems.bound import LARGEST_N
from jdcore.wording import counted, duration, percent, short
from pages.common import controls
from pages.common.charts.chart import chart
from pages.common.jobs import fill_in
from pages.common.parsers import parse_switch
from pages.common.plan import affordable_runs
from pages.common.runs import FinishedRuns, Run, problem_for
from pages.common.settings import Settings
from pages.pictures import narration
from pages.playground.judging.ratings import Ratings
from pages.playground.judging.summary import summary

# It waits for a drawer to slide open, or a chart to be drawn.
# The time of asking makes each script a new one, which the browser then runs.
_SCROLL = """<script data-asked="%s">
setTimeout(() => document.querySelector(".st-key-%s")?.scrollIntoView({block: "%s"}), 600);</script>"""


def scroll_to(key: str, block: str, asked: float) -> None:
    """Bring the container with this key into view. `block` is as for the browser's scrollIntoView."""
    st.html(_SCROLL % (asked, key, block), unsafe_allow_javascript=True)


def open_full_table() -> None:
    """A callback: open the table's drawer, and bring it into view."""
    st.session_state["table"] = True
    st.session_state["table asked for"] = time.time()


def show_details(settings: Settings, results: FinishedRuns) -> None:
    """Three drawers. A closed one computes nothing."""
    drawer = _drawer("The full sensitivity table, beside the paper's", "table")
    if drawer.open:
        with drawer:
            _show_sensitivity(settings)
            if asked := st.session_state.pop("table asked for", None):
                scroll_to("table", "center", asked)
    drawer = _drawer("Each run's numbers, and the paper's six criteria", "summary")
    if drawer.open:
        with drawer:
            _show_summary(results)
    drawer = _drawer("The matrices before and after", "matrices")
    if drawer.open:
        with drawer:
            _show_matrices(settings, results.runs)


def summary_table(rows: list[dict[str, Any]]) -> str:
    def cells(row: dict[str, Any]) -> list[str]:
        solved_in = row["sweeps to solve"]
        return [
            row["algorithm"],
            row["outcome"],
            short(row["final PI"]),
            "–" if solved_in is None else str(solved_in),
            str(row["sweeps"]),
            duration(row["seconds"]) if row["sweeps"] else "–",
            *(short(row[name]) for name in CRITERIA),
        ]

    return table(
        "How each run ended, and the paper's six criteria at its final V",
        ["Algorithm", "Status", "Final PI", "Sweeps to solve", "Sweeps run", "Time run", *CRITERIA],
        map(cells, rows),
    )


def _drawer(title: str, key: str) -> Any:
    controls.from_url(key, parse_switch)
    return st.expander(title, key=key, on_change="rerun", **controls.BOUND)


def _show_sensitivity(settings: Settings) -> None:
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
        st.html(sensitivity_tables(settings.algorithms, cells, ranges, f"Measured here, {ratings.noise()}"))

    with st.container(key="sensitivity"):
        fill_in("sensitivity", jobs, "Measuring", draw)
    method = (
        "Each column takes one factor from an easy value to a hard one, and leaves the rest as the sliders have them. "
        f"Success means solved, or under noise separated, within {counted(settings.max_sweeps, 'sweep')}, on up to "
        f"{affordable_runs(settings.recipe.n)} problems."
    )
    bound = (
        f"No method can: the bound itself leaves a crosstalk of {percent(sensitivity.RULED_OUT)} or more. Under added "
        f"noise it is computed up to N = {LARGEST_N}; beyond, the noise column compares with CJDi-LS."
    )
    paper = "The paper's table states no rule, and sums up all its experiments, noisy and large ones too."
    st.caption("  \n".join([method, *sensitivity.RULE_LINES, bound, paper]))


def _show_summary(results: FinishedRuns) -> None:
    st.html(summary_table(summary(results.runs)))
    st.caption(
        "A run goes on after it has solved the problem, until V stops moving. Stuck: V stopped at a wrong answer. "
        f"Separated: under noise, less than {percent(SEPARATED_CROSSTALK)} of each output's power comes from other "
        "sources. LL exists only for positive-definite sets. [What the criteria mean](glossary#dls)"
    )
    for line in narration.failures(results.trials):
        st.text(line)


def _show_matrices(settings: Settings, runs: dict[str, Run]) -> None:
    if not runs:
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
    chart(before_and_after(matrices, run.V, first), "before-after", "The matrices before and after unmixing", 360)
    st.markdown(f"After unmixing, {percent(off_diagonal_share(run.V, matrices))} of the energy is off the diagonals.")
    st.caption("The algorithm sees only the top row. Its one V should leave just a diagonal in every matrix.")
