"""The route from which an open lesson gets its views."""

from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from starlette.datastructures import QueryParams

from pages.common.server.job_routes import json_route
from pages.pool import Job

if TYPE_CHECKING:
    from pages.lessons.lesson import Lesson

_open: "WeakValueDictionary[str, Lesson]" = WeakValueDictionary()


def serve(lesson: "Lesson") -> "Lesson":
    """Answer for this lesson for as long as anyone keeps what this returns. So an upload goes with its visitor."""
    return _open.setdefault(lesson.edition, lesson)


def served_lesson(edition: str) -> "Lesson":
    """Raises KeyError if no page shows it."""
    return _open[edition]


def job_for(query: QueryParams) -> Job[dict[str, Any]]:
    """`edition=…&card=2&mou=0.9` is that card, with these settings changed from its start."""
    # The solvers are slow to import, and the server should listen before that.
    from pages.common.parsers import Number
    from pages.common.settings import parse_setting
    from pages.lessons.card_view import view_job

    texts = dict(query)
    cards = served_lesson(texts.pop("edition", "")).cards
    try:
        card = cards[int(Number(1, len(cards), whole=True)(texts.pop("card", ""))) - 1]
    except ValueError as expected:
        raise ValueError(f"card must be {expected}") from None
    return view_job(
        card, card.start.but(**{name: parse_setting(name, text, card.table) for name, text in texts.items()})
    )


ROUTES = [json_route("/api/lessons/view", job_for)]
