"""Runs the settings for a page: light jobs at once and heavy ones in the pool."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import streamlit as st

from pages.common.jobs import at_once, floating, gather
from pages.common.settings import Settings
from pages.pictures.results import AnyJob, FinishedRuns, collect, jobs_for
from pages.pool import Job

_loaded: set[str] = set()


def finished_runs(settings: Settings, purpose: str, ahead: Sequence[Job[object]] = ()) -> FinishedRuns:
    """Start the runs and show their progress. The page reruns as they finish.

    `ahead` are light jobs that rest on the runs, such as drawings. If all the runs are light, they are done with them,
    so that in a full room another core does them too.
    """
    jobs = jobs_for(settings)
    light: list[Job[object]] = [*jobs.light, *(() if jobs.heavy else ahead)]
    with notice_of_loading(settings, purpose):
        found: dict[AnyJob, object] = dict(zip(jobs.light, at_once(light), strict=False))
    found |= zip(jobs.heavy, gather(purpose, jobs.heavy, "Computing"), strict=True)
    results = collect(jobs, found)
    for message in results.failures:
        st.error(message)
    return results


@contextmanager
def notice_of_loading(settings: Settings, purpose: str) -> Iterator[None]:
    """A spinner, but only for an algorithm's first run here, since even an unseen one costs a thread."""
    box = floating(f"solvers_{purpose}")
    if _loaded.issuperset(settings.algorithms):
        yield
        return
    with box, st.spinner("Loading the solvers. The very first launch is compiling them, which takes a few seconds."):
        yield
    _loaded.update(settings.algorithms)
