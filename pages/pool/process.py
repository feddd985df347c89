"""The server's handle on one worker process."""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time
from pathlib import Path

from jdcore.algorithms import plugins
from pages.pool.job import Failure, Job

_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1")
# Seconds that an abandoned job may take to reach a checkpoint. A file reader has none.
_GRACE = 20.0


class WorkerProcess:
    """Started on first use, and again if it dies.

    The standard executors cannot abandon a running job, and `multiprocessing` would import the page script,
    which Streamlit installs as `__main__`.
    """

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._writing = threading.Lock()
        self._abandoned_at: float | None = None

    def run(self, job: Job[object]) -> bytes:
        """The pickled result of `attempt(job)`."""
        self._abandoned_at = None
        try:
            if self._process is None or self._process.poll() is not None:
                self._process = _start()
            with self._writing:
                self._send(pickle.dumps((list(plugins.INSTALLED.values()), job.function, job.args)))
            assert self._process.stdout
            return pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.PickleError):
            self.close()
            if self._abandoned_at:
                return pickle.dumps(None)
            return pickle.dumps(Failure("The computation stopped unexpectedly; it may have run out of memory."))

    def abandon(self) -> None:
        """Ask the running job to stop. It never blocks: while a job is being sent, the pool asks again."""
        self._abandoned_at = self._abandoned_at or time.monotonic()
        if time.monotonic() - self._abandoned_at > _GRACE and (process := self._process):
            process.kill()
        if self._writing.acquire(blocking=False):
            with contextlib.suppress(OSError):
                self._send(None)
            self._writing.release()

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            process.wait()

    def _send(self, message: bytes | None) -> None:
        if (process := self._process) and process.stdin:
            pickle.dump(message, process.stdin)
            process.stdin.flush()


def _start() -> "subprocess.Popen[bytes]":
    search_path = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
    return subprocess.Popen(
        [sys.executable, "-P", "-c", "from pages.pool.worker import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | _ONE_THREAD | {"PYTHONPATH": search_path},
        # Low priority keeps the pages quick; its own group keeps Ctrl+C for the server.
        creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0) | getattr(subprocess, "CREATE_NO_WINDOW", 0),
        process_group=None if sys.platform == "win32" else 0,
    )
