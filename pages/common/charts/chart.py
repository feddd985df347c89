"""Draws a figure.

`st.plotly_chart` builds a new chart whenever its data change, which flashes and loses the zoom, and its
scrubber cannot be reached by keyboard. This component redraws one chart in place.
"""

import base64
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from jdcore.figures.film import Film
from jdcore.figures.style import Spec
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


class Drawing(NamedTuple):
    """A figure and its words, which are plain text."""

    shown: go.Figure | Film
    alt: str
    """For a screen reader."""
    caption: str = ""
    """The sentence under it. A film's frame may say another."""
    note: str = ""
    """Small print after the sentence."""
    hint: str = ""
    """How to read the figure. It gives way to a note, and a page that is short of room may hide it."""

    def payload(self) -> dict[str, str]:
        """What the script's `Chart.show` takes."""
        still, frames = self.shown if isinstance(self.shown, Film) else (self.shown, [])
        spec = _plotly_json(still) | {"frames": frames}
        words = {"alt": self.alt, "caption": self.caption, "note": self.note, "hint": self.hint}
        return {"figure": _as_json(spec), **words}


def chart(
    shown: go.Figure | Film,
    key: str,
    alt: str,
    height: int = 380,
    parameter: str | None = None,
    caption: str = "",
    on_click: Callable[[Any], None] | None = None,
) -> None:
    """Draw a figure, or a film with its player. Both can be saved as SVG or PNG.

    `parameter` keeps a film's position in the URL under that name. `on_click` is a callback that gets the
    `customdata` of a clicked point, as the browser sent it.
    """
    data = Drawing(shown, alt, caption).payload() | surroundings(key, height) | {"parameter": parameter}
    mount(key, data, on_click)


def chart_data(shown: go.Figure | Film, key: str, alt: str, height: int) -> dict[str, Any]:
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


def _plotly_json(still: go.Figure | Spec) -> Spec:
    if isinstance(still, go.Figure):
        return still.to_plotly_json()
    return still | {"data": [{name: _packed(value) for name, value in trace.items()} for trace in still["data"]]}


def _packed(value: Any) -> Any:
    """An array of floats as Plotly sends it."""
    if not (isinstance(value, np.ndarray) and value.dtype.kind == "f" and value.size):
        return value
    packed = {"dtype": f"f{value.itemsize}", "bdata": base64.b64encode(value.tobytes()).decode()}
    if value.ndim > 1:
        packed["shape"] = ", ".join(map(str, value.shape))
    return packed


def _as_json(spec: dict[str, Any]) -> str:
    try:
        return json.dumps(spec, default=_plain, allow_nan=False)
    except ValueError:  # a NaN in a list; JSON has only null for it
        return json.dumps(json.loads(json.dumps(spec, default=_plain), parse_constant=lambda _: None))


def _plain(value: Any) -> Any:
    """An array in a film's frame. Heatmaps travel as the upper half of each float, which holds two digits."""
    if not (isinstance(value, np.ndarray) and value.dtype == np.float32):
        return value.tolist()
    if value.ndim == 1:
        return _packed(value)
    halves = ((np.ascontiguousarray(value).view(np.uint32) + 0x8000) >> 16).astype(np.uint16)
    shape = ",".join(map(str, value.shape))
    return {"dtype": "half", "shape": shape, "bdata": base64.b64encode(halves.tobytes()).decode()}
