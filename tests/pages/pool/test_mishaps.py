"""Whatever is abandoned, evicted or killed on the way, a picture that is served is the one computed afresh."""

import random
import time
from concurrent.futures import wait
from contextlib import closing, suppress

import psutil
import pytest

from pages.common.plan import run_now
from pages.lessons.card_view import card_view, runs_needed, view_job
from pages.lessons.file_format import read_lesson
from pages.pool import WorkPool, job, worker
from pages.pool.job import attempt, is_mishap

LESSON = """format: 1
title: Mishaps
== Slow rivals
settings: n=6 k=3 cond_a=100 max_sweeps=60 algorithms=cjdi,acdc,als,qdiag
text: ACDC is at {pi acdc}.
move: cond_a=150
see: ALS is at {pi als}.
"""
(CARD,) = read_lesson(LESSON.encode(), "mishaps.txt").cards
STOPS = [CARD.start.but(cond_a=float(value)) for value in (30, 60, 100, 150, 250)]


@pytest.fixture(scope="module")
def afresh():
    runs = {settings: run_now(settings) for settings in (*STOPS, CARD.start, CARD.end)}
    return {stop: card_view(CARD, stop, {each: runs[each] for each in runs_needed(CARD, stop)}) for stop in STOPS}


def kill_a_worker(pool, chance):
    with suppress(psutil.Error, AttributeError):  # it may not have started
        chance.choice(pool._workers)._process.kill()


@pytest.mark.parametrize("cache_bytes", [1, 400_000])
def test_every_served_picture_is_whole(afresh, cache_bytes, monkeypatch):
    monkeypatch.setattr(worker, "_WATCH_EVERY", 0.002)
    chance = random.Random(cache_bytes)
    served = []
    with closing(WorkPool(workers=2, cache_bytes=cache_bytes, job_bytes=10**9)) as pool:
        for step in range(24):
            stops = chance.sample(STOPS, 2)
            futures = [pool.submit(visitor, view_job(CARD, stop)) for visitor, stop in enumerate(stops)]
            time.sleep(chance.uniform(0, 0.05))
            if chance.random() < 0.7:
                futures[0].cancel()
            if chance.random() < 0.5:
                pool.clear_cache()
            if step == 8:  # only once, since a new worker takes seconds to start
                kill_a_worker(pool, chance)
            wait([future for future in futures if not future.cancelled()], 120)
            served += [(stop, one.result(0)) for stop, one in zip(stops, futures, strict=True) if not one.cancelled()]
            served += [(stop, view) for stop in STOPS for view in pool.peek([view_job(CARD, stop)]) if view]
    whole = [view == afresh[stop] for stop, view in served if not is_mishap(view)]
    assert len(whole) >= 20 and all(whole)


@pytest.mark.parametrize("sweeps_allowed", [0, 3, 30, 100])
def test_an_abandoned_job_gives_no_picture_and_only_finished_runs(sweeps_allowed, monkeypatch):
    signals = iter([False] * sweeps_allowed + [True])  # a worker gets the signal once
    monkeypatch.setattr(job, "_must_stop", lambda: next(signals, False))
    drawing = view_job(CARD, CARD.start)
    finished = attempt(drawing, [None] * len(drawing.needs))
    assert len(finished) < len(drawing.needs) and list(finished) == list(range(len(finished)))
