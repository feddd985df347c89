"""The table of how each run ended."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from jdcore.algorithms import lookup
from jdcore.driver import diagonalize
from jdcore.figures.tables import table
from jdcore.numerics.criteria import CRITERIA, criteria
from jdcore.numerics.leftover import worded
from jdcore.problems import Recipe
from jdcore.trials import init_for
from jdcore.wording import duration, percent, short
from pages.common.runs import Run, problem_for
from pages.common.settings import MEASURES, Settings
from pages.playground.judging.verdicts import status
from pages.pool import checkpoint


def summary(settings: Settings, endings: Mapping[str, Sequence[Run]]) -> list[dict[str, Any]]:
    """One row for each algorithm on each problem, with the numbers unrounded. `sweeps` are those run."""
    return [
        {
            "algorithm": lookup(name).label,
            "final PI": run.outcome.final_pi,
            "sweeps": run.outcome.sweeps,
            "seconds": run.outcome.seconds,
            "status": run.outcome.status,
            "outcome": status(run.outcome),
            **_criteria(run, settings.recipe.but(seed=seed)),
            "message": run.trial.message,
            "sweeps to solve": run.outcome.sweeps_to_solve,
            "leak": run.outcome.leak,
            "crosstalk": run.outcome.crosstalk,
            "seed": seed,
            f"final {MEASURES[settings.y]}": run.curve.final_pi if run.outcome.ran else np.nan,
        }
        for name, runs in endings.items()
        for seed, run in enumerate(runs, settings.recipe.seed)
    ]


def _criteria(run: Run, recipe: Recipe) -> dict[str, float]:
    return criteria(run.V, problem_for(recipe).matrices) if run.outcome.ran else dict.fromkeys(CRITERIA, np.nan)


def summary_table(rows: list[dict[str, Any]]) -> str:
    def cells(row: dict[str, Any]) -> list[str]:
        solved_in = row["sweeps to solve"]
        return [
            row["algorithm"],
            str(row["seed"]),
            row["outcome"],
            "–" if np.isnan(row["crosstalk"]) else percent(row["crosstalk"]),
            short(row["final PI"]),
            "–" if solved_in is None else str(solved_in),
            str(row["sweeps"]),
            duration(row["seconds"]) if row["sweeps"] else "–",
            *(short(row[name]) for name in CRITERIA),
        ]

    return table(
        "How each run ended, and the paper's six criteria at its final V",
        ["Algorithm", "Seed", "Status", "Crosstalk", "Final PI", "Sweeps to solve", "Sweeps run", "Time", *CRITERIA],
        map(cells, rows),
    )


def own_verdict(recipe: Recipe, method: str, max_sweeps: int, start: str) -> tuple[str, str]:
    """The run's estimated PI, and what it tells someone who does not know A."""
    problem = problem_for(recipe)
    init = init_for(start, problem, recipe.seed)
    result = diagonalize(problem.matrices, method, max_sweeps, init=init, on_sweep=lambda _: checkpoint())
    return short(result.estimated_pi), f"{result.verdict} {worded(result.findings, {})}"
