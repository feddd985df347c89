"""Page runs go one at a time, and their load tells lesser work when the room is full."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from pages.common.server import leases

_LONGEST_HOLD = 0.25  # seconds; after that the others go ahead, so that a slow run cannot hold up the room
_WINDOW = 2.0  # seconds over which the load is averaged
_CROWDED_LOAD = 0.15
_CROWDED_TABS = 5  # one visitor who holds down an arrow key makes as much load
_lock = threading.Lock()
_taken_at = 0.0


class _Load:
    """A moving average of the time spent computing."""

    def __init__(self) -> None:
        self._share = 0.0
        self._at = time.monotonic()

    def add(self, seconds: float) -> None:
        self._share = self.now() + seconds / _WINDOW
        self._at = time.monotonic()

    def now(self) -> float:
        return self._share * math.exp((self._at - time.monotonic()) / _WINDOW)


class _ThisThread(threading.local):
    in_page_run = False


_load = _Load()
_thread = _ThisThread()


@contextmanager
def page_lock() -> Iterator[None]:
    """Let page runs go one at a time, since threads that share the interpreter all finish late."""
    if _thread.in_page_run:
        yield
        return
    _thread.in_page_run = True
    is_held = _acquire()
    started = time.thread_time()
    try:
        yield
    finally:
        _load.add(min(time.thread_time() - started, 0.1))  # one run that loads a library is no crowd
        _thread.in_page_run = False
        if is_held:
            _lock.release()


def load() -> float:
    """The share of the last few seconds that page runs have computed for."""
    return _load.now()


def crowded() -> bool:
    """Whether page runs keep the server occupied."""
    return load() > _CROWDED_LOAD and leases.open_tabs() >= _CROWDED_TABS


def _acquire() -> bool:
    """Wait for as long as the queue moves. If all gave up at once in a rush, the server would never catch up."""
    global _taken_at
    while not _lock.acquire(timeout=_LONGEST_HOLD):
        if time.monotonic() - _taken_at > _LONGEST_HOLD:
            return False
    _taken_at = time.monotonic()
    return True
