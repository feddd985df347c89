"""Page runs take turns, and tell lesser work when they need the interpreter."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_TURN = 0.25  # seconds; after that the others go ahead, so that a slow run cannot hold up the room
_MEMORY = 2.0  # seconds over which the load is averaged
_CROWDED_LOAD = 0.15
_one_run = threading.Lock()
_taken_at = 0.0


class _Load:
    """A moving average of the time spent computing."""

    def __init__(self) -> None:
        self._share = 0.0
        self._at = time.monotonic()

    def add(self, seconds: float) -> None:
        self._share = self.now() + seconds / _MEMORY
        self._at = time.monotonic()

    def now(self) -> float:
        return self._share * math.exp((self._at - time.monotonic()) / _MEMORY)


class _ThisThread(threading.local):
    in_turn = False
    holds_lock = False


_load = _Load()
_thread = _ThisThread()


@contextmanager
def turn() -> Iterator[None]:
    """Let page runs go one at a time, since threads that share the interpreter all finish late."""
    if _thread.in_turn:
        yield
        return
    _thread.in_turn = True
    _take()
    started = time.thread_time()
    try:
        yield
    finally:
        _load.add(min(time.thread_time() - started, 0.1))  # one run that loads a library is no crowd
        _thread.in_turn = False
        _give_up()


@contextmanager
def step_aside() -> Iterator[None]:
    """Let other pages run while this one waits for something outside the interpreter."""
    _give_up()
    try:
        yield
    finally:
        if _thread.in_turn:
            _take()


@contextmanager
def spare_turn() -> Iterator[bool]:
    """A turn for work that can be left out, such as a preview. Yields False at once if pages need the server."""
    granted = not crowded() and _one_run.acquire(blocking=False)
    try:
        yield granted
    finally:
        if granted:
            _one_run.release()


def load() -> float:
    """The share of the last few seconds that page runs have computed for."""
    return _load.now()


def crowded() -> bool:
    """Whether page runs keep the server occupied."""
    return load() > _CROWDED_LOAD


def _take() -> None:
    """Wait for as long as the queue moves. If all gave up at once in a rush, the server would never catch up."""
    global _taken_at
    while not _one_run.acquire(timeout=_LONGEST_TURN):
        if time.monotonic() - _taken_at > _LONGEST_TURN:
            return
    _taken_at = time.monotonic()
    _thread.holds_lock = True


def _give_up() -> None:
    if _thread.holds_lock:
        _thread.holds_lock = False
        _one_run.release()
