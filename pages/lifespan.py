"""What the server does when it starts and when it stops."""

import gc
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    threading.Thread(target=_warm_up, daemon=True).start()
    yield


def _warm_up() -> None:
    """Load the first page's solvers while the browser is still loading the page."""
    try:
        from pages.common.settings import Settings
        from pages.playground.runs import watch

        settings = Settings()
        for method in settings.algorithms:
            watch(settings.recipe, method, 1)
    finally:
        gc.freeze()  # later collections need not walk the libraries
        gc.enable()
