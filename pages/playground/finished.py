"""Runs the playground's settings, light jobs at once and heavy ones in the pool."""

from typing import Any, NamedTuple

import streamlit as st

from jdcore.figures.style import SMALL_BOUND
from jdcore.problems.bound import LARGEST_N
from jdcore.trials import Trial
from pages.common.jobs import POOL, floating, gather
from pages.common.settings import Settings
from pages.playground.runs import Run, is_light, median_bound, repeat, watch
from pages.pool import Failure, Job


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
    jobs = {("run", method): Job(watch, (recipe, method, max_sweeps)) for method in methods}
    light = [("run", method) for method in methods if is_light(recipe, method, max_sweeps)]
    if runs > 1:
        jobs |= {("many", method): Job(repeat, (recipe, method, max_sweeps, runs)) for method in methods}
    if recipe.pl_db is not None and recipe.n <= LARGEST_N:
        jobs["bound", ""] = Job(median_bound, (recipe, runs))
        light += [("bound", "")] * (runs == 1)

    heavy = [name for name in jobs if name not in light]
    found: dict[tuple[str, str], Any] = {}
    loading = "Loading the solvers. The very first launch is compiling them, which takes a few seconds."
    with floating(f"solvers_{purpose}"), st.spinner(loading):
        found |= {name: POOL.compute(jobs[name]) for name in light}
    found |= zip(heavy, gather(purpose, [jobs[name] for name in heavy], "Computing"), strict=True)
    for message in {result.message for result in found.values() if isinstance(result, Failure)}:
        st.error(message)
    ready = {name: result for name, result in found.items() if result is not None and not isinstance(result, Failure)}

    watched = {method: ready["run", method] for method in methods if ("run", method) in ready}
    trials = {method: [run.trial] for method, run in watched.items()}
    if runs > 1:
        trials = {method: ready["many", method] for method in methods if ("many", method) in ready}
    return FinishedRuns(watched, trials, ready.get(("bound", "")), all(result is not None for result in found.values()))
