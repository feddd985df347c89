"""Lessons: a card beside its pictures. The browser draws both, from the lesson's outline and the route's views."""

import streamlit as st

from pages.common import frame, scripts
from pages.common.server.plotly_script import plotly_url
from pages.common.shell import presenting
from pages.lessons import address, own_lessons, route
from pages.lessons.more_controls import more_controls
from pages.lessons.outline import STYLES, outline

_STYLES = (*STYLES, "vote/panel.css", "lessons/dashboard_host.css")

shelf = own_lessons.visitors_shelf()
name = address.named_lesson(shelf)
lesson = shelf.lessons[name]
st.session_state["served lesson"] = route.serve(lesson)
data = {
    "name": name,
    "edition": lesson.edition,
    "outline": outline(lesson),
    "shelf": [{"name": each, "title": its.title, "cards": len(its.cards)} for each, its in shelf.lessons.items()],
    "controls": more_controls(),
    "library": plotly_url(),
    "presenting": presenting(),
}
style = scripts.styles(_STYLES)
scripts.mount("lessons/dashboard_host.js", "lesson", data, html='<div class="jd-lesson-page"></div>', css=style)
if presenting():
    frame.fill_window()
else:
    with st.expander("For lecturers: hand this lesson out, edit it, or load your own"):
        own_lessons.show(lesson, shelf)
own_lessons.keep_in_tab()
