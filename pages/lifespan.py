"""What the server does when it starts, while it runs and when it stops."""

import gc
import signal
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import streamlit as st

from pages.common.server import plotly_script, served_files, storage, uploads
from pages.pool import POOL

_TIDY_EVERY = 2.0  # seconds
_OPEN_FILES = 10_240  # the most that macOS grants


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    _stop_with_the_terminal()
    _allow_more_open_files()
    storage.share_with_workers()
    stopping = threading.Event()
    threading.Thread(target=_warm_up, daemon=True).start()
    threading.Thread(target=_keep_tidy, args=(stopping,), daemon=True).start()
    try:
        yield
    finally:
        stopping.set()
        POOL.close()
        storage.remove_own()


def _stop_with_the_terminal() -> None:
    """A closed terminal would end the process on the spot, with the uploads still on disk."""
    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
        return
    if signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:  # under nohup it is ignored, and stays so
        signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGTERM))


def _allow_more_open_files() -> None:
    """macOS starts a process with 256, and each arriving browser opens six connections."""
    if sys.platform == "win32":
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(_OPEN_FILES, hard)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def _keep_tidy(stopping: threading.Event) -> None:
    storage.remove_abandoned()
    while not stopping.wait(_TIDY_EVERY):
        uploads.tidy()
        served_files.tidy()


def _warm_up() -> None:
    """Load the first page's solvers while the browser is still loading the page."""
    try:
        from pages.common.plan import watch
        from pages.common.settings import Settings

        plotly_script.compressed()
        settings = Settings()
        for method in settings.algorithms:
            watch(settings.recipe, method, 1)
    finally:
        gc.freeze()  # later collections need not walk the libraries
        gc.set_threshold(20_000, 3, 3)  # a page run makes thousands of objects, nearly all gone by its end
        gc.enable()
