"""Our routes and middleware on a real server on loopback, since the faults lie in how clients stall and leave."""

import socket
import threading
import time
from contextlib import ExitStack

import pytest
import uvicorn

from pages.common.server import leases, storage


@pytest.fixture
def lease(monkeypatch, tmp_path):
    """The running page's lease. The server's folder is `tmp_path`."""
    page = leases.Lease()
    monkeypatch.setattr(leases, "current", lambda: page)
    monkeypatch.setattr(leases, "visitor", lambda: "visitor")
    monkeypatch.setattr(storage, "_folder", tmp_path)
    return page


@pytest.fixture
def serve():
    """serve(app) returns its (host, port)."""

    def start(app):
        listener = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
        server = uvicorn.Server(uvicorn.Config(app, lifespan="off", log_level="error", timeout_graceful_shutdown=1))
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        stack.callback(thread.join)
        stack.callback(setattr, server, "should_exit", True)
        return listener.getsockname()

    with ExitStack() as stack:
        yield start


@pytest.fixture
def eventually():
    def wait(check):
        deadline = time.monotonic() + 90
        while not check():
            assert time.monotonic() < deadline
            time.sleep(0.01)

    return wait
