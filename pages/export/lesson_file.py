"""A lesson as one file, with the view of every stop of every card's slider."""

import json
from collections.abc import Callable
from functools import lru_cache
from html import escape
from typing import Any

from jdcore.wording import listed
from pages.common.cost import seconds_at_worst
from pages.common.plan import run_now
from pages.common.runs import FinishedRuns
from pages.common.settings import Settings
from pages.export.single_file import MOST_BYTES, packed, single_file
from pages.lessons.card_view import card_view, runs_needed
from pages.lessons.lesson import Card, CardSettings, Lesson
from pages.lessons.outline import STYLES, outline, spelled

_ROOM = MOST_BYTES - 2_400_000  # what Plotly and the scripts leave
_MOST_SECONDS = 450  # for one card, by `_seconds_at_worst`


def lesson_file(lesson: Lesson, on_stop: Callable[[str], object] = lambda _: None) -> str:
    """The lesson's HTML. `on_stop` is called after each of the `stop_count(lesson)` stops, with any warning.

    Raises
    ------
    ValueError
        If a card would take too long to compute, or too much room. The message names it, and says what to change.
    """
    for number, card in enumerate(lesson.cards, 1):
        if sum(map(_seconds_at_worst, stops(card).values())) > _MOST_SECONDS:
            raise _too_heavy(lesson, number, "its runs would take too long at every stop of its slider")
    runs_of = lru_cache(maxsize=4)(run_now)  # every stop of a card needs those of its start and its mark
    views = []
    sizes: dict[int, int] = {}
    for number, card in enumerate(lesson.cards, 1):
        found: dict[str, dict[str, Any]] = {}
        sizes[number] = 0
        for stop, settings in stops(card).items():
            found[stop] = _view(lesson, number, settings, runs_of)
            sizes[number] += len(packed(json.dumps(found[stop], separators=(",", ":"))))
            if sum(sizes.values()) > _ROOM:
                raise _too_large(lesson, sizes)
            on_stop(_warning(lesson, number, found[stop]))
        views.append(found)
    data = {"outline": outline(lesson), "views": views}
    words = "\n".join(_words(card, found) for card, found in zip(lesson.cards, views, strict=True))
    return single_file(lesson.title, "export/lesson_file.js", [*STYLES, "export/lesson_file.css"], data, words)


def stops(card: Card) -> dict[str, CardSettings]:
    """The settings at each stop, by the name that lesson_file.js looks for: the slider's value, or "" at the start."""
    moved = {spelled(stop): card.start.but(**{card.slider: stop}) for stop in card.stops}
    return {"": card.start} | {stop: settings for stop, settings in moved.items() if settings != card.start}


def stop_count(lesson: Lesson) -> int:
    return sum(len(stops(card)) for card in lesson.cards)


def _view(
    lesson: Lesson, number: int, settings: CardSettings, runs_of: Callable[[Settings], FinishedRuns]
) -> dict[str, Any]:
    card = lesson.cards[number - 1]
    try:
        return card_view(card, settings, {each: runs_of(each) for each in runs_needed(card, settings)})
    except ValueError as error:
        raise ValueError(f"{_named(lesson, number)} cannot be computed: {error}") from None


def _words(card: Card, views: dict[str, dict[str, Any]]) -> str:
    """The card as plain HTML. Its back is folded away, so that a reader can still predict."""

    def paragraphs(stop: str) -> str:
        told = views[stop]["face"]["paragraphs"]
        return "".join(f"<p><b>{escape(each['lead'])}</b> {escape(each['text'])}</p>" for each in told)

    words = f"<h2>{escape(card.title)}</h2>{paragraphs('')}"
    if card.question:
        answers = "".join(f"<li>{escape(answer)}</li>" for answer in card.answers)
        words += f"<p><b>{escape(card.question)}</b></p><ul>{answers}</ul>"
    if card.end != card.start:
        back = f"<p><b>{escape(card.right)}</b></p>{paragraphs(spelled(card.target))}"
        words += f"<details><summary>What happens</summary>{back}</details>"
    return words


def _warning(lesson: Lesson, number: int, shown: dict[str, Any]) -> str:
    """A file has no other problem to offer, so its maker should hear of a card that has lost its words."""
    told = shown["failures"]
    if not told and shown["face"]["side"] == "exception":
        told = [paragraph["text"] for paragraph in shown["face"]["paragraphs"]]
    return f"{_named(lesson, number)}: {' '.join(told)}" if told else ""


def _seconds_at_worst(settings: CardSettings) -> float:
    if not isinstance(settings, Settings):
        return 0.2  # two short signals
    return settings.runs * sum(seconds_at_worst(settings, method) for method in settings.algorithms)


def _too_large(lesson: Lesson, sizes: dict[int, int]) -> ValueError:
    number = max(sizes, key=sizes.__getitem__)
    cause = f"the file would pass {MOST_BYTES / 1e6:g} MB, and this card's pictures take the most"
    show = lesson.cards[number - 1].show
    cures = ["write “show: curves”"] if {"playground", "matrices"} & set(show) else []
    if sizes[number] < _ROOM:
        cures.append("split the lesson in two")
    return _too_heavy(lesson, number, cause, cures)


def _too_heavy(lesson: Lesson, number: int, cause: str, cures: list[str] | None = None) -> ValueError:
    card = lesson.cards[number - 1]
    values = [settings.values() for settings in (card.start, card.end)]
    modest = {"n": 10, "k": 10, "runs": 1, "max_sweeps": 30}
    largest = {name: max(each.get(name, 0) for each in values) for name in modest}
    lowered = [f"{name} (now {largest[name]})" for name in modest if largest[name] > modest[name]]
    cures = list(cures or [])
    if lowered:
        cures.append(f"lower {listed(lowered)}")
    if (count := len(values[0].get("algorithms", ()))) > 1:
        cures.append(f"name fewer algorithms (now {count})")
    if card.slider and not cures:
        cures.append(f"move another slider than {card.slider}, which has {len(card.stops)} stops")
    return ValueError(f"{_named(lesson, number)} is too heavy to export: {cause}. To mend it, {', or '.join(cures)}.")


def _named(lesson: Lesson, number: int) -> str:
    return f"{lesson.file_name}, card {number} (“{lesson.cards[number - 1].title}”)"
