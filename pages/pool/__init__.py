"""A bounded pool that a whole class shares.

A visitor does not submit jobs; it says, again and again, which jobs it wants now. A job that nobody wants
any more is abandoned, so work stops when its visitor moves a slider or leaves.
"""

import pickle
import threading
import time
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

from pages.pool.process import WorkerProcess
from pages.pool.worker import Failure, attempt, checkpoint

__all__ = ["Failure", "Job", "WorkPool", "checkpoint"]


class Job(NamedTuple):
    """A module-level function and its arguments. It must not return None."""

    function: Callable[..., Any]
    args: tuple[Any, ...]
    name: Hashable = None
    """Stands for the arguments where they are not hashable. Put the visitor in it for private data."""

    @property
    def key(self) -> Hashable:
        return self.function, self.args if self.name is None else self.name


class _Wish(NamedTuple):
    jobs: dict[Hashable, Job]
    background: bool
    expires: float


class WorkPool:
    def __init__(self, workers: int, cache_bytes: int = 120_000_000, patience: float = 6.0) -> None:
        """`patience` is how long a visitor may stay silent before it counts as gone."""
        self._cache_bytes, self._patience = cache_bytes, patience
        self._results: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._stored_bytes = 0
        self._wishes: dict[tuple[Hashable, str], _Wish] = {}
        self._running: dict[Hashable, tuple[Hashable, WorkerProcess]] = {}
        self._served: dict[Hashable, float] = {}
        self._idle = [WorkerProcess() for _ in range(workers)]
        self._share = max(workers - 1, 1)  # one worker stays free for the next visitor
        self._lock = threading.Lock()
        self._changed = threading.Event()
        self._closed = False
        threading.Thread(target=self._dispatch, daemon=True).start()

    def compute(self, job: Job) -> Any:
        """Run a light job in this thread, or take its result from the cache."""
        with self._lock:
            result = self._cached(job.key)
        if result is None:
            result = attempt(job.function, job.args)
            size = len(pickle.dumps(result))
            with self._lock:
                self._store(job.key, result, size)
        return result

    def want(self, visitor: Hashable, purpose: str, jobs: Sequence[Job], background: bool = False) -> list[Any]:
        """Replace what the visitor wants for this purpose. Returns each result, or None if it is not ready."""
        with self._lock:
            wanted = {job.key: job for job in jobs}
            before = self._wishes.pop((visitor, purpose), None)
            if wanted:
                self._wishes[visitor, purpose] = _Wish(wanted, background, time.monotonic() + self._patience)
            if wanted.keys() != (before.jobs.keys() if before else set()):
                self._changed.set()
            return self._peek(jobs)

    def peek(self, jobs: Sequence[Job]) -> list[Any]:
        """The results that are ready, without asking for the others."""
        with self._lock:
            return self._peek(jobs)

    def waiting(self, visitor: Hashable) -> bool:
        """Whether every worker is busy for other visitors."""
        with self._lock:
            return not self._idle and all(owner != visitor for owner, _ in self._running.values())

    def visitors(self) -> int:
        with self._lock:
            return len({visitor for visitor, _ in self._wishes})

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._idle + [worker for _, worker in self._running.values()]:
                worker.close()

    def _peek(self, jobs: Sequence[Job]) -> list[Any]:
        return [self._cached(job.key) for job in jobs]

    def _cached(self, key: Hashable) -> Any:
        if key not in self._results:
            return None
        self._results.move_to_end(key)
        return self._results[key][0]

    def _is_wanted(self, key: Hashable) -> bool:
        return any(key in wish.jobs for wish in self._wishes.values())

    def _store(self, key: Hashable, result: Any, size: int) -> None:
        size = 2 * size + 2000  # small objects weigh more in memory than pickled
        self._stored_bytes += size - self._results.get(key, (None, 0))[1]
        self._results[key] = result, size
        for _ in range(len(self._results)):
            if self._stored_bytes <= self._cache_bytes:
                break
            oldest = next(iter(self._results))
            if self._is_wanted(oldest):  # dropping it would have it computed again at once
                self._results.move_to_end(oldest)
            else:
                self._stored_bytes -= self._results.pop(oldest)[1]

    def _dispatch(self) -> None:
        while not self._closed:
            self._changed.wait(timeout=0.5)
            self._changed.clear()
            with self._lock:
                now = time.monotonic()
                self._wishes = {who: wish for who, wish in self._wishes.items() if wish.expires > now}
                self._served = {visitor: self._served.get(visitor, 0) for visitor, _ in self._wishes}
                for key, (_, worker) in self._running.items():
                    if not self._is_wanted(key):
                        worker.abandon()
                while self._idle and not self._closed and (turn := self._next_turn()):
                    visitor, job = turn
                    worker = self._idle.pop()
                    self._running[job.key], self._served[visitor] = (visitor, worker), now
                    threading.Thread(target=self._run, args=(worker, job), daemon=True).start()

    def _next_turn(self) -> tuple[Hashable, Job] | None:
        """Foreground work first, then the visitor who has least running and has waited longest."""
        load = Counter(visitor for visitor, _ in self._running.values())
        behind = sum(
            any(wish.background and key in wish.jobs for wish in self._wishes.values()) for key in self._running
        )
        for (visitor, _), wish in sorted(
            self._wishes.items(),
            key=lambda item: (item[1].background, load[item[0][0]], self._served[item[0][0]]),
        ):
            if load[visitor] < self._share and not (wish.background and behind >= self._share):
                for key, job in wish.jobs.items():
                    if key not in self._results and key not in self._running:
                        return visitor, job
        return None

    def _run(self, worker: WorkerProcess, job: Job) -> None:
        pickled = worker.run(job.function, job.args)
        result = pickle.loads(pickled)
        with self._lock:
            if result is not None:
                self._store(job.key, result, len(pickled))
            del self._running[job.key]
            self._idle.append(worker)
        self._changed.set()
