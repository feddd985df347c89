"""What a card says, wherever the sliders stand. It is all plain text."""

from typing import Any

from jdcore.wording import listed
from pages.common.runs import Runs
from pages.common.settings import SETTINGS, Settings
from pages.lessons.lesson import Card
from pages.pictures.prose import fill
from pages.pictures.quantities import Observed, observe

_Paragraphs = list[dict[str, str]]


def face(card: Card, settings: Settings, runs: Runs) -> dict[str, Any]:
    """The `Face` of types.js. It takes the runs at the card's start and, once it is turned, at its mark.

    The front speaks of the start, and the back of the mark, wherever the slider has gone since.
    """
    if strayed := card.strayed(settings):
        changed = listed([SETTINGS[name].label.split(":")[0] for name in strayed])
        told = f"You have changed {changed}, so the card's words may not fit this run. Explore freely."
        return {"side": "elsewhere", "paragraphs": _paragraphs(told)}
    turned = card.is_turned(settings)
    before = observe(card.start, runs[card.start])
    after = observe(card.end, runs[card.end]) if turned else before
    if before is None or after is None:
        return _exception("A run that this card describes has failed, so its words are left out.")
    decidable = [check for check in card.checks if turned or check.about_start or not card.slider]
    if broken := [f"“{check.written}”" for check in decidable if not check.holds(before, after)]:
        return _exception(
            f"This problem is an exception, so the card's words are left out. They rest on {listed(broken)}, "
            "which is not so here."
        )
    if turned or not card.slider:
        return {"side": "back", "paragraphs": _back(card, settings, before, after)}
    return {"side": "front", "paragraphs": _front(card, settings, before)}


def _exception(told: str) -> dict[str, Any]:
    return {"side": "exception", "paragraphs": _paragraphs(told)}


def _front(card: Card, settings: Settings, before: Observed) -> _Paragraphs:
    if settings == card.start:
        return _paragraphs(fill(card.text, before, before))
    first, current, mark = (_stop(card, each) for each in (card.start, settings, card.end))
    return _paragraphs(f"The slider has gone from {first} to {current}. The card turns over at the mark, {mark}.")


def _back(card: Card, settings: Settings, before: Observed, after: Observed) -> _Paragraphs:
    """On a card with a question, the script puts the answer first."""
    opening = [] if card.question else _paragraphs(fill(card.text, before, before))
    unit = " dB" if card.slider == "pl_db" and card.end.recipe.pl_db is not None else ""
    lead = "" if settings == card.end else f"At the mark, {_stop(card, card.end)}{unit}:"
    see = _paragraphs(fill(card.see, before, after), lead)
    return opening + see + _paragraphs(fill(card.reason, before, after), "Why:")


def _stop(card: Card, settings: Settings) -> str:
    return SETTINGS[card.slider].spell(settings.values()[card.slider])


def _paragraphs(text: str, lead: str = "") -> _Paragraphs:
    return [{"lead": "" if number else lead, "text": line} for number, line in enumerate(text.splitlines())]
