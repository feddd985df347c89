"""CJDi against pyRiemann's uwedge and qndiag: time to the same accuracy on real positive-definite sets.

Each solver is given exactly the iterations that it needs to reach the accuracy, found beforehand, so that no
stopping rule is timed. On a noisy set the accuracy is 1.1 times the worst of the solvers' final PIs.
"""

import warnings
from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from pyriemann.geometry.ajd import uwedge
from qndiag import qndiag

import jdcore
from benchmarks.timing import best_times, judged
from jdcore.arrays import Array
from jdcore.problems import Problem

TARGETS = {(5, 5): 3.0, (20, 20): 3.0, (50, 5): 1.5, (50, 50): 1.0, (100, 20): 1.0}
SOLVERS: dict[str, Callable[[Array, int], Array]] = {
    "cjdi": lambda matrices, steps: jdcore.diagonalize(matrices, max_sweeps=steps).V,
    "uwedge": lambda matrices, steps: uwedge(matrices, eps=0, n_iter_max=steps)[0],
    "qndiag": lambda matrices, steps: qndiag(matrices, max_iter=steps, tol=0)[0],
}
MOST_STEPS = 64
PROBLEMS = 5


class Effort(NamedTuple):
    seconds: float
    steps: int


def reached(solver: str, problem: Problem, steps: int) -> float:
    V = SOLVERS[solver](problem.matrices, steps)
    return jdcore.performance_index(V * np.linalg.norm(np.linalg.inv(V), axis=0)[:, None] @ problem.mixing)


def race(problem: Problem, noisy: bool) -> dict[str, Effort]:
    """The effort of each solver that reaches the accuracy."""
    finals = {solver: reached(solver, problem, MOST_STEPS) for solver in SOLVERS}
    goal = 1.1 * max(finals.values()) if noisy else 1e-10

    def needed(solver: str) -> int:
        return bisect_left(range(MOST_STEPS), True, 1, key=lambda steps: reached(solver, problem, steps) < goal)

    steps = {solver: needed(solver) for solver in SOLVERS if finals[solver] < goal}
    calls = [partial(SOLVERS[solver], problem.matrices, count) for solver, count in steps.items()]
    times = best_times(*calls, rounds=max(7, 300 // len(problem.mixing)))
    return {solver: Effort(seconds, steps[solver]) for solver, seconds in zip(steps, times, strict=True)}


def lead_over_rivals(efforts: dict[str, Effort]) -> float:
    rivals = [effort.seconds for solver, effort in efforts.items() if solver != "cjdi"]
    return min(rivals, default=np.inf) / efforts["cjdi"].seconds


def median_effort(solver: str, races: list[dict[str, Effort]]) -> str:
    efforts = [each[solver] for each in races if solver in each]
    if not efforts:
        return f"{solver} never"
    seconds, steps = np.median(efforts, axis=0)
    return f"{solver} {1000 * seconds:.3g} ms in {steps:g}"


def main() -> None:
    warnings.simplefilter("ignore")  # the rivals warn when they are cut short
    for title, options in (
        ("exact, as drawn", {}),
        ("cond(A) 10, PL 40 dB", {"cond_a": 10, "cond_d": 40, "pl_db": 40}),
    ):
        print(f"{title}; medians over {PROBLEMS} problems")
        for (n, k), target in TARGETS.items():
            races = [
                race(jdcore.make_problem(n, k, field="real", seed=seed, definite=True, **options), bool(options))
                for seed in range(PROBLEMS)
            ]
            details = ", ".join(median_effort(solver, races) for solver in SOLVERS)
            ratio = float(np.median([lead_over_rivals(each) for each in races]))
            print(f"  N={n} K={k}: {ratio:.1f}× as fast (target {target:g}×, {judged(ratio >= target)}); {details}")
