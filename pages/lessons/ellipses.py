"""A real problem of two sources as ellipses: upright, mixed, and as each algorithm leaves them."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from jdcore.algorithms import lookup
from jdcore.arrays import Array, congruence
from jdcore.figures.style import NEUTRAL, SOURCE_COLOURS, Spec, figure
from jdcore.numerics.metrics import matching_order
from jdcore.problems import Problem

_MOST_ELLIPSES = 4
_PANEL_WIDTH = 2.7
_PANEL_HEIGHT = 2.75


def ellipse_panels(problem: Problem, unmixings: Mapping[str, Array]) -> go.Figure:
    """Two panels of the problem, and under them one for each method's V."""
    panels = {"The sources": np.eye(2), "Mixed by A": problem.mixing}
    for method, V in unmixings.items():
        G = V @ problem.mixing
        ordered = G[matching_order(G)]
        panels[f"After {lookup(method).short_label}"] = ordered * np.copysign(1, ordered.diagonal())[:, None]

    sources = np.array([np.diag(strengths) for strengths in problem.diagonals[:_MOST_ELLIPSES]])
    traces = []
    titles = []
    for place, (title, G) in enumerate(panels.items()):
        row, column = divmod(place, 2)
        centre = np.array([column * _PANEL_WIDTH, -row * _PANEL_HEIGHT])
        traces += _panel(congruence(G, sources), G, centre)
        text = f"<b>{title}</b>: {angle_between_sources(G):.0f}°"
        titles.append({"text": text, "x": centre[0], "y": centre[1] + 1.12, "yanchor": "bottom", "showarrow": False})
    hidden = {"visible": False, "fixedrange": True}
    layout = {
        "xaxis": hidden | {"range": [-1.25, _PANEL_WIDTH + 1.25]},
        "yaxis": hidden | {"range": [-_PANEL_HEIGHT - 1.15, 1.5], "scaleanchor": "x"},
        "annotations": titles,
        "showlegend": False,
        "hovermode": False,
    }
    return figure(traces, layout)


def angle_between_sources(G: Array) -> float:
    """Between the lines along G's two columns, in degrees up to 90."""
    first, second = np.degrees(np.arctan2(G[1], G[0]))
    return float(90 - abs((first - second) % 180 - 90))


def _panel(matrices: Array, G: Array, centre: Array) -> list[Spec]:
    def drawn(points: Array, colour: str, width: float, dash: str = "solid") -> Spec:
        x, y = (centre + points).round(3).T
        return {
            "type": "scatter",
            "mode": "lines",
            "x": x,
            "y": y,
            "line": {"color": colour, "width": width, "dash": dash},
        }

    traces = [drawn(np.outer([-1.1, 1.1], axis), NEUTRAL, 1, "dot") for axis in np.eye(2)]
    # A quarter turn makes the conic of M that of its inverse: the outline of signals with covariance M.
    outlines = np.array([_conic(matrix)[:, ::-1] * [-1, 1] for matrix in matrices])
    outlines /= np.hypot(*outlines.T).max()
    traces += [drawn(outline, NEUTRAL, 1.6) | {"fill": "toself", "fillcolor": "#8888881a"} for outline in outlines]
    for source, direction in enumerate(G.T):
        traces.append(drawn(np.outer([-1.1, 1.1], direction / np.hypot(*direction)), SOURCE_COLOURS[source], 2.6))
    return traces


def _conic(matrix: Array) -> Array:
    """Points (x, y) along xᵀ M x = ±√|det M|, for a symmetric 2×2 matrix: an ellipse, or one branch of a hyperbola."""
    values, axes = np.linalg.eigh(matrix)
    low, high = np.maximum(np.abs(values), 1e-12 * np.abs(values).max())
    stretch = (high / low) ** 0.25
    if values[0] * values[1] > 0:
        angle = np.linspace(0, 2 * np.pi, 97)
        unit = np.column_stack([np.cos(angle), np.sin(angle)])
    else:
        along = np.linspace(-4, 4, 65)
        unit = np.column_stack([np.sinh(along), np.cosh(along)])
    return (unit * [stretch, 1 / stretch]) @ axes.T
