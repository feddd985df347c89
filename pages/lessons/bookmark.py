"""Which lesson and card are open. The URL holds both, so that a card's address can be copied."""

from pathlib import Path
from typing import NamedTuple

import streamlit as st

from pages.common import controls
from pages.common.parsers import Number
from pages.lessons.lesson import Card, Lesson
from pages.lessons.shelf import Shelf
from pages.pictures import sliders

_HISTORY = Path(__file__).with_name("history.js").read_text(encoding="utf-8")


class Place(NamedTuple):
    name: str
    lesson: Lesson
    number: int

    @property
    def address(self) -> str:
        return f"lesson={self.name}&card={self.number}"

    @property
    def card(self) -> Card:
        return self.lesson.cards[self.number - 1]


def go(name: str, number: int = 1) -> None:
    st.query_params.update(lesson=name, card=str(number))
    st.session_state["card turned"] = True


def choose(shelf: Shelf) -> Place:
    """Read the URL and draw the menu of lessons. Turning to another card sets the sliders to its start."""
    st.components.v2.component("lesson_history", js=_HISTORY)(key="lesson_history")
    place = _from_url(shelf)
    last = st.session_state.get("open card")
    turned = st.session_state.pop("card turned", False)
    if place != last:
        st.session_state["guess"] = None
    edited = last and last.address == place.address and last.lesson != place.lesson
    start = place.card.start.values()
    # In a new tab, and after the browser's Back, the sliders stand where the address says.
    if (turned or edited) and any(name in st.session_state for name in start):
        sliders.put(**start, sorted=True)
    st.session_state["open card"] = place
    st.session_state["lesson menu"] = place.name
    titles = {name: f"{n}. {lesson.title}" for n, (name, lesson) in enumerate(shelf.lessons.items(), 1)}
    st.selectbox(
        "Lesson",
        titles,
        format_func=titles.__getitem__,
        key="lesson menu",
        on_change=lambda: go(st.session_state["lesson menu"]),
        label_visibility="collapsed",
    )
    return place


def show_steps(place: Place, shelf: Shelf, urge: bool) -> None:
    """Back and Next, which run on into the neighbouring lessons."""
    stops = [(name, n + 1) for name, lesson in shelf.lessons.items() for n in range(len(lesson.cards))]
    here = stops.index((place.name, place.number))
    st.space("stretch")
    st.button("Back", key="back", on_click=go, args=stops[here - 1], disabled=here == 0, type="tertiary")
    if here + 1 == len(stops):
        st.html(controls.link("To the playground", "./"), width="content")
        return
    label = "Next" if place.number < len(place.lesson.cards) else "Next lesson"
    st.button(label, key="next", on_click=go, args=stops[here + 1], type="primary" if urge else "secondary")


def _from_url(shelf: Shelf) -> Place:
    first = next(iter(shelf.lessons))
    name = st.query_params.get("lesson", first).strip().lower()
    number = st.query_params.get("card", "1")
    if name not in shelf.lessons:
        missing = f"There is no lesson called {name[:40]!r} here. An uploaded one lasts only as long as its tab."
        controls.notice(f"{shelf.mistakes.get(name, missing)} The first lesson is shown.")
        go(first)
        return Place(first, shelf.lessons[first], 1)
    lesson = shelf.lessons[name]
    try:
        return Place(name, lesson, int(Number(1, len(lesson.cards), whole=True)(number)))
    except ValueError as expected:
        controls.notice(f"This link has card={number[:40]}, but card must be {expected}. The first is shown.")
        go(name)
        return Place(name, lesson, 1)
