"""Lessons: a card beside the live playground."""

import streamlit as st

from pages.common.controls import link
from pages.common.shell import presenting
from pages.lessons import bookmark, card_picture, card_view, own_lessons
from pages.pictures import sliders

st.html(card_view.STYLE)
side, stage = st.container(key="lesson").columns([38, 62] if presenting() else [31, 69], gap="medium")
more = st.expander("More to try: all the controls")
files = st.expander("For lecturers: edit this lesson, or load your own")

shelf = own_lessons.load(files)
with side:
    place = bookmark.choose(shelf)
    with st.container(border=True, key="card"):
        face = st.container(key="face")
        with st.container(key="hand"):
            slider = st.container()
            buttons = st.container(horizontal=True)

card = place.card
with more:
    featured = sliders.Featured(card.slider, slider, card.target, card_view.literal(card.label))
    settings = sliders.read_settings(card.start, st.container(horizontal=True, key="others"), featured)
    st.html(link("Open this run in the playground", "./?" + settings.query()))
card = card.with_seed(settings.recipe.seed)

with stage:
    card_picture.show(card, settings, place.address)
with face:
    card_view.show_face(card, settings)
    card_view.mark_track(card, settings)
with buttons:
    card_view.show_move_button(card, settings)
    bookmark.show_steps(place, shelf, urge=card.is_turned(settings) or not card.slider)
with files:
    own_lessons.offer(place.lesson)
