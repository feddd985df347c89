"""How long sixty and a hundred students wait for one server, beside a lone user."""

import asyncio

from benchmarks.crowd import Crowd, Record
from benchmarks.timing import judged
from scripts.browser import server

SECONDS = 30
TARGETS = {60: 3, 100: 10}
"""By the size of the class: the most that its 95th percentile may be, in lone users' 95th percentiles."""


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
        first_seed = 10_000
        for dragging in (False, True):
            for students, target in TARGETS.items():
                record = measure(Crowd(running.url, students, SECONDS, dragging=dragging), first_seed)
                first_seed += 100 * students
                ratio = record.slow_wait / alone
                verdict = f"target {target}×, {judged(ratio <= target)}"
                print(
                    f"{students} students{', dragging' if dragging else ''}: 95 % of {len(record.waits)} within "
                    f"{1000 * record.slow_wait:.0f} ms, {ratio:.1f}× alone ({verdict})"
                )
                if dragging:
                    print(f"  previews: {record.previews[200]} drawn, {record.previews[503]} gave way")
                    if other := set(record.previews) - {200, 503}:
                        raise RuntimeError(f"previews were answered with {other}")
        print("no error, and every curve was its own student's")
