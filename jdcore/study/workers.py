"""Shares cases among processes on this machine, or among the workers of a Dask cluster."""

import os
import threading
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import suppress
from functools import cache
from itertools import islice

import psutil
import scipy.linalg  # noqa: F401  (its BLAS must be loaded before its threads can be limited)
from joblib import Parallel, delayed
from threadpoolctl import threadpool_limits

from jdcore.algorithms import plugins
from jdcore.study.measure import measure
from jdcore.study.plan import Case
from jdcore.study.results import Record

CONNECT_SECONDS = 10
IN_FLIGHT = 2000
"""Cases that a scheduler holds at once."""
_RESUME = "What was finished is kept: run the same command again to go on"
_installing = threading.Lock()  # a Dask worker may have several threads

Work = Mapping[Case, Sequence[str]]
"""The algorithms to run on each case."""


class PluginError(ValueError):
    """A plugin's mistake, in one line: its traceback does not survive the way back from a worker."""


def on_this_machine(work: Work, seed: int, jobs: int) -> Iterator[tuple[Case, Record]]:
    """Each case with its record, as it finishes."""
    tasks = (delayed(_work)(case, methods, _plugins(methods), seed, os.getpid()) for case, methods in work.items())
    try:
        with threadpool_limits(1):
            yield from Parallel(min(jobs, len(work)), return_as="generator_unordered")(tasks)
    except BrokenExecutor:
        raise ChildProcessError(f"a worker was killed, perhaps for lack of memory. {_RESUME}.") from None


def on_cluster(work: Work, seed: int, address: str) -> Iterator[tuple[Case, Record]]:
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
        futures = (
            client.submit(_work, case, methods, _plugins(methods), seed, pure=False) for case, methods in work.items()
        )
        running = as_completed(islice(futures, IN_FLIGHT), loop=client.loop)
        try:
            for future in running:
                yield future.result()
                running.update(islice(futures, 1))
        except PluginError:
            raise
        except (Exception, CancelledError) as error:  # a remote failure comes back as any type
            raise ConnectionError(
                f"the cluster could not finish ({type(error).__name__}: {error}). Its scheduler and workers "
                f"need this version of jdcore. {_RESUME}."
            ) from None


def _plugins(methods: Sequence[str]) -> list[plugins.Plugin]:
    return [plugins.INSTALLED[name] for name in methods if name in plugins.INSTALLED]


def _work(
    case: Case, methods: Sequence[str], needed: Sequence[plugins.Plugin], seed: int, parent: int | None = None
) -> tuple[Case, Record]:
    if parent != os.getpid():
        _prepare_worker(parent)
    try:
        with _installing:
            for plugin in needed:
                plugins.install(plugin)
        return case, measure(case, methods, seed)
    except Exception as error:
        mistake = plugins.one_line(error)
        if mistake is None and needed and isinstance(error, ValueError):  # such as a V of the wrong shape
            mistake = str(error)
        if mistake is None:
            raise
        raise PluginError(f"{mistake.rstrip('.')}. {_RESUME}.") from None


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
