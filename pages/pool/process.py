"""The server's handle on one worker process."""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time
from pathlib import Path

import psutil

from jdcore.algorithms import plugins
from pages.pool.job import Failure, Job

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
# Seconds that an abandoned job may take to reach a checkpoint. A file reader has none.
_GRACE = 20.0
# A worker that a job leaves larger than this is replaced, which returns the memory to the system.
_LARGEST_IDLE_BYTES = 400_000_000


class WorkerProcess:
    """Started on first use, and again if it dies.

    The standard executors cannot abandon a running job, and `multiprocessing` would import the page script,
    which Streamlit installs as `__main__`.
    """

    def __init__(self, job_bytes: int, low_priority: bool = True) -> None:
        self._job_bytes = job_bytes
        self._low_priority = low_priority
        self._has_answered = False
        self._process: subprocess.Popen[bytes] | None = None
        self._writing = threading.Lock()
        self._abandoned_at: float | None = None
        self._idle_bytes = 0
        self._over_budget = False
        self._retired = False

    def run(self, job: Job[object]) -> bytes:
        """The pickled result of `attempt(job)`. If the process dies, a new one tries once more."""
        self._abandoned_at = None
        self._over_budget = False
        for _ in range(2):
            try:
                return self._exchange(job)
            except (OSError, EOFError, pickle.PickleError):
                self._stop()
            if self._abandoned_at or self._retired:
                return pickle.dumps(None)
            if self._over_budget:
                return pickle.dumps(_too_large(self._job_bytes))
        return pickle.dumps(Failure.mishap("it may have run out of memory"))

    def is_ready(self) -> bool:
        """Whether the process is alive, and has loaded its libraries."""
        process = self._process
        return self._has_answered and process is not None and process.poll() is None

    def abandon(self) -> None:
        """Ask the running job to stop. It never blocks: while a job is being sent, the pool asks again."""
        self._abandoned_at = self._abandoned_at or time.monotonic()
        if time.monotonic() - self._abandoned_at > _GRACE and (process := self._process):
            process.kill()
        if self._writing.acquire(blocking=False):
            with contextlib.suppress(OSError):
                self._send(None)
            self._writing.release()

    def enforce_budget(self) -> None:
        """Stop a job that has outgrown its memory. The pool watches, as only Linux could set such a limit itself."""
        if (process := self._process) and self._own_bytes() - self._idle_bytes > self._job_bytes:
            self._over_budget = True
            process.kill()

    def close(self) -> None:
        self._retired = True
        self._stop()

    def _exchange(self, job: Job[object]) -> bytes:
        process = self._process
        if process is None or process.poll() is not None:
            self._idle_bytes = 0
            self._has_answered = False
            process = self._process = _start(self._low_priority)
        with self._writing:
            self._send(pickle.dumps((list(plugins.INSTALLED.values()), job.function, job.args)))
        assert process.stdout
        result = pickle.load(process.stdout)
        self._has_answered = True
        self._idle_bytes = self._own_bytes()
        if self._idle_bytes > _LARGEST_IDLE_BYTES:
            self._stop()
        return result

    def _own_bytes(self) -> int:
        """The process's memory, without the files that it has mapped where the system tells them apart."""
        if (process := self._process) is None:
            return 0
        try:
            family = [psutil.Process(process.pid)]
            if sys.platform == "win32":  # a virtual environment's python.exe only launches the real one
                family += family[0].children()
            usages = [member.memory_info() for member in family]
        except psutil.Error:
            return 0
        return sum(usage.rss - getattr(usage, "shared", 0) for usage in usages)

    def _stop(self) -> None:
        process = self._process
        self._process = None
        if process:
            process.kill()
            process.wait()

    def _send(self, message: bytes | None) -> None:
        if (process := self._process) and process.stdin:
            pickle.dump(message, process.stdin)
            process.stdin.flush()


def _too_large(job_bytes: int) -> Failure:
    return Failure(
        f"This needs more than the {job_bytes / 1e9:g} GB of memory that one job may use here. Try something smaller, "
        "or the commands jdcore separate and jdcore solve, which have no such budget."
    )


def _start(low_priority: bool) -> "subprocess.Popen[bytes]":
    search_path = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
    priority = getattr(subprocess, "IDLE_PRIORITY_CLASS", 0) if low_priority else 0
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", "from pages.pool.worker import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | _ONE_THREAD | {"PYTHONPATH": search_path},
        # A console or a group of its own keeps Ctrl+C for the server.
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0) | priority,
        process_group=None if sys.platform == "win32" else 0,
    )
    if low_priority and sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, process.pid, 19)
    return process
