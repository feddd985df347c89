"""The tour: one screen a stop, with Next and Back."""

from pathlib import Path

import streamlit as st

from pages.common import controls
from pages.tour.stops import STOPS

_HERE = Path(__file__)
NUMBERS = {str(number): number for number in range(1, len(STOPS) + 1)}


def step(by: int) -> None:
    number = int(st.session_state["stop"]) + by
    st.session_state["stop"] = str(min(max(number, 1), len(STOPS)))


st.html(f"<style>{_HERE.with_suffix('.css').read_text(encoding='utf-8')}</style>")
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="tour_head"):
    heading = st.container(key="tour_heading")
    number = controls.choice("Stop", "stop", NUMBERS, "", label_visibility="collapsed")
    st.button("Back", key="tour_back", on_click=step, args=(-1,), disabled=number == 1)
    st.button("Next", key="tour_next", on_click=step, args=(1,), disabled=number == len(STOPS), type="primary")

stop = STOPS[number - 1]
heading.title(stop.title, anchor=False)
st.html(f'<div class="jd-tour-words" aria-live="polite"><p>{stop.idea}</p><p class="jd-do">{stop.task}</p></div>')
with st.container(key=f"tour_stop_{number}"):
    stop.show()
st.components.v2.component("tour_keys", js=_HERE.with_name("keys.js").read_text(encoding="utf-8"))(key="tour_keys")
