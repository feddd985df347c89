"""From settings to jobs, and from those jobs' results to the runs that a drawing is given."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, TypeVar

import numpy as np

from jdcore.evaluation.outcomes import Outcome, run_to_end
from jdcore.evaluation.sensitivity import has_bound
from jdcore.numerics.estimate import estimate_error
from jdcore.problems import Recipe, bound
from jdcore.trials import run_trial
from pages.common.cost import is_light
from pages.common.runs import FinishedRuns, Run, Runs, problem_for
from pages.common.settings import Settings
from pages.pool import Failure, Job, checkpoint
from pages.pool.job import call

T = TypeVar("T")


def plan(settings: Settings) -> list[Job[Any]]:
    """Each algorithm on the problem on screen, then on all the problems if there are several, and the bound."""
    if settings.fault:
        return []
    recipe, methods, max_sweeps, runs, start, y = settings
    first_problem = settings.but(runs=1)
    jobs: list[Job[Any]] = []
    for method in methods:
        # CJDi is the quickest by far, so its curve need not wait for a worker when the others must.
        light = is_light(first_problem.but(algorithms=(method,)) if method == "cjdi" else first_problem)
        jobs.append(Job(watch, (recipe, method, max_sweeps, start, y), light=light))
    if runs > 1:
        jobs += [Job(repeat, (recipe, method, max_sweeps, runs, start, y)) for method in methods]
    if has_bound(recipe):
        jobs.append(Job(median_bound, (recipe, runs), light=runs == 1))
    return jobs


def collect(settings: Settings, results: Sequence[object]) -> FinishedRuns:
    """`results` are those of `plan(settings)`, in its order, with None for a job that has not finished."""
    methods = settings.algorithms
    watched = {method: run for method, run in zip(methods, results, strict=False) if isinstance(run, Run)}
    endings = {method: [run] for method, run in watched.items()}
    if settings.runs > 1:
        repeated = zip(methods, results[len(methods) :], strict=False)
        endings = {method: many for method, many in repeated if isinstance(many, list)}
    return FinishedRuns(
        runs=watched,
        endings=endings,
        bound=next((result for result in results if isinstance(result, float)), None),
        complete=all(result is not None for result in results),
        failures=sorted({result.message for result in results if isinstance(result, Failure)}),
    )


def run_now(settings: Settings) -> FinishedRuns:
    """Every run, made here with no pool and no cache, as an export does."""
    return collect(settings, [call(job.function, job.args) for job in plan(settings)])


def drawing_job(
    draw: Callable[..., T], args: tuple[object, ...], shown: Iterable[Settings], name: Hashable = None
) -> Job[T]:
    """The job `draw(*args, runs)`, where `runs` holds every run of each of the `shown` settings."""
    plans = {settings: plan(settings) for settings in shown}
    sizes = tuple((settings, len(jobs)) for settings, jobs in plans.items())
    needs = tuple(job for jobs in plans.values() for job in jobs)
    light = all(job.light for job in needs)
    return Job(_draw_with_runs, (draw, args, sizes), (draw, name or args, sizes), light, needs)


def _draw_with_runs(
    draw: Callable[..., T], args: tuple[object, ...], sizes: Sequence[tuple[Settings, int]], *results: object
) -> T:
    remaining = iter(results)
    runs: Runs = {settings: collect(settings, list(islice(remaining, size))) for settings, size in sizes}
    return draw(*args, runs)


def watch(recipe: Recipe, method: str, max_sweeps: int, start: str = "own", y: str = "pi") -> Run:
    problem = problem_for(recipe)
    trial, history = run_trial(problem, method, max_sweeps, checkpoint, start, recipe.seed)
    outcome = Outcome.of(trial, history[-1] @ problem.mixing, recipe.noisy, problem.note)
    curve = trial
    if y != "pi":
        estimate = estimate_error(history, problem.matrices)
        curve = replace(trial, pi=estimate.pi if y == "estimated" else estimate.off_diagonal)
    return Run(trial, outcome, curve, history[-1].copy(), np.abs(history @ problem.mixing).astype(np.float32))


def repeat(recipe: Recipe, method: str, max_sweeps: int, runs: int, start: str = "own", y: str = "pi") -> list[Run]:
    """The method on the recipe and its neighbours."""
    return [watch(each, method, max_sweeps, start, y)._replace(sizes=np.empty(0)) for each in neighbours(recipe, runs)]


def outcomes(recipe: Recipe, method: str, max_sweeps: int, seeds: range, start: str = "own") -> list[Outcome]:
    """How the method ends on the recipe with each of these seeds."""
    return [
        run_to_end(problem_for(recipe.but(seed=seed)), method, max_sweeps, checkpoint, start, seed) for seed in seeds
    ]


def median_bound(recipe: Recipe, runs: int) -> float:
    """The median Cramér–Rao bound over the problems; infinite where there is none."""
    return bound.median_bound(problem_for(each) for each in neighbours(recipe, runs))


def neighbours(recipe: Recipe, runs: int) -> list[Recipe]:
    """The recipe, and the same one with each of the next seeds."""
    return [recipe.but(seed=recipe.seed + step) for step in range(runs)]


def affordable_runs(n: int) -> int:
    """How many problems of this size a table or a chart may ask for."""
    if n <= 10:
        return 20
    return 10 if n <= 25 else 4
