"""A lesson, its cards, and where the sliders stand relative to a card."""

from typing import Any, Literal, NamedTuple

from pages.common.settings import Settings
from pages.reference.prose import Check, Prose

PICTURES = ("playground", "matrices", "mixture", "voices")
MOVABLE = ("n", "k", "mou", "cond_a", "cond_d", "pl_db", "max_sweeps", "runs")

Stage = Literal["start", "on the way", "moved", "elsewhere"]


class Card(NamedTuple):
    title: str
    start: Settings
    show: str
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
        return "moved" if settings == self.end else "on the way"


class Lesson(NamedTuple):
    title: str
    cards: tuple[Card, ...]
    file_name: str
    content: bytes
    notes: tuple[str, ...]
    """What had to be guessed in reading the file."""
