import time

from pages.pool import Job, WorkPool, process


def test_a_job_that_never_reaches_a_checkpoint_gives_its_worker_back(monkeypatch):
    monkeypatch.setattr(process, "_GRACE", 0.0)
    pool, stalled = WorkPool(workers=1), Job(time.sleep, (600,))
    try:
        pool.want("first", "reading", [stalled])
        while not pool.waiting("second"):
            time.sleep(0.01)
        pool.want("first", "reading", [])
        deadline = time.monotonic() + 60
        while pool.want("second", "reading", [Job(abs, (-1,))]) != [1]:
            assert time.monotonic() < deadline
            time.sleep(0.02)
        assert pool.peek([stalled]) == [None]  # no failure is kept for whoever asks next
    finally:
        pool.close()
