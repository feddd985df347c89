"""The computations behind the pictures. Each is a function of hashable settings, so it can be a job."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from jdcore.algorithms import lookup
from jdcore.arrays import Array
from jdcore.evaluation.outcomes import Outcome, run_to_end
from jdcore.numerics.criteria import criteria
from jdcore.problems import Problem, Recipe, bound, make_problem
from jdcore.trials import Trial, run_trial
from pages.pool import checkpoint


class Run(NamedTuple):
    """One algorithm on the problem on screen."""

    trial: Trial
    V: Array
    sizes: Array
    """|G| = |V A| before the first sweep and after each, (sweeps + 1, N, N)."""
    criteria: dict[str, float]
    outcome: Outcome


class Ending(NamedTuple):
    """What is kept of a run on one of several problems."""

    trial: Trial
    outcome: Outcome


@lru_cache(maxsize=24)  # at most 2 MB each
def problem_for(recipe: Recipe) -> Problem:
    return make_problem(*recipe)


def watch(recipe: Recipe, method: str, max_sweeps: int, start: str = "own") -> Run:
    problem = problem_for(recipe)
    trial, history = run_trial(problem, method, max_sweeps, checkpoint, start, recipe.seed)
    sizes = np.abs(history @ problem.mixing).astype(np.float32)
    V = history[-1].copy()
    outcome = Outcome.of(trial, V @ problem.mixing, recipe.noisy, problem.note)
    return Run(trial, V, sizes, criteria(V, problem.matrices), outcome)


def neighbours(recipe: Recipe, runs: int) -> list[Recipe]:
    """The recipe, and the same one with each of the next seeds."""
    return [recipe.but(seed=recipe.seed + step) for step in range(runs)]


def repeat(recipe: Recipe, method: str, max_sweeps: int, runs: int, start: str = "own") -> list[Ending]:
    """The method on the recipe and its neighbours."""
    endings = []
    for each in neighbours(recipe, runs):
        problem = problem_for(each)
        trial, history = run_trial(problem, method, max_sweeps, checkpoint, start, each.seed)
        outcome = Outcome.of(trial, history[-1] @ problem.mixing, recipe.noisy, problem.note)
        endings.append(Ending(trial, outcome))
    return endings


def outcomes(recipe: Recipe, method: str, max_sweeps: int, seeds: range, start: str = "own") -> list[Outcome]:
    """How the method ends on the recipe with each of these seeds."""
    return [
        run_to_end(problem_for(recipe.but(seed=seed)), method, max_sweeps, checkpoint, start, seed) for seed in seeds
    ]


def affordable_runs(n: int) -> int:
    """How many problems of this size a table or a chart may ask for."""
    if n <= 10:
        return 20
    return 10 if n <= 25 else 4


def median_bound(recipe: Recipe, runs: int) -> float:
    """The median Cramér–Rao bound over the problems; infinite where there is none."""
    return bound.median_bound(problem_for(each) for each in neighbours(recipe, runs))


def is_light(recipe: Recipe, method: str, max_sweeps: int) -> bool:
    """Whether a run takes so little time that handing it to a worker would only delay it."""
    if lookup(method).rule:
        return False  # nobody knows how long a user's rule takes
    if method == "cjdi":
        return max(recipe.k, 8) * recipe.n**3 * max_sweeps <= 8 * 50**3 * 100
    return recipe.n * max_sweeps <= 800 and recipe.n <= 16
