"""One worker process. Loky starts it and carries jobs to it; this adds a memory budget and abandoning a job."""

import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from importlib import import_module
from types import FunctionType
from typing import Any

import psutil
from joblib.externals import loky

import jdcore
from jdcore.algorithms import plugins
from pages.pool.job import Failure, Job, attempt, stop_when
from pages.pool.machine import IDLE_WORKER_BYTES, amount

_ENVIRONMENT = {
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"),
    "PYTHONSAFEPATH": "1",  # import nothing from the folder in which the server was started
}
_NICENESS = 19  # pages and previews go first
_WATCH_EVERY = 0.1  # seconds; each look takes the interpreter from the pages
_GRACE = 20.0  # seconds that an abandoned job may take to reach a checkpoint; a file reader has none

Answers = dict[int, bytes]
"""What `attempt` returned, with each result pickled."""


class Worker:
    """Started on first use. Each has an executor of its own, since killing a process breaks its whole executor."""

    def __init__(self, job_bytes: int) -> None:
        self._job_bytes = job_bytes
        self._executor: Any = None
        self._process: psutil.Process | None = None
        self._modules: set[str] = set()
        self._loaded_bytes = 0

    def run(self, job: Job[object], known: Sequence[object], is_wanted: Callable[[], bool]) -> Answers:
        """`attempt(job, known)` in the process. If that dies, a new one tries once more."""
        for _ in range(2):
            try:
                if self._process is None:
                    self._start()
                self._load_modules_of(job)
                self._stop_signal.acquire(False)  # the last job may have ended without taking it
                future = self._executor.submit(_run, list(plugins.INSTALLED.values()), job._replace(name=None), known)
                return self._watch(job, future, is_wanted)
            except Exception:  # however it went wrong, the pool must get its worker back
                self.stop()
                if not is_wanted():
                    return {}
        return _failed(job, Failure.mishap("it may have run out of memory"))

    def stop(self) -> None:
        executor, self._executor, self._process = self._executor, None, None
        if executor:
            executor.shutdown(kill_workers=True)

    def _start(self) -> None:
        # Loky's helper process cleans up after a server that a signal has ended, and need not say so.
        os.environ.setdefault("PYTHONWARNINGS", "ignore:resource_tracker")
        self._stop_signal = loky.backend.get_context().Semaphore(0)
        arguments = (self._stop_signal, os.getpid())
        self._executor = loky.ProcessPoolExecutor(1, initializer=_prepare, initargs=arguments, env=_ENVIRONMENT)
        self._process = psutil.Process(self._executor.submit(os.getpid).result())
        self._modules, self._loaded_bytes = set(), self._memory()

    def _load_modules_of(self, job: Job[object]) -> None:
        """Libraries are part of the worker's own size, and count against no job's budget."""
        if modules := _modules_in((job.function, job.args)) - self._modules:
            before = self._memory()
            self._executor.submit(_import, modules).result()
            self._modules |= modules
            self._loaded_bytes += max(self._memory() - before, 0)

    def _watch(self, job: Job[object], future: Future[Answers], is_wanted: Callable[[], bool]) -> Answers:
        """Memory is watched from here, as only Linux could enforce a limit itself."""
        abandoned_at = None
        while not wait([future], _WATCH_EVERY).done:
            if self._growth() > self._job_bytes:
                self.stop()
                return _failed(job, _too_large(self._job_bytes))
            if abandoned_at is None and not is_wanted():
                abandoned_at = time.monotonic()
                self._stop_signal.release()
            if abandoned_at and time.monotonic() - abandoned_at > _GRACE:
                self.stop()
                return {}
        answers = future.result()
        if self._growth() > min(self._job_bytes // 4, IDLE_WORKER_BYTES):
            self.stop()  # only a new process gives the memory back
        return answers

    def _growth(self) -> int:
        """Bytes beyond the worker's size once loaded, or beyond what the limits set aside for that if it is more."""
        return self._memory() - max(self._loaded_bytes, IDLE_WORKER_BYTES)

    def _memory(self) -> int:
        """Bytes, without the files that the process has mapped where the system tells them apart."""
        assert self._process
        usage = self._process.memory_info()
        return usage.rss - getattr(usage, "shared", 0)


def _modules_in(value: object) -> set[str]:
    """The modules of the functions in nested tuples. A job's arguments may hold the function that does the work."""
    if isinstance(value, tuple):
        return {module for part in value for module in _modules_in(part)}
    return {value.__module__} if isinstance(value, FunctionType) else set()


def _failed(job: Job[object], failure: Failure) -> Answers:
    return {len(job.needs): pickle.dumps(failure)}


def _too_large(job_bytes: int) -> Failure:
    return Failure(
        f"This needs more than the {amount(job_bytes)} of memory that one job may use here. Try something smaller, "
        "or the commands jdcore separate and jdcore solve, which have no such budget."
    )


def _prepare(stop_signal: Any, server_pid: int) -> None:
    """The first thing that a new process does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server
    with suppress(psutil.Error):
        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS if sys.platform == "win32" else _NICENESS)
    stop_when(lambda: stop_signal.acquire(False))
    threading.Thread(target=_exit_with, args=(server_pid,), daemon=True).start()
    jdcore.diagonalize([[[2.0, 1.0], [1.0, 3.0]]])  # loads the compiler, which would otherwise look like a leak


def _exit_with(server_pid: int) -> None:
    with suppress(psutil.Error):  # the server may have ended while this process started
        server = psutil.Process(server_pid)
        while server.is_running() and server.status() != psutil.STATUS_ZOMBIE:
            time.sleep(1)
    os._exit(0)


def _import(modules: set[str]) -> None:
    for module in modules:
        import_module(module)


def _run(installed: list[plugins.Plugin], job: Job[object], known: Sequence[object]) -> Answers:
    for plugin in installed:
        plugins.install(plugin)
    return {place: pickle.dumps(result) for place, result in attempt(job, known).items()}
