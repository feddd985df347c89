"""The playground: sliders drive the algorithms live."""

from functools import partial

import streamlit as st

from pages.common import controls
from pages.common.causes import CAUSES
from pages.common.controls import tip
from pages.common.server.page_lock import page_lock
from pages.common.settings import FACTOR_SLIDERS, Settings
from pages.common.shell import presenting, remember_address
from pages.pictures import drawings
from pages.pictures.drawings import DrawingFunction
from pages.playground import axis, panel, release, view
from pages.playground.downloads import show_downloads
from pages.playground.judging.details import show_details
from pages.playground.judging.scoreboard import show_scoreboard
from pages.playground.live import LiveCharts
from pages.playground.pin import read_pin
from pages.playground.vary import scan_view

HEIGHT = 340  # page.css fits it to the window
MOST_ROWS = 9
CAUSE_PICTURES = {factor: partial(drawings.cause, factor=factor) for factor in CAUSES}
INTRO = f"""<header class="jd-intro"><h1>jdcore</h1>
<p><b>Joint diagonalization</b> unmixes signals that were recorded together.</p>
{controls.link("New here? Take the tour", "tour")}</header>"""


def read_right_side(settings: Settings) -> tuple[str, DrawingFunction]:
    """The line above the right chart. Returns what the visitor chose to see there, and the picture to download."""
    aspect = 1.9 if 6 < len(settings.algorithms) <= MOST_ROWS else 1.2  # a longer scoreboard leaves a lower chart
    with view.head("outputs"):
        title = st.container(width="stretch")
        kinds = {name: name for name in ("heatmaps", "waves", "causes")}
        kind = controls.choice("Show", "show_as", kinds, "", label_visibility="collapsed")
        with st.container(width="content", key=f"sort_{kind}"):  # it stays while hidden, and so keeps its value
            heatmaps = partial(drawings.heatmaps, sort=view.read_sort(), aspect=aspect)
    with title:
        if kind == "causes":
            st.markdown("**What makes it hard**", help="Each picture follows its slider: MOU, cond(A) and cond(D).")
        else:
            view.show_outputs_title()
    return kind, drawings.waves if kind == "waves" else heatmaps


def show_causes(live: LiveCharts) -> None:
    with st.container(key="causes", gap=None):
        for factor, picture in CAUSE_PICTURES.items():
            live.chart(picture, f"cause_{factor}", 120)


@st.fragment(key=release.RESULTS)
@page_lock()
def show_results(against: str, pinned: Settings | None) -> None:
    """All that follows the sliders. A release reruns this alone."""
    settings = release.current_settings()
    varying = against in FACTOR_SLIDERS and not settings.fault
    charts = st.container(key="chart_pair")
    left, right = (charts, None) if varying and scan_view.is_map(against) else charts.columns([11, 9], gap="small")
    with left, view.head("curves"):
        st.markdown("**Error against**", help=tip("pi"), width="content")
        axis.show_choice(against)
    curves = partial(drawings.curves, timed=against == "seconds", pinned=pinned)
    outputs: DrawingFunction = drawings.heatmaps
    kind = ""
    if right:
        with right:
            kind, outputs = read_right_side(settings)

    with st.container():  # under the charts, so that a message coming and going does not move them
        beside = list(CAUSE_PICTURES.values()) if kind == "causes" else [outputs]
        live = LiveCharts(settings, pinned, beside if varying else [curves, *beside])
    results = live.runs[settings]

    with left:
        if varying:
            with st.container(key="waits_scan"):
                scan_view.show_scan(settings, against)
        else:
            view.show_curves(live, curves, HEIGHT, take=str(st.session_state.get("resets")), greets=is_plain_address)
    if right:
        with right:
            if kind == "causes":
                show_causes(live)
            else:
                view.show_outputs(live, outputs, HEIGHT, alone=varying)

    remember_address()
    if settings.fault:  # the chart says so
        below.empty()
        downloads.text(settings.fault)
        return
    with st.container(key="waits_scoreboard"):
        show_scoreboard(settings, results)
    with below:
        view.show_measured(settings)
        show_details(settings, results)
    if downloads.open:
        with downloads:
            show_downloads(settings, live.runs, curves, outputs)


st.html(f"<style>{panel.STYLE}</style>")
is_plain_address = set(st.query_params) <= {"presenter"}
with st.container(key="playground_large" if presenting() else "playground"):
    st.html(INTRO)
    dock = st.container(key="dock")
    extras = st.container(key="extras")
    stage = st.container(key="stage")
below = st.container()

toolbar = stage.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar")
against = axis.read()
settings = panel.read_settings(dock, extras, toolbar)
# The charts leave room for the scoreboard's rows, unless there are too many for one screen anyway.
rows = max(len(settings.algorithms), 4) if len(settings.algorithms) <= MOST_ROWS else 2
st.html(f"<style>:root {{ --jd-rows: {rows}; }}</style>")
with toolbar:
    st.space("stretch")
    pinned = read_pin()
    downloads = st.popover("Download", key="downloads", type="tertiary", icon=":material/download:", on_change="rerun")
release.remember(settings)
with stage:
    show_results(against, pinned)
with extras:
    panel.show_presets()
