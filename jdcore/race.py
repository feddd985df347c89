"""`compare`: several algorithms on one problem, with the playground's table and figures."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go

from jdcore.algorithms import Method, by_name
from jdcore.arrays import Array
from jdcore.figures.curves import convergence
from jdcore.figures.heatmaps import global_matrices
from jdcore.figures.style import SMALL_BOUND
from jdcore.numerics.criteria import criteria
from jdcore.problems import Problem
from jdcore.problems.bound import pi_bound
from jdcore.trials import Trial, run_trial


@dataclass(frozen=True, eq=False, repr=False)
class Race:
    """What `compare` found, by the name of each method."""

    problem: Problem
    trials: dict[str, Trial]
    histories: dict[str, Array]
    """V before the first sweep and after each, shape (sweeps + 1, N, N)."""

    @property
    def table(self) -> pd.DataFrame:
        """A row a method: algorithm, pi, sweeps, status, seconds, the paper's six criteria and a message."""
        return pd.DataFrame(
            {
                "algorithm": name,
                "pi": trial.final_pi,
                "sweeps": trial.sweeps,
                "status": trial.status,
                "seconds": float(trial.seconds[-1]),
                "sweeps_to_solve": trial.sweeps_to_solve,
                **criteria(self.histories[name][-1], self.problem.matrices),
                "message": trial.message,
            }
            for name, trial in self.trials.items()
        ).astype({"sweeps_to_solve": "Int64"})

    def curves(self) -> go.Figure:
        """PI against sweeps, with the Cramér–Rao bound under noise."""
        bound = pi_bound(self.problem)
        if bound is not None and bound > SMALL_BOUND:
            bound = None
        noisy = bool(self.problem.noise.any())
        return convergence({name: [trial] for name, trial in self.trials.items()}, noisy, bound)

    def heatmaps(self) -> go.Figure:
        """|G| = |V A| of each method, with a scrubber over the sweeps."""
        global_histories = {name: history @ self.problem.mixing for name, history in self.histories.items()}
        failed = [name for name, trial in self.trials.items() if trial.status == "failed"]
        return global_matrices(global_histories, sort=True, failed=failed).animated()

    def __repr__(self) -> str:
        return self.table[["algorithm", "pi", "sweeps", "status", "seconds"]].to_string(index=False)


def compare(problem: Problem, methods: Sequence[Method], max_sweeps: int = 100) -> Race:
    """Run each method on one problem whose mixing matrix is known.

    Parameters
    ----------
    problem : Problem
        From `make_problem`.
    methods : sequence of str or function
        Names in `jdcore.ALGORITHMS`, or your own update rules.
    max_sweeps : int

    Returns
    -------
    Race
        With `.table`, `.curves()` and `.heatmaps()`.
    """
    if not isinstance(problem, Problem):
        raise ValueError(
            "compare scores against the true mixing, so it takes what make_problem returns; "
            "for matrices alone, use diagonalize"
        )
    trials, histories = {}, {}
    for name, method in by_name(methods).items():
        trials[name], histories[name] = run_trial(problem, method, max_sweeps)
    return Race(problem, trials, histories)
