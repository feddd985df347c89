"""A worker for the light jobs that a page waits for, so that in a full room they run on a second core."""

import threading
from collections.abc import Sequence

from pages.pool.job import Job
from pages.pool.worker import Answers, Worker

_LONGEST_WAIT = 2.0  # seconds; in a rush, a job run by the server itself would slow every page


class FastWorker:
    def __init__(self, job_bytes: int) -> None:
        self.worker = Worker(job_bytes, low_priority=False)
        self._free = threading.Lock()
        self._warm = False

    def run(self, job: Job[object], known: Sequence[object]) -> Answers:
        """As `Worker.run`, but with no answers if the caller would be quicker alone."""
        if not self._free.acquire(timeout=_LONGEST_WAIT if self._warm else 0):
            return {}
        if self._warm:
            return self._run_and_release(job, known)
        # Loading the solvers takes seconds, for which no page should wait.
        threading.Thread(target=self._run_and_release, args=(job, known), daemon=True).start()
        return {}

    def _run_and_release(self, job: Job[object], known: Sequence[object]) -> Answers:
        try:
            return self.worker.run(job, known)
        finally:
            self._warm = self.worker.is_started()
            self._free.release()
