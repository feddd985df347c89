"""A lesson, its cards, and where the sliders stand relative to a card."""

import math
from typing import Any, Literal, NamedTuple

from pages.common.settings import Settings
from pages.reference.prose import Check, Prose


class Frame(NamedTuple):
    """The room that a picture takes, in pixels, and the problems that it can show."""

    height: int
    stacked_height: int = 0
    """Above or below another picture. One that has none goes beside it."""
    sizes: range | None = None
    """If it has any, it needs real numbers and one of these N."""

    def suits(self, settings: Settings) -> bool:
        return self.sizes is None or (settings.recipe.field == "real" and settings.recipe.n in self.sizes)


PICTURES = {
    "playground": Frame(420),
    "curves": Frame(410, 240),
    "score": Frame(480, 290),
    "matrices": Frame(480, 260),
    "mixture": Frame(480, 240),
    "voices": Frame(480, 240),
    "snapshots": Frame(420, 290, range(2, 5)),
    "grid": Frame(420, 250, range(2, 6)),
    "window": Frame(290, 150, range(3, 4)),
    "ellipses": Frame(530, 280, range(2, 3)),
    "mou": Frame(450),
    "cond_a": Frame(450),
    "cond_d": Frame(450),
}
MOVABLE = ("n", "k", "mou", "cond_a", "cond_d", "pl_db", "max_sweeps", "runs")

Stage = Literal["start", "on the way", "moved", "past", "elsewhere"]


class Card(NamedTuple):
    title: str
    start: Settings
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
    def end(self) -> Settings:
        return self.start.but(**{self.slider: self.target}) if self.slider else self.start

    def with_seed(self, seed: int) -> "Card":
        """The same card on another random problem."""
        return self._replace(start=self.start.but(seed=seed))

    def strayed(self, settings: Settings) -> list[str]:
        """The settings that differ from the card's, its own slider aside."""
        own = self.start.values()
        return [name for name, value in settings.values().items() if name != self.slider and value != own[name]]

    def stage(self, settings: Settings) -> Stage:
        if self.strayed(settings):
            return "elsewhere"
        if settings == self.start:
            return "start"
        if settings == self.end:
            return "moved"
        first, mark, current = (_on_track(each.values()[self.slider]) for each in (self.start, self.end, settings))
        return "past" if first < mark < current or current < mark < first else "on the way"

    def is_turned(self, settings: Settings) -> bool:
        return self.stage(settings) in ("moved", "past")


class Lesson(NamedTuple):
    title: str
    cards: tuple[Card, ...]
    file_name: str
    content: bytes
    notes: tuple[str, ...]
    """What had to be guessed in reading the file."""


def _on_track(value: float | None) -> float:
    """No noise lies beyond every level in dB."""
    return math.inf if value is None else value
