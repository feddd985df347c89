"""How long sixty and a hundred students wait for one server, beside a lone user."""

import asyncio
from statistics import median

from benchmarks.crowd import Crowd, Record
from benchmarks.timing import judged
from scripts.browser import server

SECONDS = 20
TARGETS = {60: 3, 100: 10}
"""By the size of the class: the most that its 95th percentile may be, in lone users' 95th percentiles."""
RELEASING, DRAGGING, TOGETHER = "releasing", "each dragging its own problem", "dragging the same problem"
CLASSES = [(60, RELEASING), (60, TOGETHER), (60, DRAGGING), (100, RELEASING), (100, DRAGGING)]


def measure(crowd: Crowd, first_seed: int) -> Record:
    record = asyncio.run(crowd.attend(first_seed))
    record.check_curves()
    return record


def main() -> None:
    with server() as running:
        measure(Crowd(running.url, 1, 4, pause=2), 1)  # loads the kernels and starts the workers
        alone = measure(Crowd(running.url, 1, SECONDS, pause=0.75), 1000).slow_wait
        print(f"alone: 95 % within {1000 * alone:.0f} ms")
        measure(Crowd(running.url, 40, 5), 2000)  # a class arrives
        for number, (students, doing) in enumerate(CLASSES, 1):
            crowd = Crowd(running.url, students, SECONDS, dragging=doing != RELEASING, together=doing == TOGETHER)
            report(measure(crowd, 20_000 * number), students, doing, alone)
        print("no error, and every curve was its own student's")


def report(record: Record, students: int, doing: str, alone: float) -> None:
    ratio = record.slow_wait / alone
    print(
        f"{students} students, {doing}: 95 % of {len(record.waits)} within {1000 * record.slow_wait:.0f} ms, "
        f"{ratio:.1f}× alone (target {TARGETS[students]}×, {judged(ratio <= TARGETS[students])})"
    )
    if record.drags:
        followed = sum(drawn > 0 for drawn in record.drags)
        print(
            f"  previews: {record.previews[200]} drawn, {record.previews[503]} refused; "
            f"{followed} of {len(record.drags)} drags got some, {median(record.drags):.0f} at the median"
        )
    if other := set(record.previews) - {200, 503}:
        raise RuntimeError(f"previews were answered with {other}")
