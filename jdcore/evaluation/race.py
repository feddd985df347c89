"""`compare`: several algorithms on one problem, with the playground's table and figures."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go

from jdcore.algorithms import Method, by_name
from jdcore.arrays import Array, whole_number
from jdcore.evaluation.outcomes import Outcome, ran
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
        """A row a method: algorithm, pi, sweeps, status, seconds and more. What did not run has no score."""
        return pd.DataFrame(self._row(name) for name in self.trials).astype({"sweeps_to_solve": "Int64"})

    def curves(self) -> go.Figure:
        """PI against sweeps, with the Cramér–Rao bound under noise."""
        bound = pi_bound(self.problem)
        if bound is not None and bound > SMALL_BOUND:
            bound = None
        noisy = bool(self.problem.noise.any())
        return convergence({name: [trial] for name, trial in self._that_ran().items()}, noisy, bound)

    def heatmaps(self) -> go.Figure:
        """|G| = |V A| of each method, with a scrubber over the sweeps."""
        global_histories = {name: self.histories[name] @ self.problem.mixing for name in self._that_ran()}
        failed = [name for name, trial in self.trials.items() if trial.status == "failed"]
        return global_matrices(global_histories, sort=True, failed=failed).animated()

    def _row(self, name: str) -> dict[str, object]:
        trial = self.trials[name]
        V = self.histories[name][-1]
        outcome = Outcome.of(trial, V @ self.problem.mixing, bool(self.problem.noise.any()), self.problem.note)
        reached = criteria(V, self.problem.matrices) if outcome.ran else {}
        return {"algorithm": name, **outcome.columns(), **reached, "message": trial.message}

    def _that_ran(self) -> dict[str, Trial]:
        trials = {name: trial for name, trial in self.trials.items() if ran(trial)}
        if not trials:
            raise ValueError("no method ran, so there is nothing to draw; the table's messages say why")
        return trials

    def __repr__(self) -> str:
        return self.table[["algorithm", "pi", "sweeps", "status", "seconds"]].to_string(index=False)


def compare(
    problem: Problem, methods: Sequence[Method], max_sweeps: int = 100, start: str = "own", seed: int = 0
) -> Race:
    """Run each method on one problem whose mixing matrix is known.

    Parameters
    ----------
    problem : Problem
        From `make_problem`.
    methods : sequence of str or function
        Names in `jdcore.ALGORITHMS`, or your own update rules.
    max_sweeps : int
    start : {"own", "identity", "random", "direct"}
        Where every method begins: at its own start, at I, at one random V, or at the direct solution.
    seed : int
        Draws the random start.

    Returns
    -------
    Race
        With `.table`, `.curves()` and `.heatmaps()`.

    Examples
    --------
    >>> import jdcore
    >>> race = jdcore.compare(jdcore.make_problem(n=3, cond_a=10), ["cjdi", "jade"])
    >>> race.table.success.tolist()
    [True, False]
    """
    if not isinstance(problem, Problem):
        raise ValueError(
            "compare scores against the true mixing, so it takes what make_problem returns; "
            "for matrices alone, use diagonalize"
        )
    seed = whole_number(seed, "seed", 0)
    trials, histories = {}, {}
    for name, method in by_name(methods).items():
        trials[name], histories[name] = run_trial(problem, method, max_sweeps, start=start, seed=seed)
    return Race(problem, trials, histories)
