"""Draws a figure.

`st.plotly_chart` builds a new chart whenever its data change, which flashes and loses the zoom, and its
scrubber cannot be reached by keyboard. This component redraws one chart in place.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal

import plotly.graph_objects as go
import streamlit as st

from jdcore.figures.animation import Animation
from pages.common.charts.drawing import Drawing
from pages.common.server.plotly_script import plotly_url
from pages.common.shell import presenting

_HERE = Path(__file__)
SCRIPT = "\n".join(
    _HERE.with_name(name).read_text(encoding="utf-8")
    for name in ("chart_address.js", "chart_cells.js", "chart_player.js", "chart_drag.js", "chart.js")
)
STYLE = _HERE.with_suffix(".css").read_text(encoding="utf-8")
MARKUP = """<div class="jd-chart">
<div data-part="plot" role="img"></div>
<canvas data-part="canvas" hidden></canvas>
<div data-part="playhead" hidden></div>
<div data-part="tip" role="status" hidden></div>
<div class="jd-bar">
  <span data-part="controls" hidden>
    <button data-part="play">Play</button>
    <button data-part="back" aria-label="Back one step">‹</button>
    <button data-part="forward" aria-label="Forward one step">›</button>
    <input data-part="scrubber" type="range" min="0" aria-label="Position in the run">
    <span data-part="label"></span>
  </span>
  <button data-part="reset" hidden>Reset zoom</button>
  <button data-part="depth" hidden title="Colours over six powers of ten, which show the smallest cells too."
    >Deep scale</button>
  <button data-part="svg" hidden aria-label="Download as SVG">SVG</button>
  <button data-part="png" hidden aria-label="Download as PNG">PNG</button>
  <button data-part="offer" aria-expanded="false" title="Save this figure as a picture.">Save</button>
</div>
<p data-part="words" hidden>
  <span data-part="caption"></span> <small data-part="note"></small><small data-part="hint"></small>
</p>
</div>"""
_BAR_HEIGHT = 32


def chart(
    shown: go.Figure | Animation,
    key: str,
    alt: str,
    height: int = 380,
    parameter: str | None = None,
    caption: str = "",
    on_click: Callable[[Any], None] | None = None,
) -> None:
    """Draw a figure, or an animation with its player. Both can be saved as SVG or PNG.

    `parameter` keeps an animation's position in the URL under that name. `on_click` is a callback that gets the
    `customdata` of a clicked point, as the browser sent it.
    """
    data = Drawing(shown, alt, caption).payload() | surroundings(key, height) | {"parameter": parameter}
    mount(key, data, on_click)


def chart_data(shown: go.Figure | Animation, key: str, alt: str, height: int) -> dict[str, Any]:
    """What the script's `Chart.update` takes."""
    return Drawing(shown, alt).payload() | surroundings(key, height)


def surroundings(key: str, height: int) -> dict[str, Any]:
    """A page's style may overrule the height by setting `--jd-chart-height`."""
    return {"library": plotly_url(), "name": key, "height": height, "scale": 1.3 if presenting() else 1}


def mount(key: str, data: dict[str, Any], on_click: Callable[[Any], None] | None = None) -> None:
    component = st.components.v2.component("chart", html=MARKUP, css=STYLE, js=SCRIPT, isolate_styles=False)
    # A known height keeps the page still while the chart loads.
    height: int | Literal["content"] = "content" if data["caption"] or "live" in data else data["height"] + _BAR_HEIGHT
    if on_click is None:
        component(key=key, data=data, height=height)
        return
    data = data | {"clickable": True}
    component(key=key, data=data, height=height, on_point_change=lambda: on_click(st.session_state[key]["point"]))
