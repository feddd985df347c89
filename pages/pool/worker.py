"""A worker process: runs one job at a time for the pool, and exits when the server does."""

import os
import pickle
import queue
import threading
from collections.abc import Callable
from typing import BinaryIO

from jdcore.algorithms.plugins import Plugin, install
from pages.pool.job import Job, T, abandoned, attempt


def serve() -> None:
    # The pipes move off the standard streams, so that a stray print or read cannot disturb them.
    inbox = os.fdopen(os.dup(0), "rb")
    outbox = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    jobs: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(inbox, jobs), daemon=True).start()
    while True:
        job = Job(_with_plugins, pickle.loads(jobs.get()))
        pickle.dump(pickle.dumps(attempt(job)), outbox)
        outbox.flush()


def _with_plugins(plugins: list[Plugin], function: Callable[..., T], args: tuple[object, ...]) -> T:
    for plugin in plugins:
        install(plugin)
    return function(*args)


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
