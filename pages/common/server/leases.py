"""How long the server keeps things for a page: while the page shows them, and a little longer.

Streamlit tells nobody when a visitor has left for good, so a middleware watches each tab's WebSocket.
"""

import math
import threading
import time
import uuid
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import streamlit as st
from starlette.types import ASGIApp, Message, Receive, Scope, Send

T = TypeVar("T")

GRACE = 60
"""Seconds that things outlast the run that showed them, or a dropped connection."""
_HEADER = "x-jdcore-tab"
_GOING_AWAY = 1001  # how a browser closes the WebSocket of a tab that is closed or leaves the site


@dataclass(eq=False)
class Lease:
    """Keeps values in their stores until it ends. Each run of a page has one."""

    left: threading.Event = field(default_factory=threading.Event)
    """Set when the tab is closed. All of a tab's leases share it."""
    ends: float = math.inf

    def end_soon(self) -> None:
        self.ends = min(self.ends, time.monotonic() + GRACE)

    def holds(self) -> bool:
        return not self.left.is_set() and time.monotonic() < self.ends


_latest: dict[str, Lease] = {}
"""The lease of each connected tab's latest run."""
_tabs_lock = threading.Lock()


class WatchTabs:
    """Middleware that names each WebSocket in a header, where the page can read it, and sees how it closes."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            return await self._app(scope, receive, send)
        tab = uuid.uuid4().hex
        first = _latest[tab] = Lease()

        async def watch() -> Message:
            message = await receive()
            if message["type"] == "websocket.disconnect" and message.get("code") == _GOING_AWAY:
                first.left.set()
            return message

        try:
            await self._app({**scope, "headers": [*scope["headers"], (_HEADER.encode(), tab.encode())]}, watch, send)
        finally:
            with _tabs_lock:
                _latest.pop(tab).end_soon()


def open_tabs() -> int:
    return len(_latest)


def visitor() -> str:
    """A name for this browser tab that no other has. It lasts through a short loss of the connection."""
    return st.session_state.setdefault("visitor", uuid.uuid4().hex)


def renew() -> None:
    """Begin a run of the page. What the last run held goes soon, unless this one holds it too."""
    tab = st.context.headers.get(_HEADER, "")
    with _tabs_lock:
        if before := _latest.get(tab):
            before.end_soon()
            lease = _latest[tab] = Lease(before.left)
        else:  # the tab has gone meanwhile
            lease = Lease()
            lease.end_soon()
    st.session_state["lease"] = lease


def current() -> Lease:
    """The lease of the page that is running."""
    if "lease" not in st.session_state:
        renew()
    return st.session_state["lease"]


class ExpiringStore(Generic[T]):
    """Values by name, each kept while a lease holds it. `discard` frees what a value has on disk."""

    def __init__(self, discard: Callable[[T], object] = lambda _: None) -> None:
        self._discard = discard
        self._values: dict[Hashable, T] = {}
        self._leases: dict[Hashable, set[Lease]] = {}
        self._lock = threading.Lock()

    def put(self, name: Hashable, value: T, lease: Lease, replace: bool = True) -> T:
        """Returns the value that the name has now."""
        with self._lock:
            if replace or name not in self._values:
                self._values[name] = value
            self._leases.setdefault(name, set()).add(lease)
            return self._values[name]

    def hold(self, name: Hashable, lease: Lease) -> T | None:
        """Keep a value for this lease too, if it is there."""
        with self._lock:
            if name in self._values:
                self._leases[name].add(lease)
            return self._values.get(name)

    def get(self, name: Hashable) -> T | None:
        return self._values.get(name)

    def values(self) -> list[T]:
        with self._lock:
            return list(self._values.values())

    def release(self, name: Hashable) -> None:
        """Let a value go at the next tidying, whoever holds it."""
        with self._lock:
            self._leases.get(name, set()).clear()

    def tidy(self) -> None:
        with self._lock:
            self._leases = {name: set(filter(Lease.holds, leases)) for name, leases in self._leases.items()}
            unheld = [name for name, leases in self._leases.items() if not leases]
            gone = [self._values.pop(name) for name in unheld]
            for name in unheld:
                del self._leases[name]
        for value in gone:
            self._discard(value)
