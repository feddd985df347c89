"""A worker process: runs one job at a time for the pool, and exits when the server does."""

import os
import pickle
import queue
import sys
import threading
import traceback
from typing import Any, BinaryIO, NamedTuple

_abandon = threading.Event()


class Abandoned(Exception):
    """Nobody is waiting for this job any more."""


class Failure(NamedTuple):
    """Stands in for the result of a job that raised."""

    message: str


def checkpoint(*_: Any) -> None:
    """Long jobs call this often, so that they can be abandoned. Outside a worker it does nothing."""
    if _abandon.is_set():
        raise Abandoned


def attempt(function: Any, args: tuple[Any, ...]) -> Any:
    """The job's result, a Failure, or None if it was abandoned."""
    try:
        return function(*args)
    except Abandoned:
        return None
    except ValueError as error:
        return Failure(str(error))
    except Exception as error:
        traceback.print_exc()
        return Failure(f"The computation stopped unexpectedly ({type(error).__name__}).")


def serve() -> None:
    # The pipes move off the standard streams, so that a stray print or read cannot disturb them.
    inbox, outbox = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    if sys.platform != "win32":
        os.nice(19)
    jobs: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(inbox, jobs), daemon=True).start()
    while True:
        pickle.dump(pickle.dumps(attempt(*pickle.loads(jobs.get()))), outbox)
        outbox.flush()


def _listen(inbox: BinaryIO, jobs: "queue.SimpleQueue[bytes]") -> None:
    try:
        while True:
            if (job := pickle.load(inbox)) is None:
                _abandon.set()
            else:
                _abandon.clear()
                jobs.put(job)
    finally:
        os._exit(0)
