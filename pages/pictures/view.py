"""The curves and the heatmaps on one clock, for the playground, the lessons and the tour."""

from collections.abc import Sequence
from functools import partial
from html import escape
from pathlib import Path
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.common import controls
from pages.common.controls import tip
from pages.common.settings import Settings
from pages.pictures import drawings, legend, narration
from pages.pictures.finished import finished_runs
from pages.pictures.live import live_chart
from pages.pictures.registry import DrawingFunction
from pages.pictures.results import FinishedRuns
from pages.pictures.runs import problem_for

STYLE = Path(__file__).with_suffix(".css").read_text(encoding="utf-8") + legend.STYLE


class View(NamedTuple):
    results: FinishedRuns
    earlier: FinishedRuns | None
    """The run from before the slider was moved."""


def show_view(settings: Settings, height: int = 380, before: Settings | None = None, scene: str = "") -> View:
    """Run the settings and draw them side by side, over the faint curves of `before`.

    The clock goes to its end whenever `scene` changes.
    """
    st.html(f"<style>{STYLE}</style>")
    if st.session_state.setdefault("scene", scene) != scene:
        st.session_state["scene"] = scene
        st.query_params.pop("frame", None)
    left, right = st.container(key="chart_pair").columns(2, gap="small")
    with st.container():  # under the charts, so that a message coming and going does not move them
        results = finished_runs(settings, "curves")
        earlier = results if before == settings else None
        if before and before != settings:
            earlier = finished_runs(before, "pinned")
    with left:
        with head("curves"):
            st.markdown("**Error**", help=tip("pi"), width="content")
            show_legend(settings.algorithms)
        show_curves(partial(drawings.curves, before=before), settings, height, scene=scene)
    with right:
        with head("outputs"):
            show_outputs_title()
            sort = read_sort()
        show_outputs(partial(drawings.heatmaps, sort=sort, aspect=380 / (height - 50)), settings, height)
    return View(results, earlier)


def head(name: str) -> DeltaGenerator:
    """The line above a chart."""
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=f"head_{name}")


def show_curves(
    picture: DrawingFunction, settings: Settings, height: int, scene: str = "", greets: bool = False
) -> None:
    live_chart(
        picture, settings, "curves", height, clock="run", role="leads", parameter="frame", scene=scene, greets=greets
    )


def show_outputs(picture: DrawingFunction, settings: Settings, height: int, alone: bool = False) -> None:
    """Heatmaps or waves. They follow the curves' clock, or `alone` have a player of their own."""
    if alone:
        live_chart(picture, settings, "heatmaps_alone", height, parameter="frame")
    else:
        live_chart(picture, settings, "heatmaps", height, clock="run", role="follows")


def show_outputs_title() -> None:
    st.markdown("**What is left mixed**", help=tip("g"), width="stretch")


def read_sort() -> bool:
    return controls.switch("Sort", "sorted", "Sort out order and scale, so that success is a diagonal.", True)


def show_legend(methods: Sequence[str]) -> None:
    st.html(legend.legend_html(methods), width="content")


def show_measured(settings: Settings) -> None:
    st.html(f'<small class="jd-waits">{escape(narration.measured(problem_for(settings.recipe)))}</small>')
