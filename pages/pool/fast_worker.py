"""A worker for the light jobs that a page waits for, so that in a full room they run on a second core."""

import pickle
import threading
from collections.abc import Sequence

from pages.pool.job import Job, JobResult, T
from pages.pool.worker import Worker

_LONGEST_WAIT = 2.0  # seconds; in a rush, a job run by the server itself would slow every page


class FastWorker:
    def __init__(self, job_bytes: int) -> None:
        self.worker = Worker(job_bytes, low_priority=False)
        self._free = threading.Lock()
        self._warm = False

    def run(self, jobs: Sequence[Job[T]]) -> list[JobResult[T]] | None:
        """The jobs' results, or None if the caller would be quicker alone."""
        if not self._free.acquire(timeout=_LONGEST_WAIT if self._warm else 0):
            return None
        if self._warm:
            return self._run_and_release(jobs)
        # Loading the solvers takes seconds, for which no page should wait.
        threading.Thread(target=self._run_and_release, args=(jobs,), daemon=True).start()
        return None

    def _run_and_release(self, jobs: Sequence[Job[T]]) -> list[JobResult[T]] | None:
        try:
            results = pickle.loads(self.worker.run(Job(_compute_all, (jobs,))))
            self._warm = self.worker.is_started()
        finally:
            self._free.release()
        return results if isinstance(results, list) else None


def _compute_all(jobs: Sequence[Job[T]]) -> list[JobResult[T]]:
    """A drawing finds the runs before it in this process's cache. Only the server has the memory to keep them."""
    from pages.pool import POOL

    results = [POOL.compute(job) for job in jobs]
    POOL.clear_cache()
    return results
