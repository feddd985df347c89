"""A bounded pool that a whole class shares.

A visitor does not submit jobs; it says, again and again, which jobs it wants now. A job that nobody wants
any more is abandoned, so work stops when its visitor moves a slider or leaves.
"""

import pickle
import threading
import time
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from pages.pool.cache import ResultCache
from pages.pool.express import ExpressWorker
from pages.pool.job import Failure, Job, JobResult, T, attempt
from pages.pool.machine import JOB_BYTES
from pages.pool.process import WorkerProcess


class _Wish(NamedTuple):
    visitor: Hashable
    jobs: dict[Hashable, Job[object]]
    background: bool
    expires: float


class _Assignment(NamedTuple):
    visitor: Hashable
    worker: WorkerProcess


class _Mishap(NamedTuple):
    """A crash, remembered only for the visitor who met it, and only while that visitor goes on asking."""

    failure: Failure
    expires: float


class WorkPool:
    def __init__(
        self, workers: int, cache_bytes: int = 80_000_000, patience: float = 6.0, job_bytes: int = JOB_BYTES
    ) -> None:
        """`patience` is how long a visitor may stay silent before it counts as gone."""
        self._patience = patience
        self._cache = ResultCache(cache_bytes, self._is_wanted)
        self._wishes: dict[tuple[Hashable, str], _Wish] = {}
        self._running: dict[Hashable, _Assignment] = {}
        self._mishaps: dict[tuple[Hashable, Hashable], _Mishap] = {}
        self._last_served: dict[Hashable, float] = {}
        self._idle = [WorkerProcess(job_bytes) for _ in range(workers)]
        self._express = ExpressWorker(job_bytes)
        self._share = max(workers - 1, 1)  # one worker stays free for the next visitor
        self._lock = threading.Lock()
        self._changed = threading.Event()
        self._closed = False
        threading.Thread(target=self._dispatch, daemon=True).start()

    def compute(self, job: Job[T]) -> JobResult[T]:
        """Run a light job in this thread, or take its result from the cache."""
        (result,) = self.peek([job])
        if result is None:
            result = attempt(job)
            self._keep(job, result)
        return result

    def compute_elsewhere(self, jobs: Sequence[Job[T]]) -> None:
        """Wait while another process runs light jobs, if it can now. `compute` then finds them in the cache."""
        if results := self._express.run(jobs):
            for job, result in zip(jobs, results, strict=True):
                self._keep(job, result)

    def want(
        self, visitor: Hashable, purpose: str, jobs: Sequence[Job[T]], background: bool = False, next_poll: float = 0
    ) -> list[JobResult[T]]:
        """Replace what the visitor wants for this purpose. Returns each result, or None if it is not ready.

        The visitor will ask again in `next_poll` seconds, and counts as gone some time after that.
        """
        wanted: dict[Hashable, Job[object]] = {job.key: job for job in jobs}
        with self._lock:
            before = self._wishes.pop((visitor, purpose), None)
            wanted_before = before.jobs if before else {}
            if wanted:
                expires = time.monotonic() + next_poll + self._patience
                self._wishes[visitor, purpose] = _Wish(visitor, wanted, background, expires)
            if wanted.keys() != wanted_before.keys():
                self._changed.set()
            return [self._result(visitor, job) for job in jobs]

    def peek(self, jobs: Sequence[Job[T]], visitor: Hashable = None) -> list[JobResult[T]]:
        """The results that are ready, without asking for the others."""
        with self._lock:
            return [self._result(visitor, job) for job in jobs]

    def waiting(self, visitor: Hashable) -> bool:
        """Whether every worker is busy for other visitors."""
        with self._lock:
            return not self._idle and all(running.visitor != visitor for running in self._running.values())

    def visitors(self) -> int:
        with self._lock:
            return len({wish.visitor for wish in self._wishes.values()})

    def close(self) -> None:
        with self._lock:
            self._closed = True
            self._express.close()
            for worker in self._idle + [running.worker for running in self._running.values()]:
                worker.close()

    def _result(self, visitor: Hashable, job: Job[T]) -> JobResult[T]:
        result = self._cache.get(job)
        if result is None and (mishap := self._mishaps.get((visitor, job.key))):
            self._mishaps[visitor, job.key] = _Mishap(mishap.failure, time.monotonic() + self._patience)
            return mishap.failure
        return result

    def _keep(self, job: Job[T], result: JobResult[T]) -> None:
        size = len(pickle.dumps(result))
        with self._lock:
            self._store(job, result, size)

    def _store(self, job: Job[T], result: JobResult[T], pickled_bytes: int) -> None:
        if isinstance(result, Failure) and not result.lasting:
            for wish in self._wishes.values():
                if job.key in wish.jobs:
                    self._mishaps[wish.visitor, job.key] = _Mishap(result, time.monotonic() + self._patience)
        elif result is not None:
            self._cache.put(job, result, pickled_bytes)

    def _is_wanted(self, key: Hashable) -> bool:
        return any(key in wish.jobs for wish in self._wishes.values())

    def _is_wanted_by(self, visitor: Hashable, key: Hashable) -> bool:
        return any(wish.visitor == visitor and key in wish.jobs for wish in self._wishes.values())

    def _dispatch(self) -> None:
        while not self._closed:
            self._changed.wait(timeout=0.1 if self._running else 0.5)
            self._changed.clear()
            with self._lock:
                self._forget_the_departed()
                for running in self._running.values():
                    running.worker.enforce_budget()
                while self._idle and not self._closed and (turn := self._next_turn()):
                    self._start(*turn)

    def _forget_the_departed(self) -> None:
        now = time.monotonic()
        self._wishes = {who: wish for who, wish in self._wishes.items() if wish.expires > now}
        self._last_served = {visitor: self._last_served.get(visitor, 0) for visitor, _ in self._wishes}
        self._mishaps = {
            (visitor, key): mishap
            for (visitor, key), mishap in self._mishaps.items()
            if mishap.expires > now or self._is_wanted_by(visitor, key)
        }
        for key, running in self._running.items():
            if not self._is_wanted(key):
                running.worker.abandon()

    def _next_turn(self) -> tuple[Hashable, Job[object]] | None:
        """Foreground work first, then the visitor who has least running and has waited longest."""
        load = Counter(running.visitor for running in self._running.values())
        background_wishes = [wish for wish in self._wishes.values() if wish.background]
        in_background = [key for key in self._running if any(key in wish.jobs for wish in background_wishes)]

        def rank(wish: _Wish) -> tuple[bool, int, float]:
            return wish.background, load[wish.visitor], self._last_served[wish.visitor]

        for wish in sorted(self._wishes.values(), key=rank):
            if load[wish.visitor] >= self._share or (wish.background and len(in_background) >= self._share):
                continue
            for key, job in wish.jobs.items():
                if key not in self._cache and key not in self._running and (wish.visitor, key) not in self._mishaps:
                    return wish.visitor, job
        return None

    def _start(self, visitor: Hashable, job: Job[object]) -> None:
        worker = self._idle.pop()
        self._running[job.key] = _Assignment(visitor, worker)
        self._last_served[visitor] = time.monotonic()
        threading.Thread(target=self._run, args=(worker, job), daemon=True).start()

    def _run(self, worker: WorkerProcess, job: Job[object]) -> None:
        pickled = worker.run(job)
        result = pickle.loads(pickled)
        with self._lock:
            self._store(job, result, len(pickled))
            del self._running[job.key]
            self._idle.append(worker)
        self._changed.set()
