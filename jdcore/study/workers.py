"""Shares cases among processes on this machine, or among the workers of a Dask cluster."""

import os
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import suppress
from functools import cache
from itertools import islice

import psutil
import scipy.linalg  # noqa: F401  (its BLAS must be loaded before its threads can be limited)
from joblib import Parallel, delayed
from threadpoolctl import threadpool_limits

from jdcore.study.measure import measure
from jdcore.study.plan import Case, Plan
from jdcore.study.results import Record

CONNECT_SECONDS = 10
IN_FLIGHT = 2000
"""Cases that a scheduler holds at once."""
_RESUME = "What was finished is kept: run the same command again to go on"


def on_this_machine(cases: Sequence[Case], plan: Plan, jobs: int) -> Iterator[tuple[Case, Record]]:
    """Each case with its record, as it finishes."""
    tasks = (delayed(_work)(case, plan, os.getpid()) for case in cases)
    try:
        with threadpool_limits(1):
            yield from Parallel(min(jobs, len(cases)), return_as="generator_unordered")(tasks)
    except BrokenExecutor:
        raise ChildProcessError(f"a worker was killed, perhaps for lack of memory. {_RESUME}.") from None


def on_cluster(cases: Sequence[Case], plan: Plan, address: str) -> Iterator[tuple[Case, Record]]:
    """The same on a Dask cluster, whose scheduler hands the cases of a lost worker to the others."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise ValueError('--scheduler needs Dask: pip install "dask[distributed]"') from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise ValueError(
            f"no Dask scheduler answers at {address}. Start one with `dask scheduler`, and give the address "
            "that it prints."
        ) from None
    with client:
        futures = (client.submit(_work, case, plan, pure=False) for case in cases)
        running = as_completed(islice(futures, IN_FLIGHT), loop=client.loop)
        try:
            for future in running:
                yield future.result()
                running.update(islice(futures, 1))
        except (Exception, CancelledError) as error:  # a remote failure comes back as any type
            raise ConnectionError(
                f"the cluster could not finish ({type(error).__name__}: {error}). Its scheduler and workers "
                f"need this version of jdcore. {_RESUME}."
            ) from None


def _work(case: Case, plan: Plan, parent: int | None = None) -> tuple[Case, Record]:
    if parent != os.getpid():
        _prepare_worker(parent)
    return case, measure(case, plan.algorithms, plan.seed)


@cache
def _prepare_worker(parent: int | None) -> None:
    # The sums of a threaded BLAS depend on its number of threads, and small matrices gain nothing from it.
    threadpool_limits(1)
    if parent is not None:
        threading.Thread(target=_leave_with, args=(parent,), daemon=True).start()


def _leave_with(parent: int) -> None:
    """joblib's workers would outlive a killed command by minutes."""
    with suppress(psutil.NoSuchProcess):
        command = psutil.Process(parent)
        while command.is_running() and command.status() != psutil.STATUS_ZOMBIE:
            with suppress(psutil.TimeoutExpired):
                command.wait(0.5)
    os._exit(1)
