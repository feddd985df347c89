"""Checks a lesson's address. The browser then reads it, and keeps it up to date by itself."""

import streamlit as st

from pages.common import controls
from pages.common.parsers import Number
from pages.common.settings import Setting
from pages.lessons.outline import spelled
from pages.lessons.shelf import Shelf

SUMMARY = "summary"
"""Stands for the card's number on the summing-up."""


def go(name: str) -> None:
    """Open a lesson at its first card, with the sliders at their start."""
    for key in set(st.query_params) - {"presenter"}:  # which belongs to its switch, and must not be written here
        del st.query_params[key]
    st.query_params.update(lesson=name, card="1")


def asked_for(default: str = "") -> str:
    return st.query_params.get("lesson", default).strip().lower()


def named_lesson(shelf: Shelf) -> str:
    """The lesson that the address names. Whatever is wrong in the address leaves a notice, and is taken out."""
    first = next(iter(shelf.lessons))
    name = asked_for(first)
    if name not in shelf.lessons:
        missing = f"There is no lesson called {name[:40]!r} here. An uploaded one lasts only as long as its tab."
        controls.notice(f"{shelf.mistakes.get(name, missing)} The first lesson is shown.")
        go(first)
        return first
    cards = shelf.lessons[name].cards
    for setting, row in cards[_card_number(len(cards)) - 1].table.items():
        _check_setting(setting, row)
    return name


def _card_number(count: int) -> int:
    number = st.query_params.get("card", "1")
    try:
        return count if number == SUMMARY else Number(1, count, whole=True)(number)
    except ValueError as expected:
        controls.notice(f"This link has card={number[:40]}, but card must be {expected}. The first is shown.")
        st.query_params["card"] = "1"
        return 1


def _check_setting(name: str, row: Setting) -> None:
    """A good value is respelled as the lesson's sliders have it."""
    given = st.query_params.get_all(name)
    if not given:
        return
    text = ",".join(given)
    try:
        value = spelled(row.parse(text))
    except ValueError as expected:
        controls.notice(f"This link has {name}={text[:40]}, but {name} must be {expected}. The card's own is used.")
        del st.query_params[name]
        return
    if given != [value]:
        st.query_params[name] = value
