"""Signals, and the matrices that are made from them. Names may come from users, so all are escaped."""

from collections.abc import Mapping, Sequence
from html import escape

import numpy as np
import plotly.graph_objects as go

from jdcore.arrays import Array
from jdcore.figures.heatmaps import mosaic
from jdcore.figures.style import NEUTRAL, PI_FLOOR, SOURCE_COLOURS, curve, figure, log_axis

SHADE = "rgba(230, 159, 0, 0.3)"


def stacked(
    names: Sequence[str],
    times: Array,
    values: Array,
    unit: str,
    apart: bool,
    shaded: Sequence[tuple[float, float]] = (),
) -> go.Figure:
    """Signals from -1 to 1, (signals, times), one below the other, with a band over each of the `shaded` times."""
    # The outline keeps a band of a single sample visible.
    band = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "fillcolor": SHADE, "line": {"color": SHADE, "width": 5}}
    traces = [
        {
            "type": "scatter",
            "mode": "lines",
            "x": times,
            "y": (0.45 * signal - row).round(3),
            "line": {"color": SOURCE_COLOURS[row % len(SOURCE_COLOURS)] if apart else NEUTRAL, "width": 1.2},
            "hoverinfo": "skip",
        }
        for row, signal in enumerate(values)
    ]
    rows = {"tickvals": -np.arange(len(names)), "ticktext": [label(name) for name in names], "ticklabelstandoff": 5}
    return figure(
        traces,
        {
            "xaxis": {"title": {"text": unit}, "range": [times[0], times[-1]]},
            "yaxis": rows | {"range": [0.5 - len(names), 0.5], "showgrid": False, "fixedrange": True},
            "shapes": [band | {"x0": start, "x1": stop} for start, stop in shaded],
            "showlegend": False,
            "uirevision": f"{times[0]} {times[-1]}",
        },
    )


def label(name: str, longest: int = 18) -> str:
    """A name as Plotly must be given it to show it as it is."""
    return escape(name if len(name) <= longest else name[: longest - 1] + "…", quote=False)


def matrix_pairs(before: Array, after: Array, numbers: Sequence[int] | Array) -> go.Figure:
    """Some matrices above what unmixing made of them."""
    sizes = np.abs(np.concatenate([before, after]))
    tiles = sizes / np.maximum(sizes.max(axis=(1, 2), keepdims=True), 1e-300)
    titles = [f"M<sub>{number}</sub> {when}" for when in ("before", "after") for number in numbers]
    return mosaic(list(tiles[:, None]), titles, len(before), "size ÷ largest")[0]


def off_diagonal_curves(runs: Mapping[str, tuple[Array, Array]]) -> go.Figure:
    """Each method's off-diagonal share against its sweeps."""
    return figure(
        [curve(method, x, np.maximum(y, PI_FLOOR), showlegend=True) for method, (x, y) in runs.items()],
        {"xaxis": {"title": {"text": "sweeps"}}, "yaxis": log_axis("off-diagonal share")},
    )
