"""One algorithm on one problem whose mixing matrix is known, scored sweep by sweep."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np

from jdcore.algorithms import STARTS, Method, lookup
from jdcore.arrays import Array
from jdcore.driver import diagonalize
from jdcore.numerics.metrics import SOLVED_PI, performance_indices
from jdcore.problems import Problem, gaussian
from jdcore.result import Result, Status

_START_STREAM = 100  # apart from the streams that `make_problem` draws from the same seed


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
    def final_pi(self) -> float:
        return float(self.pi[-1])

    @property
    def sweeps(self) -> int:
        return len(self.pi) - 1

    @property
    def sweeps_to_solve(self) -> int | None:
        """The first sweep with PI below SOLVED_PI, for a run that ends there; otherwise None."""
        solved = self.status != "failed" and self.pi[-1] < SOLVED_PI
        return int(np.argmax(self.pi < SOLVED_PI)) if solved else None

    @property
    def slow(self) -> bool:
        """Whether it ran out of sweeps on its way down: its second half took a tenth or more off its best PI."""
        too_early_to_tell = self.sweeps < 10
        best_at_half = float(self.pi[: self.sweeps // 2 + 1].min())
        return self.status == "max_sweeps" and (too_early_to_tell or self.final_pi <= 0.9 * best_at_half)


def run_trial(
    problem: Problem,
    method: Method,
    max_sweeps: int = 100,
    checkpoint: Callable[[], None] | None = None,
    start: str = "own",
    seed: int = 0,
) -> tuple[Trial, Array]:
    """The scored run, and V before and after each sweep.

    `checkpoint` may raise to abandon the run. `start` is one of `STARTS`, and `seed` draws the random one.
    """
    init = init_for(start, problem, seed)
    stamps: list[float] = []

    def on_sweep(_: int) -> None:
        stamps.append(_clock())
        if checkpoint:
            checkpoint()

    algorithm = lookup(method)
    is_complex = np.iscomplexobj(problem.matrices)
    if refusal := algorithm.refusal(is_complex):
        identity = np.eye(len(problem.mixing))
        result = Result(identity, 0, "failed", refusal, identity[None], 0)
        started = 0.0
    else:
        # A user's rule is run on the user's problem alone; ALS loads just the driver's own kernels.
        _load_kernels("als" if algorithm.rule else algorithm.name, is_complex)
        started = _clock()
        result = diagonalize(problem.matrices, method, max_sweeps, init=init, keep_history=True, on_sweep=on_sweep)
    assert result.history is not None
    pi = performance_indices(result.history @ problem.mixing)
    seconds = np.array(stamps or [started]) - started
    return Trial(algorithm.name, pi, seconds, result.status, result.ending), result.history


def init_for(start: str, problem: Problem, seed: int = 0) -> Array | Literal["direct"] | None:
    """The `init` of `diagonalize` for one of `STARTS`. With one seed, every method gets the same random start."""
    if not isinstance(start, str) or start not in STARTS:
        raise ValueError(f"start must be one of {', '.join(STARTS)}, not {start!r}")
    n = len(problem.mixing)
    if start == "identity":
        return np.eye(n)
    if start == "random":
        field = "complex" if np.iscomplexobj(problem.matrices) else "real"
        return gaussian(np.random.default_rng([seed, _START_STREAM]), (n, n), field)
    return "direct" if start == "direct" else None


@cache
def _load_kernels(method: str, is_complex: bool) -> None:
    """Solve a tiny problem first, since loading a kernel is not the algorithm's time."""
    off = 0.5j if is_complex else 0.5
    diagonalize(np.array([[[2, off], [np.conj(off), 1]], [[1, 0], [0, 3]]]), method, 1)


def padded(curves: Sequence[Array], length: int) -> Array:
    """Curves as the rows of one array; a run that has ended keeps its last value."""
    return np.array([curve[np.minimum(np.arange(length), len(curve) - 1)] for curve in curves])


# The thread's own time ignores other visitors, but Windows counts it in steps of 16 ms.
_clock = (
    time.perf_counter if "GetThreadTimes" in time.get_clock_info("thread_time").implementation else time.thread_time
)
