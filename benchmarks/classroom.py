"""Thirty students on one server, on loopback: response times, memory, and one student's heaviest settings."""

import asyncio
import random
import time
from contextlib import suppress

import numpy as np
import psutil

from benchmarks.student import Student
from benchmarks.timing import judged
from jdcore.algorithms import TABLE
from pages.common.parsers import spell
from pages.common.settings import Settings
from pages.playground.runs import watch
from scripts.browser import Server, server

STUDENTS = 30
PAUSE = 5.0
SECONDS = 120
_ALL = "&".join(f"algorithms={row.short_label}" for row in TABLE.values())
HEAVIEST = {
    "": f"n=50&k=50&pl_db=10&max_sweeps=500&runs=100&{_ALL}",
    "paper": f"live=true&size=50&sets=Noisy&runs=50&{_ALL}",
    "inside": "n=5&k=5&pl_db=10",
    "cocktail": "sounds=recipe&sounds=train&sounds=weather&sounds=tune&snr_db=0&statistics=cumulants&algorithm=ACDC",
    "data": f"example=voices&max_sweeps=500&{_ALL}",
}
_STOPS = (1.2, 1.5, 2.0, 3.0, 6.0, 8.0, 10.0, 15.0, 20.0, 30.0, 40.0, 60.0, 100.0, 150.0)
_MOU_STOPS = (0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9)
Answer = tuple[Settings, list[float], float]


async def attend(url: str, seed: int, moves: int, pause: float, together: asyncio.Barrier) -> list[Answer]:
    """Move a slider every `pause` seconds, each time to settings that are not cached."""
    stream = random.Random(seed)
    settings = Settings().but(seed=seed)
    answers = []
    stops = {"cond_a": stream.sample(_STOPS, len(_STOPS)), "mou": stream.sample(_MOU_STOPS, len(_MOU_STOPS))}
    async with Student(url, settings.query()) as student:
        await together.wait()
        due = time.monotonic() + stream.uniform(0, pause)
        for move in range(moves):
            await asyncio.sleep(due + move * pause - time.monotonic())
            key = ("cond_a", "mou")[move % 2]
            value = stops[key].pop()
            settings = settings.but(**{key: value})
            seconds = await student.move(key, spell(value))
            answers.append((settings, student.curve, seconds))
    if student.errors:
        raise RuntimeError(student.errors[0])
    return answers


async def overwork(url: str) -> None:
    """Ask each page in turn for its heaviest settings, twice, and stay ten seconds."""
    for seed, (page, query) in enumerate([*HEAVIEST.items()] * 2):
        async with Student(url, f"{query}&seed={seed + 1}" if page != "data" else query, page) as student:
            await asyncio.sleep(10)
        if student.errors:
            raise RuntimeError(student.errors[0])


async def lesson(
    running: Server, first_seed: int, students: int, moves: int, pause: float, heavy: bool = False
) -> tuple[float, list[float]]:
    """The 95th percentile of the response time, and the memory of all the server's processes each second."""
    together = asyncio.Barrier(students + 1 if heavy else students)
    memory = []

    async def spoil() -> None:
        if heavy:
            await together.wait()
            await overwork(running.url)

    spoiling = asyncio.create_task(spoil())
    seeds = range(first_seed, first_seed + 1000 * students, 1000)
    everyone = asyncio.gather(*(attend(running.url, seed, moves, pause, together) for seed in seeds))
    while not everyone.done():
        memory.append(megabytes(running.pid))
        await asyncio.wait([everyone], timeout=1)
    await spoiling
    answers = [answer for each in everyone.result() for answer in each]
    for settings, curve, _ in answers:
        if not np.allclose(curve, watch(settings.recipe, "cjdi", settings.max_sweeps).trial.pi, rtol=1e-6, atol=1e-20):
            raise RuntimeError(f"a student was sent a curve that is not that of {settings}")
    return float(np.percentile([seconds for *_, seconds in answers], 95)), memory


def megabytes(pid: int) -> float:
    total = 0
    for process in [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / 1e6


def main() -> None:
    moves = int(SECONDS / PAUSE)
    with server() as running:
        asyncio.run(lesson(running, 1, 1, 2, 2.0))  # loads the kernels and starts the workers
        alone, _ = asyncio.run(lesson(running, 100, 1, moves, 2.0))
        print(f"alone: 95 % within {1000 * alone:.0f} ms")
        crowd, memory = asyncio.run(lesson(running, 200, STUDENTS, moves, PAUSE))
        print(f"{STUDENTS} students, {STUDENTS * moves} moves, no error, every curve its own student's")
        print(
            f"  95 % within {1000 * crowd:.0f} ms, {crowd / alone:.1f}× alone (target 3×, {judged(crowd <= 3 * alone)})"
        )
        slowed, later = asyncio.run(lesson(running, 300, STUDENTS, moves, PAUSE, heavy=True))
        print(f"  beside the heaviest settings: {slowed / crowd:.1f}× that (target 2×, {judged(slowed <= 2 * crowd)})")
        memory += later
        steps = ", ".join(f"{max(part):.0f}" for part in np.array_split(memory, 8))
        print(f"  MB, all processes, each half minute: {steps} (target 1500, {judged(max(memory) < 1500)})")
