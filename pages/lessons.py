"""Lessons: a card beside the live playground."""

import streamlit as st

from pages.widgets import lesson_card, lesson_files, lesson_picture, lesson_place, sliders
from pages.widgets.controls import link
from pages.widgets.shell import open_page, presenting

open_page("lessons")
st.html(lesson_card.STYLE)
side, stage = st.container(key="lesson").columns([38, 62] if presenting() else [31, 69], gap="medium")
more = st.expander("More to try: all the controls")
files = st.expander("For lecturers: edit this lesson, or load your own")

shelf = lesson_files.load(files)
with side:
    place = lesson_place.choose(shelf)
    with st.container(border=True, key="card"):
        face, slider, buttons = st.container(key="face"), st.container(), st.container(horizontal=True)

card = place.card
with more:
    featured = sliders.Featured(card.slider, slider, card.target, lesson_card.literal(card.label))
    settings = sliders.read_settings(card.start, st.container(horizontal=True, key="others"), featured)
    st.html(link("Open this run in the playground", "./?" + settings.query()))
card = card.with_seed(settings.recipe.seed)

with stage:
    observed = lesson_picture.show(card, settings)
with face:
    lesson_card.show_face(card, settings, observed)
with buttons:
    lesson_card.show_move_button(card, settings)
    lesson_place.show_steps(place, shelf, urge=card.end == settings)
with files:
    lesson_files.offer(place.lesson)
