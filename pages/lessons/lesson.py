"""A lesson, its cards, and where the sliders stand relative to a card."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from jdcore.algorithms import STARTS
from pages.common.settings import SETTINGS, Setting, Settings, stops_of
from pages.pictures.prose import Check, Prose
from pages.pictures.signals.settings import CONTROLS, LONGEST_LAG, PAIRS, STATISTICS, SignalSettings

CardSettings = Settings | SignalSettings
"""A card is about a problem of the playground, or about a recording of the Signals page."""


class Frame(NamedTuple):
    """The room that a picture takes, and the problems that it can show."""

    title: str
    """On its tab, where a phone shows one picture at a time."""
    share: int = 0
    """Of the height, above or below another picture. One that has none goes beside it."""
    sizes: range | None = None
    """If it has any, it needs real numbers and one of these N."""

    def suits(self, settings: Settings) -> bool:
        return self.sizes is None or (settings.recipe.field == "real" and settings.recipe.n in self.sizes)


PICTURES = {
    "playground": Frame("Error"),
    "curves": Frame("Error", 13),
    "score": Frame("PI", 12),
    "matrices": Frame("Matrices", 11),
    "mixture": Frame("Waves", 10),
    "voices": Frame("Waves", 10),
    "snapshots": Frame("Matrices", 13, range(2, 5)),
    "grid": Frame("G", 11, range(2, 6)),
    "window": Frame("Window", 17, range(3, 4)),
    "ellipses": Frame("Ellipses", 12, range(2, 3)),
    "landscape": Frame("Landscape", 0, range(2, 3)),
    "mou": Frame("Profiles"),
    "cond_a": Frame("Mixing"),
    "cond_d": Frame("Strengths"),
}
SIGNAL_PICTURES = ("clouds", "statistic", "map")
"""The parts of the Signals page. A card that shows one takes that page's settings."""
MOVABLE = {
    Settings: ("n", "k", "mou", "cond_a", "cond_d", "pl_db", "samples", "start", "max_sweeps", "runs"),
    SignalSettings: ("sources", "statistics", "lags", "snr_db", "samples", "cond_a"),
}
_NAMED_STOPS = {"start": STARTS, "sources": PAIRS, "statistics": STATISTICS}
_SIZES = (*range(1, 11), 12, 14, 16, 20, 25, 30, 40, 50)


class Card(NamedTuple):
    title: str
    start: CardSettings
    show: tuple[str, ...]
    """The pictures beside it, from the top."""
    text: Prose
    question: str
    answers: tuple[str, ...]
    right: str
    slider: str
    """The setting to move; empty on a card that is only read."""
    target: Any
    label: str
    see: Prose
    reason: Prose
    checks: tuple[Check, ...]
    terms: tuple[str, ...]

    @property
    def end(self) -> CardSettings:
        return self.start.but(**{self.slider: self.target}) if self.slider else self.start

    @property
    def table(self) -> Mapping[str, Setting]:
        return table_of(self.start)

    @property
    def stops(self) -> list[Any]:
        """Where its slider rests, from left to right. An exported lesson holds the runs of every one."""
        if not self.slider:
            return []
        ends = (self.start.values()[self.slider], self.target)
        stops = track(self.slider, *ends, table=self.table)
        if self.slider in ("n", "k"):
            stops = [stop for stop in stops if stop in _SIZES or stop in ends]
        if self.slider in ("n", "runs"):  # the work grows steeply along these, so they end soon after the card does
            stops = [stop for stop in stops if stop <= 2 * max(ends)]
        return [stop for stop in stops if can_run(self.start.but(**{self.slider: stop}))]

    def with_seed_of(self, settings: CardSettings) -> "Card":
        """The same card on another random problem."""
        return self._replace(start=self.start.but(seed=settings.values()["seed"]))

    def strayed(self, settings: CardSettings) -> list[str]:
        """The settings that differ from the card's, its own slider aside."""
        own = self.start.values()
        return [name for name, value in settings.values().items() if name != self.slider and value != own[name]]

    def is_turned(self, settings: CardSettings) -> bool:
        """Whether the slider is at its mark or past it, and nothing else has changed."""
        if not self.slider or self.strayed(settings):
            return False
        values = [each.values()[self.slider] for each in (self.start, self.end, settings)]
        first, mark, current = map(track(self.slider, *values, table=self.table).index, values)
        return first < mark <= current or current <= mark < first


@dataclass(frozen=True)
class Lesson:
    title: str
    cards: tuple[Card, ...]
    file_name: str
    content: bytes
    notes: tuple[str, ...]
    """What had to be guessed in reading the file, or may surprise its author."""

    @property
    def edition(self) -> str:
        """A name that changes with the text, and that nobody can guess without it."""
        return hashlib.sha256(self.content).hexdigest()[:32]


def table_of(settings: CardSettings) -> Mapping[str, Setting]:
    return SETTINGS if isinstance(settings, Settings) else CONTROLS


def can_run(settings: CardSettings) -> bool:
    return not (isinstance(settings, Settings) and settings.fault)


def track(name: str, *also: Any, table: Mapping[str, Setting] = SETTINGS) -> list[Any]:
    """Every stop of a setting that a card can move, with each of `also` in its place."""
    if name == "lags":
        return sorted({*((lag,) for lag in range(1, LONGEST_LAG + 1)), *also})
    return list(_NAMED_STOPS[name]) if name in _NAMED_STOPS else stops_of(name, *also, table=table)
