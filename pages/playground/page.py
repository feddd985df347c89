"""The playground: sliders drive the algorithms live."""

from functools import partial
from html import escape

import streamlit as st

from pages.common import controls, frame, scripts
from pages.common.runs import problem_for
from pages.common.server.page_lock import page_lock
from pages.common.settings import Settings
from pages.common.shell import remember_address
from pages.pictures import narration
from pages.pictures.drawings import DrawingFunction
from pages.playground import moves, panel, release
from pages.playground.downloads import show_downloads
from pages.playground.judging.choices import listen
from pages.playground.judging.details import draw_drawers, fill_drawers
from pages.playground.judging.scoreboard import show_scoreboard
from pages.playground.live import LiveCharts
from pages.playground.pin import read_pin
from pages.playground.vary.scan_view import show_scan
from pages.playground.view import MOST_ROWS, View, curves_with_notes, read_view

HEIGHT = 340  # page.css fits it to the window
SENTENCE = "The sliders make a mixture, and the algorithms race to unmix it."
STYLE = scripts.styles(("pictures/legend.css", "playground/page.css", "playground/judging/scoreboard.css"))


@st.fragment(key=release.RESULTS)
@page_lock()
def show_results(view: View, pinned: Settings | None) -> None:
    """All that follows the sliders. A release reruns this alone."""
    settings = release.current_settings()
    varying = view.varies and not settings.fault
    curves: DrawingFunction = partial(curves_with_notes, timed=view.against == "seconds", pinned=pinned, deep=view.deep)
    beside = view.pictures_beside(len(settings.algorithms))
    pictures = [*beside.values()] if varying else [curves, *beside.values()]
    under_charts = st.container(key="waits_scoreboard", gap=None)
    with under_charts.container(gap=None):  # so that a message coming and going moves neither charts nor polls
        live = LiveCharts(settings, None if varying else pinned, pictures)

    scan = None
    with left:
        if varying:
            scan = show_scan(settings, view)
        else:
            take = str(st.session_state.get("resets"))
            live.chart(curves, "curves", HEIGHT, clock="run", role="leads", parameter="frame", take=take, greets=is_new)
    with right:
        for key, picture in beside.items():
            if view.show_as == "causes":
                live.chart(picture, key, HEIGHT)
            elif varying:  # with no curves to follow, it has the player
                live.chart(picture, "outputs", HEIGHT, parameter="frame")
            else:
                live.chart(picture, key, HEIGHT, clock="run", role="follows")

    remember_address()
    if not settings.fault:  # or else the chart says what is wrong
        with under_charts:
            show_scoreboard(settings, live.runs[settings])
    told = settings.fault or narration.measured(problem_for(settings.recipe))
    measured.html(f'<span class="jd-note jd-waits">{escape(told)}</span>')
    fill_drawers(drawers, settings, live.runs[settings])
    if saving.open:
        with saving:
            show_downloads(settings, live.runs, pictures, scan, view.deep)


is_new = set(st.query_params) <= {"presenter"}
side, stage = frame.frame("Playground", SENTENCE, controls.link("New here? Start here →", "show"))
toolbar = stage.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar")
pair = stage.container(key="pictures")
left, right = pair.container(key="left", gap=None), pair.container(key="right", gap=None)

view, y = read_view(left, right)
settings = panel.read_settings(side, toolbar).but(y=y)
with toolbar:
    pinned = read_pin()
    saving = st.popover("Save", key="downloads", on_change="rerun")
measured = st.container()
drawers = draw_drawers()
listen(moves.follow)
# The charts leave room for the scoreboard's rows, unless there are too many for one screen anyway.
rows = max(len(settings.algorithms), 4) if len(settings.algorithms) <= MOST_ROWS else 2
st.html(f"<style>:root {{ --jd-rows: {rows}; }} {STYLE}</style>")
release.remember(settings)
with stage:
    show_results(view, pinned.but(y=y) if pinned else None)
