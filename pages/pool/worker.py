"""A worker process: runs one job at a time for the pool, and exits when the server does."""

import os
import pickle
import queue
import sys
import threading
from typing import BinaryIO

from pages.pool.job import abandoned, attempt


def serve() -> None:
    # The pipes move off the standard streams, so that a stray print or read cannot disturb them.
    inbox = os.fdopen(os.dup(0), "rb")
    outbox = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    if sys.platform != "win32":
        os.nice(19)
    jobs: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(inbox, jobs), daemon=True).start()
    while True:
        pickle.dump(pickle.dumps(attempt(pickle.loads(jobs.get()))), outbox)
        outbox.flush()


def _listen(inbox: BinaryIO, jobs: "queue.SimpleQueue[bytes]") -> None:
    try:
        while True:
            if (job := pickle.load(inbox)) is None:
                abandoned.set()
            else:
                abandoned.clear()
                jobs.put(job)
    finally:
        os._exit(0)
