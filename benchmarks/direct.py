"""Our fastest route beside the same steps in bare NumPy: time to the same accuracy on real positive-definite sets.

Exact sets take the direct solution alone. Noisy ones take it as the start, and then as many steps as bring PI within
1.1 times CJDi's, found beforehand so that no stopping rule is timed. The bare version checks nothing, and reports
nothing but V.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
import scipy.linalg

import jdcore
from benchmarks.timing import best_times, judged
from jdcore.arrays import Array
from jdcore.problems import Problem, Recipe

TARGETS = {(5, 5): (6, 2), (20, 20): (3, 2), (50, 5): (3, 1.5), (50, 50): (3, 1.5), (100, 20): (3, 1.5)}
"""For each N and K, our time over the bare version's at most: on exact sets, and on noisy ones."""
NOISY = {"cond_a": 10, "cond_d": 40, "pl_db": 40}
CONTRAST = np.random.default_rng(0).standard_normal(100)
MOST_STEPS = 20
PROBLEMS = 5

Route = Callable[[Array, int], Array]


def numpy_eigenvectors(B: Array, S: Array) -> Array:
    whitener = np.linalg.inv(np.linalg.cholesky(S))
    return np.linalg.eigh(whitener @ B @ whitener.T)[1].T @ whitener


def scipy_eigenvectors(B: Array, S: Array) -> Array:
    return scipy.linalg.eigh(B, S, check_finite=False)[1].T


def bare(eigenvectors: Callable[[Array, Array], Array], matrices: Array, steps: int) -> Array:
    """The direct solution, and then UWEDGE's steps."""
    k, n, _ = matrices.shape
    V = eigenvectors((CONTRAST[:k] @ matrices.reshape(k, -1)).reshape(n, n), matrices.sum(axis=0))
    for _ in range(steps):
        moved = V @ matrices @ V.T
        d = moved.diagonal(axis1=1, axis2=2)
        z = d.T @ d
        y = np.einsum("kij,kj->ij", moved, d)
        own = z.diagonal()[:, None]
        mixing = (own * y - z * y.T) / (own * own.T - z * z + np.eye(n))
        np.fill_diagonal(mixing, 1)
        V = np.linalg.solve(mixing, V)
    return V


def closed_form(matrices: Array, steps: int) -> Array:
    return jdcore.diagonalize(matrices, "gevd").V


def closed_form_and_message(matrices: Array, steps: int) -> Array:
    """A short run measures what is left off the diagonals only when its message is read."""
    result = jdcore.diagonalize(matrices, "gevd")
    assert result.message
    return result.V


def started_directly(method: str, matrices: Array, steps: int) -> Array:
    return jdcore.diagonalize(matrices, method, max_sweeps=steps, init="direct").V


def from_the_identity(matrices: Array, steps: int) -> Array:
    return jdcore.diagonalize(matrices, max_sweeps=steps).V


BARE: dict[str, Route] = {"NumPy": partial(bare, numpy_eigenvectors), "SciPy": partial(bare, scipy_eigenvectors)}
EXACT_ROUTES: dict[str, Route] = {"gevd": closed_form, "gevd with its message": closed_form_and_message}
NOISY_ROUTES: dict[str, Route] = {f"direct {name}": partial(started_directly, name) for name in ("uwedge", "cjdi")}


def pi_of(V: Array, problem: Problem) -> float:
    return jdcore.performance_index(V * np.linalg.norm(np.linalg.inv(V), axis=0)[:, None] @ problem.mixing)


def race(problem: Problem, routes: dict[str, Route]) -> list[float]:
    """The seconds that each route takes to reach the accuracy; infinite where it does not."""
    goal = max(1e-10, 1.1 * pi_of(jdcore.diagonalize(problem.matrices).V, problem))
    calls = {}
    for name, route in routes.items():
        for steps in range(MOST_STEPS):
            if pi_of(route(problem.matrices, steps), problem) < goal:
                calls[name] = partial(route, problem.matrices, steps)
                break
    times = best_times(*calls.values(), rounds=max(7, 600 // len(problem.mixing)))
    reached = dict(zip(calls, times, strict=True))
    return [reached.get(name, np.inf) for name in routes]


def main() -> None:
    for noisy, (title, ours) in enumerate([("exact, as drawn", EXACT_ROUTES), ("cond(A) 10, PL 40 dB", NOISY_ROUTES)]):
        print(f"{title}; medians over {PROBLEMS} problems")
        routes = BARE | ours | {"plain cjdi": from_the_identity}
        for (n, k), targets in TARGETS.items():
            recipe = Recipe(n, k, field="real", definite=True).but(**(NOISY if noisy else {}))
            times = np.array([race(jdcore.make_problem(*recipe.but(seed=seed)), routes) for seed in range(PROBLEMS)])
            fastest_bare = times[:, : len(BARE)].min(axis=1, keepdims=True)
            ratio = np.median(times[:, len(BARE) :] / fastest_bare, axis=0).min()
            medians = zip(routes, np.median(times, axis=0), strict=True)
            details = ", ".join(f"{name} {1000 * seconds:.3g} ms" for name, seconds in medians)
            target = targets[noisy]
            print(
                f"  N={n} K={k}: {ratio:.2f}× the bare time (target {target:g}×, {judged(ratio <= target)}); {details}"
            )
