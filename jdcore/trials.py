"""One algorithm on one problem whose mixing matrix is known, scored sweep by sweep."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from jdcore.algorithms import lookup
from jdcore.arrays import Array
from jdcore.driver import Result, Status, diagonalize
from jdcore.numerics.metrics import SOLVED_PI, performance_indices
from jdcore.problems import Problem

_compiled: set[tuple[str, str]] = set()


@dataclass(frozen=True)
class Trial:
    method: str
    pi: Array
    """PI before the first sweep and after each. A failed run ends at its last sound V."""
    seconds: Array
    """Processor time used up to each entry of `pi`."""
    status: Status
    message: str

    @property
    def sweeps(self) -> int:
        return len(self.pi) - 1

    @property
    def sweeps_to_solve(self) -> int | None:
        """The first sweep with PI below SOLVED_PI, for a run that ends there; otherwise None."""
        solved = self.status != "failed" and self.pi[-1] < SOLVED_PI
        return int(np.argmax(self.pi < SOLVED_PI)) if solved else None


def run_trial(
    problem: Problem, method: str, max_sweeps: int = 100, checkpoint: Callable[[], None] | None = None
) -> tuple[Trial, Array]:
    """The scored run, and V before and after each sweep. `checkpoint` may raise to abandon the run."""
    stamps: list[float] = []

    def on_sweep(_: int) -> None:
        stamps.append(_clock())
        if checkpoint:
            checkpoint()

    algorithm, kind = lookup(method), problem.matrices.dtype.kind
    if algorithm.real_only and kind == "c":
        start = np.eye(len(problem.mixing))
        result = Result(start, 0, "failed", f"{algorithm.label} takes real matrices only.", start[None], 0)
        started = 0.0
    else:
        if (method, kind) not in _compiled:  # loading a kernel is not the algorithm's time
            off = 0.5j if kind == "c" else 0.5
            diagonalize(np.array([[[2, off], [np.conj(off), 1]], [[1, 0], [0, 3]]]), method, 1)
            _compiled.add((method, kind))
        started = _clock()
        result = diagonalize(problem.matrices, method, max_sweeps, keep_history=True, on_sweep=on_sweep)
    assert result.history is not None
    pi = performance_indices(result.history @ problem.mixing)
    seconds = np.array(stamps or [started]) - started
    return Trial(method, pi, seconds, result.status, result.message), result.history


def padded(curves: Sequence[Array], length: int) -> Array:
    """Curves as the rows of one array; a run that has ended keeps its last value."""
    return np.array([curve[np.minimum(np.arange(length), len(curve) - 1)] for curve in curves])


# The thread's own time ignores other visitors, but Windows counts it in steps of 16 ms.
_clock = (
    time.perf_counter if "GetThreadTimes" in time.get_clock_info("thread_time").implementation else time.thread_time
)
