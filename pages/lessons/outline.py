"""A lesson as `lesson.js` takes it: all that is known before anything has run."""

from typing import Any

from pages.common.glossary import GLOSSARY
from pages.common.parsers import spell
from pages.common.settings import Settings
from pages.lessons.lesson import Card, Lesson

STYLES = (
    "common/charts/chart.css",
    "pictures/legend.css",
    "pictures/map/landscape.css",
    "pictures/signals/signals.css",
    "pictures/window.css",
    "lessons/lesson.css",
    "lessons/stage.css",
    "lessons/worksheet.css",
)
"""What a lesson needs wherever it is drawn, by its path below `pages/`."""


def outline(lesson: Lesson) -> dict[str, Any]:
    """The `Outline` of types.js."""
    return {"title": lesson.title, "cards": [_card(card) for card in lesson.cards]}


def spelled(value: Any) -> str:
    """A setting's value as the browser holds it. Algorithms and lags are joined by commas."""
    return ",".join(map(str, value)) if isinstance(value, tuple) else str(spell(value))


def _card(card: Card) -> dict[str, Any]:
    terms = [{"key": key, "title": GLOSSARY[key].title, "plain": GLOSSARY[key].plain} for key in card.terms]
    return {
        "title": card.title,
        "question": card.question,
        "answers": card.answers,
        "right": card.right,
        "slider": _slider(card) if card.slider else None,
        "terms": terms,
        "ofSignals": not isinstance(card.start, Settings),
        "start": {name: spelled(value) for name, value in card.start.values().items()},
    }


def _slider(card: Card) -> dict[str, Any]:
    row = card.table[card.slider]
    return {
        "name": card.slider,
        "label": card.label or row.label,
        # A lecturer who renames the slider wants to spare the class its jargon.
        "help": "Drag it, or reach it with Tab and press the arrow keys." if card.label else GLOSSARY[row.term].plain,
        "none": row.none,
        "stops": [spelled(stop) for stop in card.stops],
        "start": spelled(card.start.values()[card.slider]),
        "mark": spelled(card.target),
    }
