"""The pool's policy: who goes next, what is abandoned and what is cached.

A page does not submit jobs; it says, again and again, which jobs it wants now. A job that nobody wants
any more is abandoned, so work stops when its visitor moves a slider or leaves.
"""

import math
import pickle
import threading
import time
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pages.pool.cache import ResultCache
from pages.pool.job import Failure, Job, JobResult, T, attempt, is_mishap
from pages.pool.worker import Worker

_TIME_SLICE = 10.0  # seconds


@dataclass
class _Request:
    """What one visitor wants for one purpose."""

    visitor: Hashable
    jobs: dict[Hashable, Job[object]] = field(default_factory=dict)
    expires: float = math.inf
    background: bool = False
    crashes: dict[Hashable, Failure] = field(default_factory=dict)
    """A crash is not cached, so that others try again. It is kept only for those who met it."""
    future: Future[Any] | None = None
    time_slice: float = field(default_factory=lambda: _TIME_SLICE)


class _Running(NamedTuple):
    request: _Request
    started: float


class WorkPool:
    def __init__(self, workers: int, cache_bytes: int, job_bytes: int, patience: float = 6.0) -> None:
        """`patience` is how long a visitor may stay silent before it counts as gone."""
        self._patience = patience
        self._cache = ResultCache(cache_bytes, self._is_wanted)
        self._requests: dict[tuple[Hashable, Hashable], _Request] = {}
        self._running: dict[Hashable, _Running] = {}
        self._last_served: dict[Hashable, float] = {}
        self._workers = [Worker(job_bytes) for _ in range(workers)]
        self._idle = list(self._workers)
        self._share = max(workers - 1, 1)  # one worker stays free for the next visitor
        self._lock = threading.RLock()
        self._closed = False

    def compute(self, job: Job[T]) -> JobResult[T]:
        """Run a light job in this thread, or take its result from the cache."""
        *known, result = self.peek([*job.needs, job])
        if result is not None:
            return result
        new: dict[int, Any] = attempt(job, known)
        for place, each in new.items():
            self._store((*job.needs, job)[place], each, len(pickle.dumps(each)))
        return new[len(known)]

    def want(
        self, visitor: Hashable, purpose: str, jobs: Sequence[Job[T]], background: bool = False, next_poll: float = 0
    ) -> list[JobResult[T]]:
        """Replace what the visitor wants for this purpose. Returns each result, or None if it is not ready.

        The visitor will ask again in `next_poll` seconds, and counts as gone some time after that.
        """
        with self._lock:
            request = self._requests.setdefault((visitor, purpose), _Request(visitor))
            request.jobs = {job.key: job for job in jobs}
            request.crashes = {key: crash for key, crash in request.crashes.items() if key in request.jobs}
            request.expires = time.monotonic() + next_poll + self._patience
            request.background = background
            if not jobs:
                del self._requests[visitor, purpose]
            results = self.peek(jobs, visitor)
            if any(result is None for result in results):
                self._dispatch()
            return results

    def submit(self, visitor: Hashable, job: Job[T]) -> Future[JobResult[T]]:
        """For a caller that does not poll. The job is wanted until the future is done or cancelled."""
        future: Future[JobResult[T]] = Future()

        def withdraw(_: object) -> None:
            with self._lock:
                self._requests.pop((visitor, future), None)

        with self._lock:
            if job.key in self._cache:
                future.set_result(self._cache.get(job.key))
            else:
                self._requests[visitor, future] = _Request(visitor, {job.key: job}, future=future)
                future.add_done_callback(withdraw)
                self._dispatch()
        return future

    def peek(self, jobs: Sequence[Job[T]], visitor: Hashable = None) -> list[JobResult[T]]:
        """The results that are ready, without asking for the others."""
        with self._lock:
            own = [request for request in self._requests.values() if request.crashes and request.visitor == visitor]
            crashes = {key: crash for request in own for key, crash in request.crashes.items()}
            return [self._cache.get(job.key) if job.key in self._cache else crashes.get(job.key) for job in jobs]

    def waiting(self, visitor: Hashable) -> bool:
        """Whether every worker is busy for other visitors."""
        with self._lock:
            return not self._idle and all(running.request.visitor != visitor for running in self._running.values())

    def visitors(self) -> int:
        with self._lock:
            return len({request.visitor for request in self._live_requests()})

    def clear_cache(self) -> None:
        with self._lock:
            self._cache.clear()

    def close(self) -> None:
        self._closed = True
        for worker in self._workers:
            worker.stop()

    def _store(self, job: Job[T], result: Any, pickled_bytes: int) -> None:
        key = job.key
        with self._lock:
            if not is_mishap(result):
                self._cache.put(key, result, pickled_bytes)
            for request in [request for request in self._requests.values() if key in request.jobs]:
                if request.future:
                    with suppress(InvalidStateError):  # cancelled this moment
                        request.future.set_result(result)
                elif is_mishap(result):
                    request.crashes[key] = result

    def _live_requests(self) -> list[_Request]:
        now = time.monotonic()
        return [request for request in self._requests.values() if request.expires > now]

    def _is_wanted(self, key: Hashable) -> bool:
        return any(key in request.jobs for request in self._live_requests())

    def _queue(self) -> Iterator[tuple[_Request, Job[object]]]:
        """The jobs that may start: foreground first, then for the visitor with least running who has waited longest."""
        load = Counter(running.request.visitor for running in self._running.values())
        in_background = sum(running.request.background for running in self._running.values())

        def rank(request: _Request) -> tuple[bool, int, float]:
            return request.background, load[request.visitor], self._last_served.get(request.visitor, 0)

        for request in sorted(self._live_requests(), key=rank):
            if load[request.visitor] < self._share and not (request.background and in_background >= self._share):
                for key, job in request.jobs.items():
                    if key not in self._cache and key not in self._running and key not in request.crashes:
                        yield request, job

    def _dispatch(self) -> None:
        now = time.monotonic()
        self._requests = {who: request for who, request in self._requests.items() if request.expires > now}
        self._last_served = {visitor: self._last_served.get(visitor, 0) for visitor, _ in self._requests}
        while self._idle and not self._closed and (first := next(self._queue(), None)):
            request, job = first
            self._running[job.key] = _Running(request, now)
            self._last_served[request.visitor] = now
            threading.Thread(target=self._run, args=(self._idle.pop(), job), daemon=True).start()

    def _may_go_on(self, key: Hashable) -> bool:
        """A lone worker cannot be kept free, so a long job gives way, and then starts again with twice the time."""
        with self._lock:
            request, started = self._running[key]
            overdue = len(self._workers) == 1 and time.monotonic() - started > request.time_slice
            if overdue and any(not other.background for other, _ in self._queue()):
                request.time_slice *= 2
                return False
            return not self._closed and self._is_wanted(key)

    def _run(self, worker: Worker, job: Job[object]) -> None:
        for place, pickled in worker.run(job, self.peek(job.needs), lambda: self._may_go_on(job.key)).items():
            self._store((*job.needs, job)[place], pickle.loads(pickled), len(pickled))
        with self._lock:
            del self._running[job.key]
            self._idle.append(worker)
            self._dispatch()
