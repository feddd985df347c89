"""One worker process. Loky starts it and carries jobs to it; this adds a memory budget and abandoning a job."""

import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any

import psutil
from joblib.externals import loky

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


class Worker:
    """Started on first use. Each has an executor of its own, since killing a process breaks its whole executor."""

    def __init__(self, job_bytes: int, low_priority: bool = True) -> None:
        self._job_bytes = job_bytes
        self._low_priority = low_priority
        self._executor: Any = None
        self._process: psutil.Process | None = None

    def run(self, job: Job[object], is_wanted: Callable[[], bool] = lambda: True) -> bytes:
        """The pickled result of `attempt(job)`. If the process dies, a new one tries once more."""
        for _ in range(2):
            try:
                if self._process is None:
                    self._start()
                self._stop_signal.acquire(False)  # the last job may have ended without taking it
                future = self._executor.submit(_run, list(plugins.INSTALLED.values()), job.function, job.args)
                return self._watch(future, is_wanted)
            except Exception:  # however it went wrong, the pool must get its worker back
                self.stop()
                if not is_wanted():
                    return pickle.dumps(None)
        return pickle.dumps(Failure.mishap("it may have run out of memory"))

    def is_started(self) -> bool:
        return self._process is not None

    def stop(self) -> None:
        executor, self._executor, self._process = self._executor, None, None
        if executor:
            executor.shutdown(kill_workers=True)

    def _start(self) -> None:
        # Loky's helper process cleans up after a server that a signal has ended, and need not say so.
        os.environ.setdefault("PYTHONWARNINGS", "ignore:resource_tracker")
        self._stop_signal = loky.backend.get_context().Semaphore(0)
        arguments = (self._stop_signal, os.getpid(), self._low_priority)
        self._executor = loky.ProcessPoolExecutor(1, initializer=_prepare, initargs=arguments, env=_ENVIRONMENT)
        self._process = psutil.Process(self._executor.submit(os.getpid).result())

    def _watch(self, future: Future[bytes], is_wanted: Callable[[], bool]) -> bytes:
        """Memory is watched from here, as only Linux could enforce a limit itself."""
        abandoned_at = None
        while not wait([future], _WATCH_EVERY).done:
            if self._memory() > IDLE_WORKER_BYTES + self._job_bytes:
                self.stop()
                return pickle.dumps(_too_large(self._job_bytes))
            if abandoned_at is None and not is_wanted():
                abandoned_at = time.monotonic()
                self._stop_signal.release()
            if abandoned_at and time.monotonic() - abandoned_at > _GRACE:
                self.stop()
                return pickle.dumps(None)
        result = future.result()
        if self._memory() > IDLE_WORKER_BYTES + min(self._job_bytes // 4, IDLE_WORKER_BYTES):
            self.stop()  # only a new process gives the memory back
        return result

    def _memory(self) -> int:
        """Bytes, without the files that the process has mapped where the system tells them apart."""
        assert self._process
        usage = self._process.memory_info()
        return usage.rss - getattr(usage, "shared", 0)


def _too_large(job_bytes: int) -> Failure:
    return Failure(
        f"This needs more than the {amount(job_bytes)} of memory that one job may use here. Try something smaller, "
        "or the commands jdcore separate and jdcore solve, which have no such budget."
    )


def _prepare(stop_signal: Any, server_pid: int, low_priority: bool) -> None:
    """The first thing that a new process does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server
    if low_priority:
        with suppress(psutil.Error):
            psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS if sys.platform == "win32" else _NICENESS)
    stop_when(lambda: stop_signal.acquire(False))
    threading.Thread(target=_exit_with, args=(server_pid,), daemon=True).start()
    import jdcore.kernels  # noqa: F401  (loaded later, loky would take its size for a leak)


def _exit_with(server_pid: int) -> None:
    with suppress(psutil.Error):  # the server may have ended while this process started
        server = psutil.Process(server_pid)
        while server.is_running() and server.status() != psutil.STATUS_ZOMBIE:
            time.sleep(1)
    os._exit(0)


def _run(installed: list[plugins.Plugin], function: Callable[..., object], args: tuple[object, ...]) -> bytes:
    for plugin in installed:
        plugins.install(plugin)
    return pickle.dumps(attempt(Job(function, args)))
