"""A worker for the light jobs that a page waits for, so that in a full room they run on a second core."""

import pickle
import threading
from collections.abc import Sequence

from pages.pool.job import Job, JobResult, T, attempt
from pages.pool.process import WorkerProcess

_LONGEST_WAIT = 2.0  # seconds; in a rush, a job run by the server itself would slow every page


class ExpressWorker:
    def __init__(self, job_bytes: int) -> None:
        self._worker = WorkerProcess(job_bytes, low_priority=False)
        self._free = threading.Lock()
        self._starting = threading.Lock()

    def run(self, jobs: Sequence[Job[T]]) -> list[JobResult[T]] | None:
        """The jobs' results, or None if the caller would be quicker alone."""
        if not self._worker.is_ready():
            if self._starting.acquire(blocking=False):
                threading.Thread(target=self._warm_up, args=(jobs,), daemon=True).start()
            return None
        if not self._free.acquire(timeout=_LONGEST_WAIT):
            return None
        try:
            results = pickle.loads(self._worker.run(Job(_attempt_all, (jobs,))))
        finally:
            self._free.release()
        return results if isinstance(results, list) else None

    def close(self) -> None:
        self._worker.close()

    def _warm_up(self, jobs: Sequence[Job[object]]) -> None:
        """Loading the solvers takes seconds, for which no page should wait."""
        try:
            with self._free:
                self._worker.run(Job(_attempt_all, (jobs,)))
        finally:
            self._starting.release()


def _attempt_all(jobs: Sequence[Job[T]]) -> list[JobResult[T]]:
    return [attempt(job) for job in jobs]
