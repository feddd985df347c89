"""What every figure shares: each algorithm's look, the logarithmic colour scale and the frame."""

import sys
from importlib import import_module
from typing import Any

import numpy as np
import plotly.graph_objects as go

from jdcore.algorithms import describe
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


def curve(method: str, x: Any, y: Any, **more: Any) -> Spec:
    """A line in the algorithm's look."""
    row = describe(method)
    look = row.look
    return {
        "type": "scatter",
        "x": x,
        "y": y,
        "name": row.label,
        "legendgroup": method,
        "mode": "lines+markers",
        "line": {"color": look.colour, "dash": look.dash, "width": look.width},
        "marker": {"color": look.colour, "symbol": look.marker, "size": 7, "maxdisplayed": 10},
        "zorder": 1 if method == "cjdi" else 0,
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
        "fillcolor": describe(method).look.colour,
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
