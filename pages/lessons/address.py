"""Checks a lesson's address. The browser then reads it, and keeps it up to date by itself."""

import streamlit as st

from pages.common import controls
from pages.common.parsers import Number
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
    is_summary = st.query_params.get("card") == SUMMARY
    number = None if is_summary else controls.from_url("card", Number(1, len(cards), whole=True))
    for setting, row in cards[(number or 1) - 1].table.items():
        controls.from_url(setting, row.parse, spelled)
    return name
