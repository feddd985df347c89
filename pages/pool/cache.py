"""Finished jobs' results, within a budget of memory."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any


class ResultCache:
    """Drops what was used longest ago, but nothing that is still wanted: that would be computed again at once."""

    def __init__(self, most_bytes: int, is_wanted: Callable[[Hashable], bool]) -> None:
        self._free_bytes = most_bytes
        self._is_wanted = is_wanted
        self._results: OrderedDict[Hashable, Any] = OrderedDict()
        self._sizes: dict[Hashable, int] = {}

    def __contains__(self, key: Hashable) -> bool:
        return key in self._results

    def get(self, key: Hashable) -> Any:
        self._results.move_to_end(key)
        return self._results[key]

    def clear(self) -> None:
        self._free_bytes += sum(self._sizes.values())
        self._results.clear()
        self._sizes.clear()

    def put(self, key: Hashable, result: object, pickled_bytes: int) -> None:
        size = 2 * pickled_bytes + 2000  # small objects weigh more in memory than pickled
        self._free_bytes -= size - self._sizes.get(key, 0)
        self._results[key], self._sizes[key] = result, size
        for _ in range(len(self._results)):
            if self._free_bytes >= 0:
                break
            oldest = next(iter(self._results))
            if self._is_wanted(oldest):
                self._results.move_to_end(oldest)
            else:
                del self._results[oldest]
                self._free_bytes += self._sizes.pop(oldest)
