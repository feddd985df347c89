"""Page runs take turns."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_ONE_RUN = threading.Lock()


@contextmanager
def turn() -> Iterator[None]:
    """Let page runs go one at a time, since threads that share the interpreter all finish late.

    The wait is short, so that a slow run cannot hold up the room.
    """
    first = _ONE_RUN.acquire(timeout=0.25)
    try:
        yield
    finally:
        if first:
            _ONE_RUN.release()
