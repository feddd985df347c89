"""Runs the playground's settings, light jobs at once and heavy ones in the pool."""

from typing import NamedTuple

import streamlit as st

from jdcore.figures.style import SMALL_BOUND
from jdcore.problems.bound import LARGEST_N
from jdcore.trials import Trial
from pages.common.jobs import POOL, floating, gather
from pages.common.settings import Settings
from pages.playground.runs import Run, is_light, median_bound, repeat, watch
from pages.pool import Failure, Job

_Job = Job[Run | list[Trial] | float]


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


def finished_runs(settings: Settings, purpose: str) -> FinishedRuns:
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

    loading = "Loading the solvers. The very first launch is compiling them, which takes a few seconds."
    with floating(f"solvers_{purpose}"), st.spinner(loading):
        found: dict[_Job, object] = {job: POOL.compute(job) for job in light}
    found |= zip(heavy, gather(purpose, heavy, "Computing"), strict=True)
    for message in {result.message for result in found.values() if isinstance(result, Failure)}:
        st.error(message)

    watched = {method: run for method, job in watching.items() if isinstance(run := found[job], Run)}
    trials = {method: [run.trial] for method, run in watched.items()}
    if runs > 1:
        trials = {method: many for method, job in repeating.items() if isinstance(many := found[job], list)}
    bound = found.get(bounding)
    complete = all(result is not None for result in found.values())
    return FinishedRuns(watched, trials, bound if isinstance(bound, float) else None, complete)
