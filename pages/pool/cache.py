"""Finished jobs' results, within a budget of memory."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import NamedTuple, cast

from pages.pool.job import Job, JobResult, T


class _Entry(NamedTuple):
    result: object
    size: int


class ResultCache:
    """Drops what was used longest ago, but nothing that is still wanted: that would be computed again at once."""

    def __init__(self, most_bytes: int, is_wanted: Callable[[Hashable], bool]) -> None:
        self._most_bytes = most_bytes
        self._is_wanted = is_wanted
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._bytes = 0

    def __contains__(self, key: Hashable) -> bool:
        return key in self._entries

    def get(self, job: Job[T]) -> JobResult[T]:
        if job.key not in self._entries:
            return None
        self._entries.move_to_end(job.key)
        return cast("JobResult[T]", self._entries[job.key].result)

    def put(self, job: Job[T], result: JobResult[T], pickled_bytes: int) -> None:
        self._drop(job.key)
        entry = _Entry(result, 2 * pickled_bytes + 2000)  # small objects weigh more in memory than pickled
        self._entries[job.key] = entry
        self._bytes += entry.size
        for _ in range(len(self._entries)):
            if self._bytes <= self._most_bytes:
                break
            oldest = next(iter(self._entries))
            if self._is_wanted(oldest):
                self._entries.move_to_end(oldest)
            else:
                self._drop(oldest)

    def _drop(self, key: Hashable) -> None:
        if key in self._entries:
            self._bytes -= self._entries.pop(key).size
