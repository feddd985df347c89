"""What makes a problem hard, drawn: two profiles that draw together, a squashed circle, a fading source."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from jdcore.arrays import Array
from jdcore.figures.style import ACCENT, NEUTRAL, SOURCE_COLOURS, Spec, figure
from jdcore.numerics.metrics import coherences
from jdcore.problems import Problem
from jdcore.wording import format_mou, short

_MOST_WAVES = 5
_HIDDEN = {"visible": False, "fixedrange": True}


class CausePicture(NamedTuple):
    title: str
    draw: Callable[[Problem], go.Figure]
    how_to_read: str


def profiles(problem: Problem) -> go.Figure:
    """The two most alike profiles at one size. A complex one is drawn as its real parts, then its imaginary ones."""
    k, n = problem.diagonals.shape
    table = coherences(problem.diagonals)
    pair = sorted(divmod(int(table.argmax()), n)) if table.any() else [0, 1]
    first, second = _comparable(problem.diagonals[:, pair])
    if np.iscomplexobj(problem.diagonals):
        halves = {"real parts": slice(k), "imaginary parts": slice(k, None)}
    else:
        halves = {"": slice(k)}
    x = np.arange(len(first)) + np.arange(len(first)) // k / 2

    traces = []
    for half in halves.values():
        traces.append(_area(np.append(x[half], x[half][::-1]), np.append(first[half], second[half][::-1]), NEUTRAL))
        traces.append(_profile(x[half], first[half], source_colour(pair[0]), "circle", "solid"))
        traces.append(_profile(x[half], second[half], source_colour(pair[1]), "diamond-open", "dash"))
    names = [f'<span style="color:{source_colour(source)}"><b>{source + 1}</b></span>' for source in pair]
    mou = format_mou(float(table.max()))
    across = {
        "tickvals": [float(x[half].mean()) for half in halves.values()],
        "ticktext": list(halves),
        "title": {"text": "strength in each matrix"},
        "tickangle": 0,
        "range": [-0.4, float(x[-1]) + 0.4],
        "showgrid": False,
        "fixedrange": True,
    }
    reach = 1.15 * max(2.0, float(np.abs([first, second]).max()))
    up = {"range": [0 if problem.definite else -reach, reach], "tickvals": [0], "fixedrange": True}
    return _titled(traces, f"Sources {names[0]} and {names[1]}: <b>MOU {mou}</b>", {"xaxis": across, "yaxis": up})


def squashed_circle(problem: Problem) -> go.Figure:
    """What A makes of a circle, in the plane of the directions that it stretches most and least."""
    condition = problem.measured()["cond_a"] or 1.0
    angle = np.linspace(0, 2 * np.pi, 97)
    x = np.cos(angle)
    y = np.sin(angle)
    squashed = y / condition
    traces = [_line(x, y, NEUTRAL, "dot"), _area(x, squashed, ACCENT), _line(x, squashed, ACCENT)]
    for bead, colour in zip(range(8, len(angle), 16), SOURCE_COLOURS, strict=False):
        path = _line(x[[bead, bead]], np.array([y[bead], squashed[bead]]), colour, "dot")
        traces.append(path | {"mode": "lines+markers", "marker": {"symbol": ["circle-open", "circle"], "size": 11}})
    reach = {"range": [-1.08, 1.08]}
    layout = {"xaxis": _HIDDEN | reach, "yaxis": _HIDDEN | reach | {"scaleanchor": "x"}}
    return _titled(traces, f"Length ÷ width: <b>cond(A) = {short(condition, 3)}</b>", layout)


def fading_source(problem: Problem) -> go.Figure:
    """The sources of the most uneven matrix as waves. A strength is a power: the square of a wave's height."""
    sizes = np.abs(problem.diagonals)
    strengths = sizes[(sizes.max(axis=1) / sizes.min(axis=1)).argmax()]
    strengths = strengths / strengths.max()
    ranked = np.argsort(strengths)
    weakest = int(ranked[0])
    shown = sorted({weakest, *ranked[1 - _MOST_WAVES :].tolist()})

    along = np.linspace(0, 1, 81)
    burst = np.sin(6 * np.pi * along) * np.sin(np.pi * along)
    traces = [
        _line(place + 0.85 * (along - 0.5), np.sqrt(strengths[source]) * burst, source_colour(source))
        for place, source in enumerate(shown)
    ]
    names = [str(source + 1) for source in shown]
    across = {"tickvals": list(range(len(shown))), "ticktext": names, "title": {"text": "source"}, "showgrid": False}
    layout = {
        "xaxis": across | {"range": [-0.5, len(shown) - 0.5], "fixedrange": True},
        "yaxis": _HIDDEN | {"range": [-1.05, 1.05]},
    }
    return _titled(traces, f"Strong ÷ weak: <b>cond(D) = {short(1 / strengths[weakest], 3)}</b>", layout)


CAUSES = {
    "mou": CausePicture(
        "Alike sources",
        profiles,
        "The profiles of the two most alike sources, at one size. The grey gap is all that tells them apart.",
    ),
    "cond_a": CausePicture(
        "Alike sensors",
        squashed_circle,
        "The mixing squashes a circle of source values. Points that were far apart reach the sensors close together.",
    ),
    "cond_d": CausePicture(
        "A weak source",
        fading_source,
        "Sources in the most uneven matrix, as waves. A source's strength is the square of its wave's height.",
    ),
}
"""By the name of the slider that each follows."""


def source_colour(source: int) -> str:
    return SOURCE_COLOURS[source % len(SOURCE_COLOURS)]


def _comparable(pair: Array) -> tuple[Array, Array]:
    """Two profiles (K, 2) as real numbers, rid of the real factor that no algorithm can see."""
    if np.iscomplexobj(pair):
        pair = np.concatenate([pair.real, pair.imag])
    first, second = (pair / np.sqrt((pair**2).mean(axis=0))).T
    return first, np.copysign(1, (first * second).sum()) * second


def _line(x: Array, y: Array, colour: str, dash: str = "solid") -> Spec:
    line = {"color": colour, "width": 2, "dash": dash}
    return {"type": "scatter", "mode": "lines", "x": x.round(4), "y": y.round(4), "line": line}


def _profile(x: Array, y: Array, colour: str, symbol: str, dash: str) -> Spec:
    return _line(x, y, colour, dash) | {"mode": "lines+markers", "marker": {"symbol": symbol, "size": 8}}


def _area(x: Array, y: Array, colour: str) -> Spec:
    return _line(x, y, colour) | {"mode": "none", "fill": "toself", "fillcolor": f"{colour}38"}


def _titled(traces: list[Spec], title: str, layout: Spec) -> go.Figure:
    heading = {"text": title, "x": 0.5, "y": 1, "xref": "paper", "yref": "paper", "yanchor": "bottom"}
    frame = {"margin": {"l": 8, "r": 8, "t": 30, "b": 8}, "showlegend": False, "hovermode": False}
    return figure(traces, frame | layout | {"annotations": [heading | {"showarrow": False}]})
