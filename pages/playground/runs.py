"""The computations behind the playground. Each is a function of hashable settings, so it can be a job."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from jdcore.algorithms import lookup
from jdcore.arrays import Array
from jdcore.numerics.criteria import criteria
from jdcore.problems import Problem, Recipe, make_problem
from jdcore.problems.bound import pi_bound
from jdcore.scores import Scores
from jdcore.trials import Trial, run_trial
from pages.pool import checkpoint


class Run(NamedTuple):
    """One algorithm on the problem on screen."""

    trial: Trial
    V: Array
    sizes: Array
    """|G| = |V A| before the first sweep and after each, (sweeps + 1, N, N)."""
    criteria: dict[str, float]


@lru_cache(maxsize=24)  # at most 2 MB each
def problem_for(recipe: Recipe) -> Problem:
    return make_problem(*recipe)


def watch(recipe: Recipe, method: str, max_sweeps: int) -> Run:
    problem = problem_for(recipe)
    trial, history = run_trial(problem, method, max_sweeps, checkpoint)
    sizes = np.abs(history @ problem.mixing).astype(np.float32)
    return Run(trial, history[-1].copy(), sizes, criteria(history[-1], problem.matrices))


def neighbours(recipe: Recipe, runs: int) -> list[Recipe]:
    """The recipe, and the same one with each of the next seeds."""
    return [recipe.but(seed=recipe.seed + step) for step in range(runs)]


def repeat(recipe: Recipe, method: str, max_sweeps: int, runs: int) -> list[Trial]:
    trials = []
    for each in neighbours(recipe, runs):
        trial, _ = run_trial(problem_for(each), method, max_sweeps, checkpoint)
        trials.append(trial)
    return trials


def score(recipe: Recipe, method: str, max_sweeps: int, runs: int) -> Scores:
    return Scores.of(repeat(recipe, method, max_sweeps, runs))


def median_bound(recipe: Recipe, runs: int) -> float:
    """The median Cramér–Rao bound over the problems; infinite where there is none."""
    bounds = []
    for each in neighbours(recipe, runs):
        checkpoint()
        bounds.append(pi_bound(problem_for(each)) or np.inf)
    return float(np.median(bounds))


def is_light(recipe: Recipe, method: str, max_sweeps: int) -> bool:
    """Whether a run takes so little time that handing it to a worker would only delay it."""
    if lookup(method).rule:
        return False  # nobody knows how long a user's rule takes
    if method == "cjdi":
        return max(recipe.k, 8) * recipe.n**3 * max_sweeps <= 8 * 50**3 * 100
    return recipe.n * max_sweeps <= 800 and recipe.n <= 16
