"""How runs ended, and the one test of success: solved without noise, separated with it."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from jdcore.algorithms import Method
from jdcore.arrays import Array
from jdcore.driver import Status
from jdcore.numerics.metrics import SEPARATED_LEAK, worst_leak
from jdcore.problems import Problem
from jdcore.trials import Trial, run_trial


def ran(trial: Trial) -> bool:
    """False for a run that stopped before its first sweep. Its PI is only that of the start, so it has no score."""
    return trial.status != "failed" or trial.sweeps > 0


class Outcome(NamedTuple):
    """The end of one run, without its history."""

    final_pi: float
    """NaN for what did not run, as is `leak`."""
    leak: float
    sweeps: int
    sweeps_to_solve: int | None
    status: Status
    seconds: float
    noisy: bool
    note: str
    """The problem's own: why it misses one of its targets."""

    @classmethod
    def of(cls, trial: Trial, G: Array, noisy: bool, note: str = "") -> "Outcome":
        """G is V A, or its sizes, at the end of the trial."""
        pi = leak = math.nan
        if ran(trial):
            pi = trial.final_pi
            leak = worst_leak(G)
        return cls(pi, leak, trial.sweeps, trial.sweeps_to_solve, trial.status, float(trial.seconds[-1]), noisy, note)

    @property
    def ran(self) -> bool:
        return not math.isnan(self.final_pi)

    @property
    def success(self) -> bool:
        if self.noisy:
            return self.status != "failed" and self.leak < SEPARATED_LEAK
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
        }


def run_to_end(
    problem: Problem,
    method: Method,
    max_sweeps: int,
    checkpoint: Callable[[], None] | None = None,
    start: str = "own",
    seed: int = 0,
) -> Outcome:
    trial, history = run_trial(problem, method, max_sweeps, checkpoint, start, seed)
    return Outcome.of(trial, history[-1] @ problem.mixing, bool(problem.noise.any()), problem.note)


def scored(outcomes: Sequence[Outcome]) -> list[Outcome]:
    """The runs that have a score."""
    return [outcome for outcome in outcomes if outcome.ran]


def success_share(outcomes: Sequence[Outcome]) -> float:
    return len([outcome for outcome in outcomes if outcome.success]) / len(outcomes)


def success_word(noisy: bool) -> str:
    return "separated" if noisy else "solved"
