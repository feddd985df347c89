"""Runs the playground's settings, light jobs at once and heavy ones in the pool."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

import streamlit as st

from jdcore.algorithms import lookup
from jdcore.figures.style import SMALL_BOUND
from jdcore.problems.bound import LARGEST_N
from jdcore.trials import Trial
from pages.common.jobs import POOL, at_once, floating, gather
from pages.common.settings import Settings
from pages.playground.runs import Run, is_light, median_bound, repeat, watch
from pages.pool import Failure, Job

_Job = Job[Run | list[Trial] | float]
_PREVIEW_N = 16
_PREVIEW_WORK = 9000  # in the units of `can_preview`; about a fifth of a second
_loaded: set[str] = set()


class FinishedRuns(NamedTuple):
    """What has finished so far."""

    runs: dict[str, Run]
    """The problem on screen, by method."""
    trials: dict[str, list[Trial]]
    """That run, or all the runs when several problems were asked for."""
    bound: float | None
    complete: bool

    @property
    def drawn_bound(self) -> float | None:
        return self.bound if self.bound and self.bound <= SMALL_BOUND else None


class _Jobs(NamedTuple):
    """The work that some settings ask for."""

    watching: dict[str, Job[Run]]
    repeating: dict[str, Job[list[Trial]]]
    bounding: Job[float]
    light: list[_Job]
    heavy: list[_Job]


def finished_runs(settings: Settings, purpose: str) -> FinishedRuns:
    """Start the runs and show their progress. The page reruns as they finish."""
    jobs = _jobs(settings)
    with _notice_of_loading(settings, purpose):
        found: dict[_Job, object] = dict(zip(jobs.light, at_once(jobs.light), strict=True))
    found |= zip(jobs.heavy, gather(purpose, jobs.heavy, "Computing"), strict=True)
    for message in {result.message for result in found.values() if isinstance(result, Failure)}:
        st.error(message)
    return _collect(jobs, found)


def available_runs(settings: Settings) -> FinishedRuns:
    """The light runs, and those of the heavy ones that have finished. It needs no page, so a picture may call it."""
    jobs = _jobs(settings)
    found: dict[_Job, object] = {job: POOL.compute(job) for job in jobs.light}
    found |= zip(jobs.heavy, POOL.peek(jobs.heavy), strict=True)
    return _collect(jobs, found)


def can_preview(settings: Settings) -> bool:
    """Whether all the runs are quick enough to be made while a slider is held."""
    recipe, methods, max_sweeps, runs = settings
    if runs > 1 or any(lookup(method).rule for method in methods):
        return False
    if methods == ("cjdi",):
        return is_light(recipe, "cjdi", max_sweeps)
    work = len(methods) * recipe.n * max_sweeps * (1 + recipe.k / 25)
    return recipe.n <= _PREVIEW_N and recipe.n * max_sweeps <= _PREVIEW_N * 100 and work <= _PREVIEW_WORK


def run_now(settings: Settings) -> None:
    """Finish every run in this thread. Only for settings that `can_preview`."""
    jobs = _jobs(settings)
    for job in jobs.light + jobs.heavy:
        POOL.compute(job)


@contextmanager
def _notice_of_loading(settings: Settings, purpose: str) -> Iterator[None]:
    """A spinner, but only for an algorithm's first run here, since even an unseen one costs a thread."""
    box = floating(f"solvers_{purpose}")
    if _loaded.issuperset(settings.algorithms):
        yield
        return
    with box, st.spinner("Loading the solvers. The very first launch is compiling them, which takes a few seconds."):
        yield
    _loaded.update(settings.algorithms)


def _jobs(settings: Settings) -> _Jobs:
    recipe, methods, max_sweeps, runs = settings
    watching = {method: Job(watch, (recipe, method, max_sweeps)) for method in methods}
    light: list[_Job] = [job for method, job in watching.items() if is_light(recipe, method, max_sweeps)]
    heavy: list[_Job] = [job for job in watching.values() if job not in light]
    repeating = {}
    if runs > 1:
        repeating = {method: Job(repeat, (recipe, method, max_sweeps, runs)) for method in methods}
        heavy += repeating.values()
    bounding = Job(median_bound, (recipe, runs))
    if recipe.pl_db is not None and recipe.n <= LARGEST_N:
        (light if runs == 1 else heavy).append(bounding)
    return _Jobs(watching, repeating, bounding, light, heavy)


def _collect(jobs: _Jobs, found: Mapping[_Job, object]) -> FinishedRuns:
    watched = {method: run for method, job in jobs.watching.items() if isinstance(run := found[job], Run)}
    trials = {method: [run.trial] for method, run in watched.items()}
    if jobs.repeating:
        trials = {method: many for method, job in jobs.repeating.items() if isinstance(many := found[job], list)}
    bound = found.get(jobs.bounding)
    complete = all(result is not None for result in found.values())
    return FinishedRuns(watched, trials, bound if isinstance(bound, float) else None, complete)
