"""Page runs take turns, and tell lesser work when they need the interpreter."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_WAIT = 0.25  # seconds; so that a slow run cannot hold up the room
_MEMORY = 2.0  # seconds over which the load is averaged
_BUSY_LOAD = 0.3
_one_run = threading.Lock()


class _Load:
    """The share of the last few seconds that page runs have computed for."""

    def __init__(self) -> None:
        self._share = 0.0
        self._at = time.monotonic()

    def add(self, seconds: float) -> None:
        self._share = self.now() + seconds / _MEMORY
        self._at = time.monotonic()

    def now(self) -> float:
        return self._share * math.exp((self._at - time.monotonic()) / _MEMORY)


_load = _Load()


@contextmanager
def turn() -> Iterator[None]:
    """Let page runs go one at a time, since threads that share the interpreter all finish late."""
    first = _one_run.acquire(timeout=_LONGEST_WAIT)
    started = time.thread_time()
    try:
        yield
    finally:
        _load.add(min(time.thread_time() - started, 0.1))  # one run that loads a library is no crowd
        if first:
            _one_run.release()


def busy() -> bool:
    """Whether a preview should give way: a page is running now, or pages keep the server occupied."""
    return _one_run.locked() or _load.now() > _BUSY_LOAD
