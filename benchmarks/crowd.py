"""A class on loopback: each student opens the playground or moves a slider at a steady pace."""

import asyncio
import random
import time
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from benchmarks.student import Student
from pages.common.parsers import spell
from pages.common.plan import watch
from pages.common.settings import Settings, stops_of

PAUSE = 5.0
_MOVES_A_VISIT = 3
_DRAG_SECONDS = 1.5
_STOPS = {
    "cond_a": [stop for stop in stops_of("cond_a") if stop and stop <= 150],
    "mou": [stop for stop in stops_of("mou") if stop and 0.3 <= stop <= 0.9],
}


@dataclass
class Record:
    """What a class was sent, and how long it waited."""

    waits: list[float] = field(default_factory=list)
    curves: list[tuple[Settings, list[float]]] = field(default_factory=list)
    previews: Counter[int] = field(default_factory=Counter)
    drags: list[int] = field(default_factory=list)

    @property
    def slow_wait(self) -> float:
        return float(np.percentile(self.waits, 95))

    def check_curves(self) -> None:
        for settings, curve in self.curves:
            expected = watch(settings.recipe, "cjdi", settings.max_sweeps).trial.pi
            if not np.allclose(curve, expected, rtol=1e-6, atol=1e-20):
                raise RuntimeError(f"a student was sent a curve that is not that of {settings}")


@dataclass
class Crowd:
    url: str
    students: int
    seconds: float
    pause: float = PAUSE
    dragging: bool = False
    together: bool = False
    """Whether all have the same problem, as in a lesson."""
    record: Record = field(default_factory=Record)

    async def attend(self, first_seed: int) -> Record:
        await asyncio.gather(*(self._student(first_seed, student) for student in range(self.students)))
        return self.record

    async def _student(self, first_seed: int, student: int) -> None:
        stream = random.Random(first_seed + 100 * student)
        seed = first_seed if self.together else first_seed + 100 * student
        start = time.monotonic() + stream.uniform(0, self.pause)
        moments = [start + step * self.pause for step in range(int(self.seconds / self.pause))]
        for first in range(0, len(moments), _MOVES_A_VISIT + 1):
            await self._visit(Settings().but(seed=seed + first), moments[first : first + _MOVES_A_VISIT + 1], stream)

    async def _visit(self, settings: Settings, moments: list[float], stream: random.Random) -> None:
        """Open a link at the first moment, release a slider at each of the others, and stay until the next is due."""
        await _until(moments[0])
        opened = time.perf_counter()
        async with Student(self.url, settings.query()) as student:
            self._note(settings, student, time.perf_counter() - opened)
            for moment in moments[1:]:
                key = "cond_a" if self.together else stream.choice(list(_STOPS))
                others = [stop for stop in _STOPS[key] if stop != settings.values()[key]]
                stream.shuffle(others)
                if self.dragging:
                    await _until(moment - _DRAG_SECONDS)
                    await student.drag(key, [str(spell(stop)) for stop in others[1:]], _DRAG_SECONDS)
                await _until(moment)
                settings = settings.but(**{key: others[0]})
                self._note(settings, student, await student.move(key, str(spell(others[0]))))
            await _until(moments[-1] + 0.95 * self.pause)
        self.record.previews += student.previews
        self.record.drags += student.drags
        if student.errors:
            raise RuntimeError(student.errors[0])

    def _note(self, settings: Settings, student: Student, seconds: float) -> None:
        self.record.waits.append(seconds)
        self.record.curves.append((settings, student.curve))


async def _until(moment: float) -> None:
    await asyncio.sleep(moment - time.monotonic())
