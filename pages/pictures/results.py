"""The runs that some settings ask for, and those of them that have finished. Nothing here needs a page."""

from collections.abc import Mapping
from typing import NamedTuple

from jdcore.algorithms import lookup
from jdcore.evaluation.outcomes import Outcome
from jdcore.evaluation.sensitivity import has_bound
from jdcore.figures.style import SMALL_BOUND
from jdcore.trials import Trial
from pages.common.settings import Settings
from pages.pictures.runs import Ending, Run, is_light, median_bound, repeat, watch
from pages.pool import POOL, Failure, Job

AnyJob = Job[Run | list[Ending] | float]
_PREVIEW_N = 16
_PREVIEW_WORK = 9000  # in the units of `can_preview`; about a fifth of a second


class FinishedRuns(NamedTuple):
    """What has finished so far."""

    runs: dict[str, Run]
    """The problem on screen, by method."""
    trials: dict[str, list[Trial]]
    """That run, or all the runs when several problems were asked for."""
    bound: float | None
    complete: bool
    outcomes: dict[str, list[Outcome]]
    """How each of `trials` ended."""
    failures: list[str]
    """Why jobs could not be done."""

    @property
    def drawn_bound(self) -> float | None:
        return self.bound if self.bound and self.bound <= SMALL_BOUND else None


class Jobs(NamedTuple):
    """The work that some settings ask for."""

    watching: dict[str, Job[Run]]
    repeating: dict[str, Job[list[Ending]]]
    bounding: Job[float]
    light: list[AnyJob]
    heavy: list[AnyJob]


def available_runs(settings: Settings) -> FinishedRuns:
    """The light runs, and those of the heavy ones that have finished. It needs no page, so a picture may call it."""
    jobs = jobs_for(settings)
    found: dict[AnyJob, object] = {job: POOL.compute(job) for job in jobs.light}
    found |= zip(jobs.heavy, POOL.peek(jobs.heavy), strict=True)
    return collect(jobs, found)


def can_preview(settings: Settings) -> bool:
    """Whether all the runs are quick enough to be made while a slider is held."""
    recipe, methods, max_sweeps, runs, _ = settings
    if runs > 1 or any(lookup(method).rule for method in methods):
        return False
    if methods == ("cjdi",):
        return is_light(recipe, "cjdi", max_sweeps)
    work = len(methods) * recipe.n * max_sweeps * (1 + recipe.k / 25)
    return recipe.n <= _PREVIEW_N and recipe.n * max_sweeps <= _PREVIEW_N * 100 and work <= _PREVIEW_WORK


def run_now(settings: Settings) -> None:
    """Finish every run in this thread, so that a picture of these settings is complete."""
    jobs = jobs_for(settings)
    for job in jobs.light + jobs.heavy:
        POOL.compute(job)


def jobs_for(settings: Settings) -> Jobs:
    recipe, methods, max_sweeps, runs, start = settings
    if settings.fault:
        methods = ()
    watching = {method: Job(watch, (recipe, method, max_sweeps, start)) for method in methods}
    light: list[AnyJob] = [job for method, job in watching.items() if is_light(recipe, method, max_sweeps)]
    heavy: list[AnyJob] = [job for job in watching.values() if job not in light]
    repeating = {}
    if runs > 1:
        repeating = {method: Job(repeat, (recipe, method, max_sweeps, runs, start)) for method in methods}
        heavy += repeating.values()
    bounding = Job(median_bound, (recipe, runs))
    if has_bound(recipe) and not settings.fault:
        (light if runs == 1 else heavy).append(bounding)
    return Jobs(watching, repeating, bounding, light, heavy)


def collect(jobs: Jobs, found: Mapping[AnyJob, object]) -> FinishedRuns:
    watched = {method: run for method, job in jobs.watching.items() if isinstance(run := found[job], Run)}
    endings = {method: [Ending(run.trial, run.outcome)] for method, run in watched.items()}
    if jobs.repeating:
        endings = {method: many for method, job in jobs.repeating.items() if isinstance(many := found[job], list)}
    trials = {method: [ending.trial for ending in many] for method, many in endings.items()}
    outcomes = {method: [ending.outcome for ending in many] for method, many in endings.items()}
    bound = found.get(jobs.bounding)
    complete = all(result is not None for result in found.values())
    failures = sorted({result.message for result in found.values() if isinstance(result, Failure)})
    return FinishedRuns(watched, trials, bound if isinstance(bound, float) else None, complete, outcomes, failures)
