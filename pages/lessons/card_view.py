"""A lesson's card. Its front asks for a prediction; once the slider is moved, its back gives the answer."""

import re
from html import escape
from pathlib import Path

import streamlit as st

from jdcore.wording import listed
from pages.common.glossary import GLOSSARY
from pages.common.parsers import spell
from pages.common.settings import SETTINGS, Settings, stops_of
from pages.lessons.lesson import Card
from pages.pictures import sliders
from pages.pictures.finished import finished_runs
from pages.reference.prose import as_html, fill
from pages.reference.quantities import Observed, observe

STYLE = Path(__file__).with_name("lesson.css")


def literal(text: str) -> str:
    """Text for a widget's label, which Streamlit reads as Markdown, so that it shows as written."""
    # Addresses, emoji codes and arrows are found even after unescaping; an invisible joiner breaks them up.
    broken = re.sub(r"(?<=\S)(?=[:@]\S|\.[^\W\d]|[->=<]\s)|(?<=:)(?=\S)", "\u2060", text.replace("\n", " "))
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", broken)


def show_face(card: Card, settings: Settings) -> None:
    place = st.session_state["open card"]
    st.html(f"<h1>{escape(card.title)} <small>{place.number}&nbsp;of&nbsp;{len(place.lesson.cards)}</small></h1>")
    if card.stage(settings) == "elsewhere":
        changed = listed([SETTINGS[name].label.split(":")[0] for name in card.strayed(settings)])
        _say(_paragraphs(f"You have changed {changed}, so the card's words may not fit this run. Explore freely."))
    else:
        _show_words(card, settings)
    if card.terms:
        words = (f"[{GLOSSARY[term].title.split(',')[0]}](glossary#{term})" for term in card.terms)
        st.caption("Glossary: " + " · ".join(words))


def show_move_button(card: Card, settings: Settings) -> None:
    if card.stage(settings) == "elsewhere":
        _move_button("Reset this card", card.start)
    elif card.is_turned(settings):
        _move_button("Move it back", card.start)
    elif card.slider:
        _move_button(f"Move it to {spell(card.target)}", card.end)


def mark_track(card: Card, settings: Settings) -> None:
    """Draw on the card's slider where it turns over."""
    if card.slider:
        stops = stops_of(card.slider, *(each.values()[card.slider] for each in (card.start, card.end, settings)))
        along = stops.index(card.target) / (len(stops) - 1)
        st.html(f"<style>.st-key-card {{ --mark: {along:.2%}; }}</style>")


def _move_button(label: str, goal: Settings) -> None:
    st.button(label, key="move", on_click=sliders.put, kwargs=goal.values())


def _show_words(card: Card, settings: Settings) -> None:
    """The front speaks of the card's start, and the back of its mark, wherever the slider has gone since."""
    turned = card.is_turned(settings)
    before = observe(card.start, finished_runs(card.start, "start"))
    after = observe(card.end, finished_runs(card.end, "mark")) if turned else before
    if before is None or after is None:
        _say(_paragraphs("Waiting for the run…"))
        return
    decidable = [check for check in card.checks if turned or check.about_start or not card.slider]
    broken = [f"“{check.written}”" for check in decidable if not check.holds(before, after)]
    if broken:
        _say(
            _paragraphs(
                f"This problem is an exception, so the card's words are left out. They rest on {listed(broken)}, "
                "which is not so here.\nTry another: New problem is under “More to try”."
            )
        )
    elif turned or not card.slider:
        _show_back(card, settings, before, after)
    else:
        _show_front(card, settings, before)


def _show_front(card: Card, settings: Settings, before: Observed) -> None:
    text = fill(card.text, before, before)
    if settings != card.start:
        first, current = (spell(each.values()[card.slider]) for each in (card.start, settings))
        text = f"The slider has gone from {first} to {current}. The card turns over at the mark, {spell(card.target)}."
    _say(_paragraphs(text) + _paragraphs(card.question, lead="Predict:"))
    if card.question:
        _ask(card)


def _show_back(card: Card, settings: Settings, before: Observed, after: Observed) -> None:
    opening = _verdict(card) if card.question else _paragraphs(fill(card.text, before, before))
    lead = "" if settings == card.end else f"At the mark, {spell(card.target)}:"
    see = _paragraphs(fill(card.see, before, after), lead)
    _say(opening + see + _paragraphs(fill(card.reason, before, after), lead="Why:"))


def _ask(card: Card) -> None:
    guess = st.session_state["guess"]
    key = f"answer {hash((card.title, card.answers))}"
    st.radio(
        literal(card.question),
        card.answers,
        card.answers.index(guess) if guess in card.answers else None,
        literal,
        key=key,
        on_change=lambda: st.session_state.update(guess=st.session_state[key]),
        label_visibility="collapsed",
    )


def _verdict(card: Card) -> str:
    guess = st.session_state["guess"]
    if guess is None:
        mark = ""
    elif guess == card.right:
        mark = "✓ As you predicted."
    else:
        mark = f"✗ You predicted: {guess}"
    return (
        f'<p class="jd-answer">{as_html(card.question)}<br><b>{as_html(card.right)}</b> <span>{escape(mark)}</span></p>'
    )


def _paragraphs(text: str, lead: str = "") -> str:
    lines = [as_html(line) for line in text.splitlines()]
    if lead and lines:
        lines[0] = f"<b>{lead}</b> {lines[0]}"
    return "".join(f"<p>{line}</p>" for line in lines)


def _say(html: str) -> None:
    st.html(f'<div class="jd-words jd-waits" aria-live="polite">{html}</div>')
