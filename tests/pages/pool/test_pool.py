"""The shared pool, with real worker processes. The waits are generous limits, not timings."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from pages.common.plan import repeat
from pages.common.settings import Settings
from pages.pool import Failure, Job, WorkPool, work_pool, worker


def endless(seed):
    return Job(repeat, (Settings().recipe.but(n=30, seed=seed), "acdc", 500, 100_000))


@pytest.fixture
def lone():
    pool = WorkPool(workers=1, cache_bytes=50_000, job_bytes=100_000_000)
    yield pool
    pool.close()


@pytest.fixture
def pool():
    pool = WorkPool(workers=2, cache_bytes=50_000, job_bytes=10**9, patience=2)
    yield pool
    pool.close()


def eventually(check):
    deadline = time.monotonic() + 90
    while not (value := check()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def result(pool, visitor, job):
    return eventually(lambda: pool.want(visitor, "page", [job])[0])


def test_a_job_is_computed_once_for_everyone(pool):
    job = Job(os.urandom, (16,))
    assert result(pool, "one", job) == pool.want("other", "page", [job])[0] == pool.compute(job)


def test_a_heavy_visitor_leaves_a_worker_free_and_moving_on_abandons_its_job(pool):
    def light():
        pool.want("heavy", "page", [endless(seed) for seed in range(3)])
        return pool.want("light", "page", [Job(abs, (-2,))])[0]

    assert eventually(light) == 2
    assert result(pool, "heavy", Job(abs, (-3,))) == 3


def test_a_visitor_waits_while_the_pool_is_full_and_is_served_when_the_others_leave(pool):
    def full():
        for seed in range(2):
            pool.want(seed, "page", [endless(seed)])
        return pool.waiting("late")

    eventually(full)
    assert result(pool, "late", Job(abs, (-4,))) == 4


def test_an_error_becomes_a_failure_and_the_pool_goes_on(pool):
    failure = result(pool, "one", Job(int, ("x",)))
    assert isinstance(failure, Failure)
    assert "invalid literal" in failure.message
    assert result(pool, "one", Job(abs, (-5,))) == 5


def dying(times, tally):
    """A job whose worker dies on its first few tries. Each try adds a byte to the file `tally`."""
    code = f"open({str(tally)!r}, 'a').write('.') and os.path.getsize({str(tally)!r}) > {times} or os._exit(9)"
    return Job(eval, (f"(lambda os: {code})(__import__('os'))",))


def test_a_job_whose_worker_dies_is_tried_once_more(pool, tmp_path):
    assert result(pool, "one", dying(1, tmp_path / "tally")) is True


def test_a_crash_is_told_to_its_visitor_and_kept_for_nobody_else(pool, tmp_path):
    job = dying(2, tmp_path / "tally")
    failure = result(pool, "one", job)
    assert "Reload the page" in failure.message
    assert (tmp_path / "tally").read_text() == ".."
    assert pool.peek([job], "one") == [failure]
    assert pool.peek([job]) == [None]
    assert result(pool, "other", job) is True
    assert result(pool, "one", job) is True


def test_an_error_of_the_machine_is_not_kept_either(pool, tmp_path):
    job = Job(Path.read_text, (tmp_path / "late",))
    assert "FileNotFoundError" in pool.compute(job).message
    (tmp_path / "late").write_text("here")
    assert pool.compute(job) == "here"


def test_a_job_that_outgrows_its_memory_is_stopped_and_the_pool_goes_on(lone):
    greedy = Job(eval, ("[b'x' * 300_000_000, __import__('time').sleep(600)]",))
    assert "more than the 100 MB" in result(lone, "one", greedy).message
    assert result(lone, "one", Job(abs, (-6,))) == 6


def test_a_job_that_never_reaches_a_checkpoint_gives_its_worker_back(lone, monkeypatch):
    monkeypatch.setattr(worker, "_GRACE", 0.0)
    stalled = Job(time.sleep, (600,))
    lone.want("first", "reading", [stalled])
    assert lone.waiting("second")
    lone.want("first", "reading", [])
    assert result(lone, "second", Job(abs, (-1,))) == 1
    assert lone.peek([stalled]) == [None]  # no failure is kept for whoever asks next


def test_on_a_lone_worker_a_long_job_gives_way_and_then_goes_on(lone, monkeypatch):
    monkeypatch.setattr(work_pool, "_TIME_SLICE", 0.1)
    long = lone.submit("heavy", endless(0))
    assert result(lone, "light", Job(abs, (-7,))) == 7
    assert lone.waiting("light")
    assert not long.done()


def test_a_job_is_dropped_when_the_last_future_for_it_is_cancelled(lone):
    first, second = (lone.submit(visitor, endless(0)) for visitor in ("one", "other"))
    first.cancel()
    assert lone.visitors() == 1
    second.cancel()
    eventually(lambda: not lone.waiting("third"))
    assert lone.submit("third", Job(abs, (-8,))).result(90) == 8


def test_a_worker_ends_when_its_server_is_killed():
    code = (
        "from pages.pool import *; import os; print(POOL.submit(0, Job(os.getpid, ())).result(), flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", code], **pipes) as server:
        orphan = psutil.Process(int(server.stdout.readline()))
        server.kill()
    with suppress(psutil.NoSuchProcess):
        eventually(lambda: orphan.status() == psutil.STATUS_ZOMBIE)


def test_a_job_is_given_what_it_needs_and_each_need_is_computed_once(pool):
    need = Job(os.urandom, (16,))
    in_worker = result(pool, "one", Job(bytes.hex, (), needs=(need,)))
    assert in_worker == pool.compute(need).hex() == pool.submit("one", Job(bytes, (), needs=(need,))).result(90).hex()


def test_nothing_is_kept_that_rests_on_a_mishap(pool, tmp_path):
    job = Job(str.upper, (), needs=(Job(Path.read_text, (tmp_path / "late",)),))
    assert "FileNotFoundError" in pool.compute(job).message
    (tmp_path / "late").write_text("here")
    assert pool.compute(job) == "HERE"


def test_libraries_count_against_no_budget_where_shared_memory_is_not_told_apart(lone, monkeypatch):
    """As on Windows and macOS, with a gigabyte of libraries."""
    with_shared = psutil.Process.memory_info
    monkeypatch.setattr(psutil.Process, "memory_info", lambda self: SimpleNamespace(rss=with_shared(self).rss + 10**9))
    first = lone.submit("one", Job(os.getpid, ())).result(90)
    assert len(lone.submit("one", Job(repeat, (Settings().recipe, "cjdi", 10, 2))).result(90)) == 2
    assert lone.submit("one", Job(os.getpid, (), name="again")).result(90) == first
    greedy = Job(eval, ("[b'x' * 300_000_000, __import__('time').sleep(600)]",))
    assert "more than the 100 MB" in lone.submit("one", greedy).result(90).message


def test_the_cache_is_bounded(pool):
    jobs = [Job(os.urandom, (10_000 + size,)) for size in range(10)]
    for job in jobs:
        pool.compute(job)
    assert [found is not None for found in pool.peek(jobs)] == [False] * 8 + [True] * 2
