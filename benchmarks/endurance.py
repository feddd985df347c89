"""The server's memory through a lesson of sixty, while one more student asks for the heaviest settings."""

import asyncio
from contextlib import suppress
from itertools import cycle
from typing import NamedTuple

import numpy as np
import psutil

from benchmarks.crowd import Crowd
from benchmarks.student import Student
from benchmarks.timing import judged
from jdcore.algorithms import TABLE
from scripts.browser import Server, server

STUDENTS = 60
SECONDS = 180
_ALL = "&".join(f"algorithms={row.short_label}" for row in TABLE.values())
HEAVIEST = {
    "": f"n=50&k=50&pl_db=10&max_sweeps=500&runs=100&{_ALL}",
    "paper": f"live=true&size=50&sets=Noisy&runs=50&{_ALL}",
    "inside": "n=5&k=5&pl_db=10",
    "cocktail": "sounds=recipe&sounds=train&sounds=weather&sounds=tune&snr_db=0&statistics=cumulants&algorithm=ACDC",
    "data": f"example=voices&max_sweeps=500&{_ALL}",
}


class Memory(NamedTuple):
    """Megabytes, over the server and its workers."""

    used: float
    """Counts the libraries that the processes share once, where the system can tell."""
    resident: float
    """Counts them in every process."""


def memory_of(pid: int) -> Memory:
    usages = []
    for process in [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            usages.append(process.memory_info())
    resident = sum(usage.rss for usage in usages)
    # The proportional size would come out too low, since the benchmark's own process shares the libraries too.
    shared = [getattr(usage, "shared", 0) for usage in usages]
    return Memory((resident - sum(shared) + max(shared)) / 1e6, resident / 1e6)


async def overwork(url: str) -> None:
    """Ask each page in turn for its heaviest settings, and stay ten seconds."""
    for seed, (page, query) in enumerate(cycle(HEAVIEST.items()), 1):
        async with Student(url, f"{query}&seed={seed}", page) as student:
            await asyncio.sleep(10)
        if student.errors:
            raise RuntimeError(student.errors[0])


async def watch_memory(running: Server, crowd: Crowd) -> list[Memory]:
    spoiling = asyncio.create_task(overwork(running.url))
    attending = asyncio.create_task(crowd.attend(1000))
    samples = []
    while not (attending.done() or spoiling.done()):
        samples.append(await asyncio.to_thread(memory_of, running.pid))
        await asyncio.wait([attending], timeout=2)
    if spoiling.done():
        await spoiling  # raises its error
    spoiling.cancel()
    await attending
    return samples


def main() -> None:
    with server() as running:
        asyncio.run(Crowd(running.url, 1, 4, pause=2).attend(1))  # loads the kernels and starts the workers
        crowd = Crowd(running.url, STUDENTS, SECONDS)
        samples = asyncio.run(watch_memory(running, crowd))
    crowd.record.check_curves()
    print(f"{STUDENTS} students and one with the heaviest settings: 95 % within {1000 * crowd.record.slow_wait:.0f} ms")
    for name in Memory._fields:
        peaks = [max(part) for part in np.array_split([getattr(sample, name) for sample in samples], SECONDS // 30)]
        steps = ", ".join(f"{peak:.0f}" for peak in peaks)
        print(f"  MB {name}, each half minute: {steps} (target 1500, {judged(max(peaks) < 1500)})")
