"""Routes that wait for a job, and the downloads that are built on them."""

import gzip
import json
import os
import threading
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from unittest.mock import Mock

import pytest
from starlette.applications import Starlette

from pages.common.server import job_routes, served_files
from pages.pool import Job, WorkPool

JOBS = {
    "pid": Job(os.getpid, (), light=True),
    "heavy pid": Job(os.getpid, (), name="heavy"),
    "bad": Job(int, ("x",), light=True),
    "nothing": None,
}


@pytest.fixture(scope="module")
def pool():
    with closing(WorkPool(workers=2, cache_bytes=10**6, job_bytes=10**9)) as pool:
        yield pool


@pytest.fixture
def ask(serve, pool, lease, monkeypatch):
    """ask(path) sends a request, and returns its connection."""
    monkeypatch.setattr(job_routes, "POOL", pool)
    monkeypatch.setattr(job_routes, "LIMITS", job_routes.LIMITS._replace(workers=2))
    route = job_routes.json_route("/job", lambda query: JOBS[query["name"]] if int(query.get("n", 1)) else None)
    address = serve(Starlette(routes=[route, *served_files.ROUTES]))

    def send(path, **headers):
        connection = stack.enter_context(closing(HTTPConnection(*address, timeout=90)))
        connection.request("GET", path.replace(" ", "+"), headers=headers)
        return connection

    with ExitStack() as stack:
        yield send


@pytest.fixture
def offer(monkeypatch):
    """offer(content) returns the address behind its button."""
    addresses = []
    monkeypatch.setattr(served_files.st, "link_button", lambda _, address, **__: addresses.append(f"/{address}"))
    return lambda content: served_files.download("Save", content, "sources.csv") or addresses[-1]


def gated(tally, gate):
    """A job that notes each start in the file `tally`, and returns only once the file `gate` exists."""
    code = f"""import os, time, pages.pool
open({str(tally)!r}, "a").write(".")
while not os.path.exists({str(gate)!r}):
    pages.pool.checkpoint(time.sleep(0.01))"""
    return Job(eval, (f"exec({code!r}) or '1,2'",))


def test_a_light_job_runs_in_the_server_and_a_heavy_one_in_a_worker(ask):
    assert json.load(ask("/job?name=pid").getresponse()) == os.getpid()
    packed = ask("/job?name=heavy pid", **{"Accept-Encoding": "gzip"}).getresponse().read()
    assert json.loads(gzip.decompress(packed)) != os.getpid()


def test_a_full_room_is_served_by_the_workers_and_from_the_cache(ask, monkeypatch):
    ask("/job?name=pid").getresponse()
    monkeypatch.setattr(job_routes, "crowded", lambda: True)
    monkeypatch.setitem(JOBS, "new", Job(os.getpid, (), name="new", light=True))
    assert json.load(ask("/job?name=pid").getresponse()) == os.getpid()
    assert json.load(ask("/job?name=new").getresponse()) != os.getpid()


@pytest.mark.parametrize(("query", "status"), [("pid&n=x", 400), ("unknown", 404), ("nothing", 204), ("bad", 422)])
def test_what_cannot_be_computed_has_its_status(ask, query, status):
    assert ask(f"/job?name={query}").getresponse().status == status


def test_eighty_requests_for_one_file_share_one_job_and_hold_no_thread(ask, offer, eventually, tmp_path):
    address = offer(gated(tmp_path / "tally", tmp_path / "gate"))
    threads = threading.active_count()
    connections = [ask(address) for _ in range(80)]
    eventually(lambda: job_routes._waiting["visitor"] == 80)
    assert threading.active_count() < threads + 10
    assert ask("/job?name=pid").getresponse().status == 200
    (tmp_path / "gate").touch()
    assert {connection.getresponse().read() for connection in connections} == {b"1,2"}
    assert (tmp_path / "tally").read_text() == "."


def test_a_download_is_dropped_when_its_clients_leave(ask, offer, pool, eventually, tmp_path):
    connections = [ask(offer(gated(tmp_path / "tally", tmp_path / "gate"))) for _ in range(3)]
    eventually((tmp_path / "tally").exists)
    for connection in connections:
        connection.close()
    eventually(lambda: not pool._running and not job_routes._waiting)


def test_beyond_a_limit_requests_are_put_off(ask, offer, eventually, monkeypatch, tmp_path):
    monkeypatch.setattr(job_routes, "_MOST_WAITING", 1)
    address = offer(gated(tmp_path / "tally", tmp_path / "gate"))
    ask(address)
    eventually(lambda: job_routes._waiting["visitor"])
    assert ask(address).getresponse().status == 503


def test_a_download_that_fails_says_why_and_is_tried_again(ask, offer):
    address = offer(Mock(side_effect=[ValueError("There is no room."), "4,5"]))
    assert ask(address).getresponse().read() == b"sources.csv could not be made. There is no room."
    assert ask(address).getresponse().read() == b"4,5"


def test_a_crowd_at_one_address_has_a_wider_limit(ask, eventually, monkeypatch, tmp_path):
    monkeypatch.setattr(job_routes, "_MOST_WAITING", 1)
    monkeypatch.setattr(job_routes, "_MOST_AT_AN_ADDRESS", 3)
    monkeypatch.setitem(JOBS, "gated", gated(tmp_path / "tally", tmp_path / "gate"))
    eventually(lambda: not job_routes._waiting)
    for tab in "abc":
        ask("/job?name=gated", **{"X-Jdcore-Tab": tab})
    eventually(lambda: job_routes._waiting["127.0.0.1"] == 3)
    assert ask("/job?name=gated", **{"X-Jdcore-Tab": "d"}).getresponse().status == 503


def test_a_classmate_at_the_same_address_gets_the_free_worker(ask, eventually, monkeypatch, tmp_path):
    monkeypatch.setitem(JOBS, "gated", gated(tmp_path / "tally", tmp_path / "gate"))
    monkeypatch.setitem(JOBS, "card", Job(abs, (-7,)))
    ask("/job?name=gated", **{"X-Jdcore-Tab": "heavy"})
    eventually((tmp_path / "tally").exists)
    assert json.load(ask("/job?name=card", **{"X-Jdcore-Tab": "classmate"}).getresponse()) == 7
