"""Heavy work, done in the pool that all visitors share."""

import itertools
import time
from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar, overload

import scipy.linalg  # noqa: F401  (loads its BLAS, so that the limit below reaches it)
import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from threadpoolctl import threadpool_limits

from pages.common.server import page_lock
from pages.common.server.leases import visitor
from pages.pool import POOL, Job, JobResult

T = TypeVar("T")
U = TypeVar("U")

threadpool_limits(1)  # each visitor is a thread already, and small matrices gain nothing from more
_SECONDS_A_POLL_AT_FULL_LOAD = 20
_LONGEST_INTERVAL = 8.0
_MANY_JOBS = 20
_POLL_NUMBERS = itertools.count()


def floating(name: str) -> DeltaGenerator:
    """A box in the corner of the window, for progress."""
    return st.container(key=f"progress_{name}")


def at_once(job: Job[T]) -> JobResult[T]:
    """Finish a light job now, in the server."""
    return POOL.compute(job)


def gather(purpose: str, jobs: Sequence[Job[T]], doing: str) -> list[JobResult[T]]:
    """Each job's result, a `Failure`, or None while it runs.

    Shows progress and reruns the page as results arrive. Jobs asked for earlier under the same purpose
    are abandoned.
    """
    results = POOL.want(visitor(), purpose, jobs)
    done = _count(results)
    in_page_run = True  # which is no poll: a rerun now would discard what the page has yet to draw
    next_rerun = time.monotonic()
    if done and len(jobs) > _MANY_JOBS:
        next_rerun += 1.0  # a rerun for each result would take the cores from the jobs

    def poll() -> None:
        nonlocal in_page_run
        done_now = done if in_page_run else _count(POOL.want(visitor(), purpose, jobs))
        in_page_run = False
        if done_now == len(jobs) or (done_now != done and time.monotonic() >= next_rerun):
            st.rerun()
        _progress(doing, done_now, len(jobs))

    with floating(purpose):
        if done < len(jobs):
            _poll_every(_interval(0.25), poll)
    return results


def fill_in(purpose: str, jobs: Sequence[Job[T]], doing: str, draw: Callable[[list[JobResult[T]]], None]) -> None:
    """Call `draw` with the results so far, again and again, without rerunning the rest of the page.

    The jobs give way to all others, and start only once the page has been left alone for a moment. In a full room
    the polls are far apart, so the jobs queue at once.
    """
    if _count(results := POOL.peek(jobs, visitor())) == len(jobs):
        POOL.want(visitor(), purpose, [])
        draw(results)
        return
    in_page_run = True
    spare_polls = 2  # in a full room, wait this long for the visitor's next move to stop the timer
    crowded = page_lock.crowded()
    interval = min(_SECONDS_A_POLL_AT_FULL_LOAD * page_lock.load(), _LONGEST_INTERVAL) if crowded else _interval(0.6)

    def poll() -> None:
        nonlocal in_page_run, spare_polls
        if in_page_run:
            in_page_run = False
            POOL.want(visitor(), purpose, jobs if crowded else [], background=True, next_poll=interval)
            ready = results
        else:
            ready = POOL.want(visitor(), purpose, jobs, background=True, next_poll=interval)
        if _count(ready) == len(jobs):
            spare_polls -= 1
            if spare_polls < 0 or not page_lock.crowded():
                st.rerun()  # only a run of the whole page stops the timer
        with page_lock.page_lock():
            if _count(ready) < len(jobs):
                _progress(doing, _count(ready), len(jobs))
            else:
                st.empty()  # keeps the drawing in its place
            draw(ready)

    _poll_every(interval, poll)


def _poll_every(seconds: float, poll: Callable[[], None]) -> None:
    """Call `poll` now and on a timer, until the page runs again.

    A poll that crosses a click carries the controls' old values, and its rerun would undo the click. Streamlit knows
    a fragment by its name, so with a new name for each page run it drops such a poll.
    """
    poll.__qualname__ += f" {next(_POLL_NUMBERS)}"
    st.fragment(poll, run_every=seconds)()


def _count(results: Sequence[object]) -> int:
    return len([result for result in results if result is not None])


def _interval(alone: float) -> float:
    """Seconds between polls: longer in a full room, where the polls themselves would slow the server."""
    return min(alone * max(POOL.visitors() / 4, 1), 3.0)


def _progress(doing: str, done: int, total: int) -> None:
    state = "Waiting for a free worker; other visitors are computing" if POOL.waiting(visitor()) else doing
    st.progress(done / total, f"{state}: {done} of {total} done" if total > 1 else f"{state}…")


@overload
def latest(
    purpose: str, jobs: tuple[Job[T], Job[U]], doing: str, subject: Hashable = None
) -> tuple[JobResult[T], JobResult[U]]: ...
@overload
def latest(purpose: str, jobs: list[Job[T]], doing: str, subject: Hashable = None) -> list[JobResult[T]]: ...
def latest(purpose: str, jobs: Sequence[Job[object]], doing: str, subject: Hashable = None) -> Sequence[object]:
    """The jobs' results. Until all are in, the last ones about the same subject, so that nothing flashes.

    Containers whose key begins with `stale_` and the purpose are dimmed meanwhile.
    Two jobs of different types keep their types when they are given as a tuple.
    """
    found = gather(purpose, jobs, doing)
    results = tuple(found) if isinstance(jobs, tuple) else found
    if all(result is not None for result in results):
        st.session_state[f"latest {purpose}"] = subject, results
    earlier_subject, earlier = st.session_state.get(f"latest {purpose}", (subject, results))
    if earlier is not results and earlier_subject == subject:
        st.html(f'<style>[class*="st-key-stale_{purpose}"] {{ opacity: var(--jd-stale); }}</style>')
    return earlier if earlier_subject == subject else results
