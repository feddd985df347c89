"""The shared pool, with real worker processes. The waits are generous limits, not timings."""

import os
import time

import pytest

from pages.common.settings import Settings
from pages.playground.runs import repeat
from pages.pool import Failure, Job, WorkPool


def endless(seed):
    return Job(repeat, (Settings().recipe.but(n=30, seed=seed), "acdc", 500, 100_000))


@pytest.fixture
def pool():
    pool = WorkPool(workers=2, cache_bytes=50_000, patience=2)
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


def test_errors_and_crashes_become_failures_and_the_pool_goes_on(pool):
    assert "invalid literal" in result(pool, "one", Job(int, ("x",))).message
    assert isinstance(result(pool, "one", Job(os._exit, (1,))), Failure)
    assert result(pool, "one", Job(abs, (-5,))) == 5


def test_the_cache_is_bounded(pool):
    jobs = [Job(os.urandom, (10_000 + size,)) for size in range(10)]
    for job in jobs:
        pool.compute(job)
    assert [found is not None for found in pool.peek(jobs)] == [False] * 8 + [True] * 2
