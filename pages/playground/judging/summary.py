"""The table of how each run ended."""

from collections.abc import Mapping

import numpy as np

from jdcore.algorithms import lookup
from pages.common.runs import Run
from pages.playground.judging.verdicts import status


def summary(runs: Mapping[str, Run]) -> list[dict[str, str | float | None]]:
    """One row an algorithm, with the numbers unrounded. `sweeps` are those run."""
    return [
        {
            "algorithm": lookup(name).label,
            "final PI": run.outcome.final_pi,
            "sweeps": run.outcome.sweeps,
            "seconds": run.outcome.seconds,
            "status": run.outcome.status,
            "outcome": status(run.outcome),
            **{criterion: value if run.outcome.ran else np.nan for criterion, value in run.criteria.items()},
            "message": run.trial.message,
            "sweeps to solve": run.outcome.sweeps_to_solve,
            "leak": run.outcome.leak,
            "crosstalk": run.outcome.crosstalk,
        }
        for name, run in runs.items()
    ]
