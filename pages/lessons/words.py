"""What a card says, wherever the sliders stand. It is all plain text."""

from functools import lru_cache
from typing import Any

from jdcore.wording import listed
from pages.common.runs import Runs
from pages.common.settings import Settings
from pages.lessons.lesson import Card, CardSettings
from pages.lessons.outline import spelled
from pages.pictures.prose import fill
from pages.pictures.quantities import Measured, observe
from pages.pictures.signals.answers import measured
from pages.pictures.signals.settings import SignalSettings
from pages.pictures.signals.words import share

_Paragraphs = list[dict[str, str]]
_MOST_CHECKS_NAMED = 3


class _Heard:
    """A recording as a card reads it: each approach's crosstalk, spelled as in the picture."""

    def __init__(self, settings: SignalSettings) -> None:
        self._crosstalks = measured(settings)

    def value(self, name: str, method: str) -> float:
        return 100 * self._crosstalks[method]

    def text(self, name: str, method: str) -> str:
        return share(self._crosstalks[method])


_heard = lru_cache(maxsize=8)(_Heard)  # every stop of a card needs its start and its mark


def measure(settings: CardSettings, runs: Runs) -> Measured | None:
    """None if a run has failed."""
    return observe(settings, runs[settings]) if isinstance(settings, Settings) else _heard(settings)


def face(card: Card, settings: CardSettings, runs: Runs) -> dict[str, Any]:
    """The `Face` of types.js. It takes the runs at the card's start and, once it is turned, at its mark.

    The front speaks of the start, and the back of the mark, wherever the slider has gone since.
    """
    if strayed := card.strayed(settings):
        changed = listed([card.table[name].symbol for name in strayed])
        told = f"You have changed {changed}, so the card's words may not fit this run. Explore freely."
        return {"side": "elsewhere", "paragraphs": _paragraphs(told)}
    turned = card.is_turned(settings)
    before = measure(card.start, runs)
    after = measure(card.end, runs) if turned else before
    if before is None or after is None:
        return _exception("A run that this card describes has failed, so its words are left out.")
    decidable = [check for check in card.checks if turned or check.about_start or not card.slider]
    if broken := [check for check in decidable if not check.holds(before, after)]:
        named = [check.with_values(before, after) for check in broken[:_MOST_CHECKS_NAMED]]
        return _exception(
            f"This problem is an exception, so the card's words are left out. They rest on {listed(named)}, "
            "which is not so here."
        )
    if turned or not card.slider:
        return {"side": "back", "paragraphs": _back(card, settings, before, after)}
    return {"side": "front", "paragraphs": _front(card, settings, before)}


def _exception(told: str) -> dict[str, Any]:
    return {"side": "exception", "paragraphs": _paragraphs(told)}


def _front(card: Card, settings: CardSettings, before: Measured) -> _Paragraphs:
    if settings == card.start:
        return _paragraphs(fill(card.text, before, before))
    first, current, mark = (_stop(card, each) for each in (card.start, settings, card.end))
    return _paragraphs(f"The slider has gone from {first} to {current}. The card turns over at the mark, {mark}.")


def _back(card: Card, settings: CardSettings, before: Measured, after: Measured) -> _Paragraphs:
    """On a card with a question, the script puts the answer first."""
    opening = [] if card.question else _paragraphs(fill(card.text, before, before))
    unit = " dB" if card.slider in ("pl_db", "snr_db") and card.target is not None else ""
    lead = "" if settings == card.end else f"At the mark, {_stop(card, card.end)}{unit}:"
    see = _paragraphs(fill(card.see, before, after), lead)
    return opening + see + _paragraphs(fill(card.reason, before, after), "Why:")


def _stop(card: Card, settings: CardSettings) -> str:
    value = settings.values()[card.slider]
    return card.table[card.slider].none if value is None else spelled(value)


def _paragraphs(text: str, lead: str = "") -> _Paragraphs:
    return [{"lead": "" if number else lead, "text": line} for number, line in enumerate(text.splitlines())]
