"""What lies below the playground's first screen: the summary, the matrices and the sensitivity table."""

from typing import Any

import streamlit as st

from jdcore import sensitivity
from jdcore.algorithms import lookup
from jdcore.figures.heatmaps import MOST_MATRICES, before_and_after
from jdcore.figures.tables import sensitivity_tables, table
from jdcore.numerics.criteria import CRITERIA
from jdcore.numerics.metrics import off_diagonal_share
from jdcore.scores import Scores
from jdcore.wording import duration, format_mou, percent, short
from pages.common import controls
from pages.common.chart import chart
from pages.common.jobs import fill_in
from pages.common.settings import Settings
from pages.playground.runs import Run, problem_for, score
from pages.pool import Job, JobResult


def summary_table(rows: list[dict[str, Any]]) -> str:
    return table(
        "How each run ended, and the paper's six criteria at its final V",
        ["Algorithm", "Final PI", "Sweeps", "Time", "Status", *CRITERIA],
        (
            [
                row["algorithm"],
                short(row["final PI"]),
                str(row["sweeps"]),
                duration(row["seconds"]),
                row["outcome"],
                *(short(row[name]) for name in CRITERIA),
            ]
            for row in rows
        ),
    )


def show_matrices(settings: Settings, runs: dict[str, Run]) -> None:
    box = st.expander("The matrices before and after", key="matrices", on_change="rerun", **controls.BOUND)
    if not (box.open and runs):
        return
    with box:
        matrices = problem_for(settings.recipe).matrices
        with st.container(horizontal=True):
            names = {lookup(method).short_label: method for method in settings.algorithms}
            method = controls.choice("After", "after", names, "Whose V is applied.")
            starts = range(0, len(matrices), MOST_MATRICES)
            groups = {f"{start + 1}-{min(start + MOST_MATRICES, len(matrices))}": start for start in starts}
            first = controls.choice("Matrices", "group", groups, "Which of the K to show.") if len(groups) > 1 else 0
        if method in runs:
            V = runs[method].V
            chart(
                before_and_after(matrices, V, first),
                "before-after",
                "The matrices before and after unmixing",
                360,
            )
            st.markdown(
                f"After unmixing, {percent(off_diagonal_share(V, matrices))} of the energy is off the diagonals."
            )
            st.caption("The algorithm sees only the top row. Its one V should leave just a diagonal in every matrix.")


def _affordable_runs(n: int) -> int:
    if n <= 10:
        return 20
    return 10 if n <= 25 else 5


def show_sensitivity(settings: Settings) -> None:
    recipe, methods, max_sweeps, _ = settings
    runs = _affordable_runs(recipe.n)
    pushed = sensitivity.pushed_recipes(recipe, hard_n=20 if recipe.n <= 10 else 50)
    jobs = {
        (method, factor): Job(score, (pushed[factor], method, max_sweeps, runs))
        for factor in sorted(pushed, key=lambda factor: pushed[factor].n)
        for method in methods
    }
    hard = {
        "mou": format_mou(pushed["mou"].mou or 0),
        "cond_a": f"{pushed['cond_a'].cond_a:g}",
        "cond_d": f"{pushed['cond_d'].cond_d:g}",
        "n": str(pushed["n"].n),
        "pl_db": f"{pushed['pl_db'].pl_db:g} dB",
    }

    def draw(results: list[JobResult[Scores]]) -> None:
        cells = sensitivity.rate(
            {key: found for key, found in zip(jobs, results, strict=True) if isinstance(found, Scores)}
        )
        st.html(sensitivity_tables(methods, cells, hard))

    st.subheader("What is each algorithm sensitive to?", anchor="sensitivity")
    st.caption(
        f"From the current sliders, each column pushes one factor to the hard value under its name and runs the "
        f"same {runs} problems through every algorithm, for up to {max_sweeps} sweeps. The noise column uses the "
        f"noise slider, or {sensitivity.NOISE_DB:g} dB when that is at none. {sensitivity.RULE}"
    )
    with st.container(key="sensitivity"):
        fill_in("sensitivity", list(jobs.values()), "Measuring", draw)
