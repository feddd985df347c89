"""The curves and the heatmaps on one clock, and the lines above them."""

from collections.abc import Sequence
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.common import controls
from pages.common.controls import tip
from pages.common.jobs import at_once
from pages.common.settings import Settings
from pages.pictures import legend
from pages.pictures.drawings import DrawingFunction, measured_sentence
from pages.playground.live import LiveCharts
from pages.pool import Job


def head(name: str) -> DeltaGenerator:
    """The line above a chart."""
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=f"head_{name}")


def show_curves(live: LiveCharts, picture: DrawingFunction, height: int, take: str = "", greets: bool = False) -> None:
    live.chart(picture, "curves", height, clock="run", role="leads", parameter="frame", take=take, greets=greets)


def show_outputs(live: LiveCharts, picture: DrawingFunction, height: int, alone: bool = False) -> None:
    """Heatmaps or waves. They follow the curves' clock, or `alone` have a player of their own."""
    if alone:
        live.chart(picture, "heatmaps_alone", height, parameter="frame")
    else:
        live.chart(picture, "heatmaps", height, clock="run", role="follows")


def show_outputs_title() -> None:
    st.markdown("**What is left mixed**", help=tip("g"), width="stretch")


def read_sort() -> bool:
    return controls.switch("Sort", "sorted", "Sort out order and scale, so that success is a diagonal.", True)


def show_legend(methods: Sequence[str]) -> None:
    st.html(legend.legend_html(methods), width="content")


def show_measured(settings: Settings) -> None:
    sentence = at_once(Job(measured_sentence, (settings.recipe,)))
    st.html(f'<small class="jd-waits">{escape(sentence) if isinstance(sentence, str) else ""}</small>')
