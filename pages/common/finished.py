"""Runs the settings for a page: light jobs at once and heavy ones in the pool."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from pages.common.jobs import at_once, floating, gather
from pages.common.plan import collect, plan
from pages.common.runs import FinishedRuns
from pages.common.settings import Settings

_loaded: set[str] = set()


def finished_runs(settings: Settings, purpose: str) -> FinishedRuns:
    """Start the runs and show their progress. The page reruns as they finish."""
    jobs = plan(settings)
    with notice_of_loading(settings, purpose):
        light = iter([at_once(job) for job in jobs if job.light])
    heavy = iter(gather(purpose, [job for job in jobs if not job.light], "Computing"))
    results = collect(settings, [next(light if job.light else heavy) for job in jobs])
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
