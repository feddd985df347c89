"""How runs ended, and the one test of success: solved without noise, separated with it."""

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from jdcore.algorithms import Method
from jdcore.arrays import Array
from jdcore.numerics.metrics import matching_order, worst_leak
from jdcore.problems import Problem
from jdcore.problems.bound import pair_variances
from jdcore.result import Status

if TYPE_CHECKING:
    from jdcore.trials import Trial

SEPARATED_CROSSTALK = 0.01
"""A noisy problem is never solved. It is separated when each output's own source is 20 dB above all the others."""


def crosstalks(G: Array) -> Array:
    """For each source, the share of its output's power that comes from the others, were all equally loud.

    G is V A, or its sizes. Powers add as independent signals do. The leak adds sizes, and so grows with N.
    """
    powers = np.abs(G[matching_order(G)]).astype(float) ** 2
    others = powers.sum(axis=1, where=~np.eye(len(G), dtype=bool))
    return others / powers.sum(axis=1)


def crosstalk(G: Array) -> float:
    """That of the worst output."""
    return float(crosstalks(G).max())


def least_crosstalk(problem: Problem) -> float | None:
    """What the Cramér–Rao bound leaves in the worst output, as the others' power ÷ its own. None without a bound."""
    variances = pair_variances(problem)
    return None if variances is None else float(variances.sum(axis=1).max())


def ran(trial: "Trial") -> bool:
    """False for a run that stopped before its first sweep. Its PI is only that of the start, so it has no score."""
    return trial.status != "failed" or trial.sweeps > 0


class Outcome(NamedTuple):
    """The end of one run, without its history."""

    final_pi: float
    """NaN for what did not run, as are `leak` and `crosstalk`."""
    leak: float
    sweeps: int
    sweeps_to_solve: int | None
    status: Status
    seconds: float
    noisy: bool
    note: str
    """The problem's own: why it misses one of its targets."""
    crosstalk: float = math.nan
    slow: bool = False
    """Whether it ran out of sweeps while PI was still falling. Otherwise more sweeps would not help."""

    @classmethod
    def of(cls, trial: "Trial", G: Array, noisy: bool, note: str = "") -> "Outcome":
        """G is V A, or its sizes, at the end of the trial."""
        pi = leak = power = math.nan
        if ran(trial):
            pi = trial.final_pi
            leak = worst_leak(G)
            power = crosstalk(G)
        seconds = float(trial.seconds[-1])
        return cls(pi, leak, trial.sweeps, trial.sweeps_to_solve, trial.status, seconds, noisy, note, power, trial.slow)

    @property
    def ran(self) -> bool:
        return not math.isnan(self.final_pi)

    @property
    def success(self) -> bool:
        if self.noisy:
            return self.status != "failed" and self.crosstalk < SEPARATED_CROSSTALK
        return self.sweeps_to_solve is not None

    def columns(self) -> dict[str, object]:
        """Its part of a table's row."""
        return {
            "pi": self.final_pi,
            "sweeps": self.sweeps,
            "status": self.status,
            "sweeps_to_solve": self.sweeps_to_solve,
            "leak": self.leak,
            "success": self.success,
            "seconds": self.seconds,
            "note": self.note,
            "crosstalk": self.crosstalk,
        }


def run_to_end(
    problem: Problem,
    method: Method,
    max_sweeps: int,
    checkpoint: Callable[[], None] | None = None,
    start: str = "own",
    seed: int = 0,
) -> Outcome:
    from jdcore.trials import run_trial  # which loads the solvers, and judging stored results needs none

    trial, history = run_trial(problem, method, max_sweeps, checkpoint, start, seed)
    return Outcome.of(trial, history[-1] @ problem.mixing, bool(problem.noise.any()), problem.note)


def scored(outcomes: Sequence[Outcome]) -> list[Outcome]:
    """The runs that have a score."""
    return [outcome for outcome in outcomes if outcome.ran]


def success_share(outcomes: Sequence[Outcome]) -> float:
    return len([outcome for outcome in outcomes if outcome.success]) / len(outcomes)


def mostly_slow(outcomes: Sequence[Outcome]) -> bool:
    """Whether most of the runs that did not succeed were still on their way."""
    missed = [outcome.slow for outcome in outcomes if not outcome.success]
    return 2 * sum(missed) > len(missed)


def success_word(noisy: bool) -> str:
    return "separated" if noisy else "solved"
