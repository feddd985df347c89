"""Draws a figure.

`st.plotly_chart` builds a new chart whenever its data change, which flashes and loses the zoom, and its
scrubber cannot be reached by keyboard. This component redraws one chart in place.
"""

from collections.abc import Callable
from typing import Any, Literal

import plotly.graph_objects as go
import streamlit as st

from jdcore.figures.animation import Animation
from pages.common import scripts
from pages.common.charts.drawing import Drawing
from pages.common.server.plotly_script import plotly_url
from pages.common.shell import presenting

_BAR_HEIGHT = 32


def chart(
    shown: go.Figure | Animation,
    key: str,
    alt: str,
    height: int = 380,
    parameter: str | None = None,
    caption: str = "",
    on_click: Callable[[Any], None] | None = None,
    footer: str = "",
    clock: str = "",
    role: Literal["alone", "follows"] = "alone",
) -> None:
    """Draw a figure, or an animation with its player. Both can be saved as SVG or PNG, above `footer`.

    `parameter` keeps an animation's position in the URL under that name. `on_click` is a callback that gets the
    `customdata` of a clicked point, as the browser sent it. One that `follows` has no player, and shows the frame
    of the other chart on its `clock`.
    """
    data = Drawing(shown, alt, caption, footer=footer).payload() | surroundings(key, height)
    mount(key, data | {"parameter": parameter, "clock": clock, "role": role}, on_click)


def surroundings(key: str, height: int) -> dict[str, Any]:
    """A page's style may overrule the height by setting `--jd-chart-height`."""
    name = key.replace("_", " ").capitalize()
    return {"library": plotly_url(), "name": name, "height": height, "scale": 1.3 if presenting() else 1}


def mount(key: str, data: dict[str, Any], on_click: Callable[[Any], None] | None = None) -> None:
    # A known height keeps the page still while the chart loads.
    more: dict[str, Any] = {"height": "content" if data["caption"] or "live" in data else data["height"] + _BAR_HEIGHT}
    if on_click:
        data = data | {"clickable": True}
        more["on_point_change"] = lambda: on_click(st.session_state[key]["point"])
    scripts.mount("common/charts/chart_host.js", key, data, html='<div class="jd-chart"></div>', **more)
