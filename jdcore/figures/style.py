"""What every figure shares: each algorithm's look, the logarithmic colour scale and the frame."""

import sys
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from jdcore.algorithms import TABLE
from jdcore.arrays import Array

Spec = dict[str, Any]

NEUTRAL = "#808891"
ACCENT = "#D55E00"
PI_FLOOR = 1e-34
"""Below the square of the rounding error. An exact zero is drawn here, so that a log axis can show it."""
SMALL_BOUND = 0.01
"""The Cramér–Rao bound is of first order in the error, so it is drawn only up to this."""
DECADES = 6
"""Heatmaps span this many powers of ten below their largest entry."""

# After Okabe and Ito's and Tol's colour-blind-safe sets, moved to mid tones that stand on white and on black.
_COLOURS = {
    "cjdi": ACCENT,
    "uwedge": "#1F7FC4",
    "acdc": "#009E73",
    "lucjd": "#CC79A7",
    "als": "#C99700",
    "qdiag": "#8C8C8C",
    "fajd": "#45AEE0",
    "just": "#8A6FDF",
    "cvffdiag": "#8F9A27",
    "jdi-basic": "#A9745B",
    "jdi": "#5F9EA0",
    "cjdi-ls": "#E0308A",
    "jade": "#2CB5A5",
    "pham": "#6B7FA8",
}
_DASHES = ("dash", "dot", "dashdot", "solid", "longdash")
_MARKERS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "star", "hexagon")


class Look(NamedTuple):
    label: str
    colour: str
    dash: str
    marker: str
    width: float


def look(method: str) -> Look:
    """An algorithm's colour, dash and marker. No two share both dash and marker."""
    place = list(TABLE).index(method)
    marker = _MARKERS[place % len(_MARKERS)] + ("-open" if place // len(_MARKERS) % 2 else "")
    dash, width = ("solid", 4.0) if method == "cjdi" else (_DASHES[place % len(_DASHES)], 2.0)
    return Look(TABLE[method].label, _COLOURS.get(method, NEUTRAL), dash, marker, width)


def curve(method: str, x: Any, y: Any, **more: Any) -> Spec:
    """A line in the algorithm's look."""
    style = look(method)
    return {
        "type": "scatter",
        "x": x,
        "y": y,
        "name": style.label,
        "legendgroup": method,
        "mode": "lines+markers",
        "line": {"color": style.colour, "dash": style.dash, "width": style.width},
        "marker": {"color": style.colour, "symbol": style.marker, "size": 7, "maxdisplayed": 10},
        "zorder": int(method == "cjdi"),
        "hovertemplate": "%{x}: %{y:.1e}",
        **more,
    }


def band(method: str, x: Array, low: Array, high: Array) -> Spec:
    """A shaded spread in the algorithm's colour."""
    return {
        "type": "scatter",
        "x": np.concatenate([x, x[::-1]]),
        "y": np.concatenate([low, high[::-1]]),
        "mode": "none",
        "fill": "toself",
        "fillcolor": look(method).colour,
        "opacity": 0.16,
        "legendgroup": method,
        "showlegend": False,
        "hoverinfo": "skip",
    }


def log_axis(title: str, **more: Any) -> Spec:
    return {
        "type": "log",
        "title": {"text": title},
        "exponentformat": "power",
        "minorloglabels": "none",
        **more,
    }


def log_sizes(values: Array) -> Array:
    """Sizes from 0 to 1 as one byte each on the shared scale of `heat_scale`; 0 is left for gaps."""
    decades = np.log10(np.clip(np.abs(values), 10.0**-DECADES, 1))
    return np.rint(241 + 240 / DECADES * decades).astype(np.uint8)


def heat_scale(title: str) -> Spec:
    """The colours and labelled bar of a heatmap of `log_sizes`."""
    viridis = ("#440154", "#443983", "#31688e", "#21918c", "#35b779", "#90d743", "#fde725")
    stops = [[(1 + 40 * step) / 241, colour] for step, colour in enumerate(viridis)]
    return {
        "zmin": 0,
        "zmax": 241,
        "colorscale": [[0, "rgba(0,0,0,0)"], [0.5 / 241, "rgba(0,0,0,0)"], *stops],
        "colorbar": {
            "title": {"text": title, "side": "right"},
            "thickness": 12,
            "outlinewidth": 0,
            "xpad": 4,
            "tickvals": [1, 81, 161, 241],
            "ticktext": ["≤10⁻⁶", "10⁻⁴", "10⁻²", "1"],
        },
    }


def figure(traces: list[Spec], layout: Spec, frames: list[Spec] | None = None) -> go.Figure:
    """A figure from plain dictionaries. Plotly's validation would cost more than the solvers do."""
    if "pandas" in sys.modules:
        import_module("pandas")  # Plotly would use it even while another visitor's thread is still importing it
    frame = {
        "template": {},
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
        "uirevision": "keep",  # a redraw keeps the reader's zoom
    }
    return go.Figure({"data": traces, "layout": frame | layout, "frames": frames or []}, _validate=False)
