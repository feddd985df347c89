"""How one algorithm did on a batch of problems. Every table and sentence about many runs counts through this."""

import math
from collections.abc import Iterable
from typing import NamedTuple, Protocol

import numpy as np

from jdcore.arrays import Array


class Scored(Protocol):
    """One run, such as a `Trial`."""

    @property
    def final_pi(self) -> float: ...
    @property
    def sweeps_to_solve(self) -> int | None: ...
    @property
    def status(self) -> str: ...


class Scores(NamedTuple):
    """Each array has one entry a run. A failed run counts, with the PI of its last sound V."""

    pi: Array
    sweeps_to_solve: Array
    """Infinite for a run that did not solve its problem."""
    failed: Array

    @classmethod
    def of(cls, runs: Iterable[Scored]) -> "Scores":
        runs = list(runs)
        return cls(
            np.array([run.final_pi for run in runs]),
            np.array([math.inf if run.sweeps_to_solve is None else run.sweeps_to_solve for run in runs], float),
            np.array([run.status == "failed" for run in runs]),
        )

    @property
    def runs(self) -> int:
        return len(self.pi)

    @property
    def solved(self) -> Array:
        return np.isfinite(self.sweeps_to_solve)

    @property
    def solved_count(self) -> int:
        return int(self.solved.sum())

    @property
    def solved_share(self) -> float:
        return self.solved_count / self.runs

    @property
    def failed_count(self) -> int:
        return int(self.failed.sum())

    @property
    def mean_pi(self) -> float:
        return float(np.mean(self.pi))

    @property
    def median_pi(self) -> float:
        return float(np.median(self.pi))

    @property
    def median_sweeps(self) -> float:
        """Sweeps to solve, over all runs. Infinite unless more than half were solved."""
        return float(np.median(self.sweeps_to_solve))

    @property
    def median_sweeps_when_solved(self) -> float:
        """Sweeps to solve, over the solved runs alone. Infinite if there are none."""
        if not self.solved.any():
            return math.inf
        return float(np.median(self.sweeps_to_solve[self.solved]))
