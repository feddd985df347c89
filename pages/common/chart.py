"""Draws a figure.

`st.plotly_chart` builds a new chart whenever its data change, which flashes and loses the zoom, and its
scrubber cannot be reached by keyboard. This component redraws one chart in place.
"""

import base64
import json
from pathlib import Path
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from jdcore.figures.film import Film
from pages.common.plotly_script import plotly_url
from pages.common.shell import presenting

SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
MARKUP = """<div class="jd-chart">
<div data-part="plot" role="img"></div>
<div class="jd-bar">
  <span data-part="player" hidden>
    <button data-part="play">Play</button>
    <button data-part="back" aria-label="Back one step">‹</button>
    <button data-part="forward" aria-label="Forward one step">›</button>
    <input data-part="scrubber" type="range" min="0" aria-label="Position in the run">
    <span data-part="label"></span>
  </span>
  <button data-part="reset" hidden>Reset zoom</button>
  <button data-part="svg" aria-label="Download as SVG">SVG</button>
  <button data-part="png" aria-label="Download as PNG">PNG</button>
</div></div>"""
_BAR_HEIGHT = 32


def chart(shown: go.Figure | Film, key: str, alt: str, height: int = 380, parameter: str | None = None) -> None:
    """Draw a figure, or a film with its player. Both can be saved as SVG or PNG.

    `alt` describes it to a screen reader. `parameter` keeps a film's position in the URL under that name.
    """
    component = st.components.v2.component("chart", html=MARKUP, js=SCRIPT, isolate_styles=False)
    component(key=key, data=chart_data(shown, key, alt, height, parameter), height=height + _BAR_HEIGHT)


def chart_data(
    shown: go.Figure | Film, key: str, alt: str, height: int, parameter: str | None = None
) -> dict[str, Any]:
    """What the script's `Chart.update` takes."""
    figure, frames = shown if isinstance(shown, Film) else (shown, [])
    return {
        "figure": _as_json(figure.to_plotly_json() | {"frames": frames}),
        "library": plotly_url(),
        "name": key,
        "alt": alt,
        "height": height,
        "scale": 1.3 if presenting() else 1,
        "parameter": parameter,
    }


def _as_json(spec: dict[str, Any]) -> str:
    try:
        return json.dumps(spec, default=_plain, allow_nan=False)
    except ValueError:  # a NaN in a list; JSON has only null for it
        return json.dumps(json.loads(json.dumps(spec, default=_plain), parse_constant=lambda _: None))


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.dtype == np.uint8:
        shape = ",".join(map(str, value.shape))
        return {"dtype": "u1", "shape": shape, "bdata": base64.b64encode(value.tobytes()).decode()}
    return value.tolist()
