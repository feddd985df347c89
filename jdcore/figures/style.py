"""What every figure shares: each algorithm's look, the heatmaps' colour scale and the frame."""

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
SOURCE_COLOURS = ("#7B45CC", "#F2A33A", "#19C3D6", "#C2244F", "#9CCC3C", "#F7A1C4", "#00767A", "#8C5A2B")
"""No algorithm has one of them. They differ in lightness too, for colour-blind readers, and suit both themes."""
PI_FLOOR = 1e-34
"""Below the square of the rounding error. An exact zero is drawn here, so that a log axis can show it."""
SMALL_BOUND = 0.01
"""The Cramér–Rao bound is of first order in the error, so it is drawn only up to this."""
_VIRIDIS = ("#440154", "#443983", "#31688e", "#21918c", "#35b779", "#90d743", "#fde725")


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


def heat_scale(title: str, /, **bar: Any) -> Spec:
    """The colours and labelled bar of a heatmap of sizes from 0 to 1, with NaN for a gap.

    Brightness grows with the square root of the size: 1 % is nearly as dark as 0, and 10 % can be seen.
    The dashboard offers `meta.deep` as a switch: the same colours over six powers of ten.
    """
    steps = np.linspace(0, 1, len(_VIRIDIS)).tolist()
    colorbar = {"title": {"text": title, "side": "right"}, "thickness": 12, "outlinewidth": 0, "xpad": 4, **bar}
    deep = {
        "zmin": -6,
        "zmax": 0,
        "colorscale": [[step, colour] for step, colour in zip(steps, _VIRIDIS, strict=True)],
        "colorbar": colorbar | {"tickvals": [-6, -4, -2, 0], "ticktext": ["≤10⁻⁶", "10⁻⁴", "10⁻²", "1"]},
    }
    return {
        "zmin": 0,
        "zmax": 1,
        "colorscale": [[step**2, colour] for step, colour in zip(steps, _VIRIDIS, strict=True)],
        "colorbar": colorbar | {"tickvals": [0, 0.5, 1], "ticktext": ["0", "50 %", "100 %"]},
        "meta": {"deep": deep},
    }


def figure(traces: list[Spec], layout: Spec, frames: list[Spec] | None = None) -> go.Figure:
    """A figure from plain dictionaries. Plotly's validation would cost more than the solvers do."""
    if "pandas" in sys.modules:
        import_module("pandas")  # Plotly would use it even while another visitor's thread is still importing it
    return go.Figure(figure_spec(traces, layout) | {"frames": frames or []}, _validate=False)


def figure_spec(traces: list[Spec], layout: Spec) -> Spec:
    """The figure as dictionaries, for charts that follow a slider: a `go.Figure` copies all that it holds."""
    frame = {
        "template": {},
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
        "uirevision": "keep",  # a redraw keeps the reader's zoom
    }
    return {"data": traces, "layout": frame | layout}


def figure_of(spec: Spec) -> go.Figure:
    return figure(spec["data"], spec["layout"])
