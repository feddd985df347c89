"""Mixing and unmixing as a picture: made-up waves, sent through a run's own A and V."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from jdcore.arrays import Array
from jdcore.figures.style import NEUTRAL, SOURCE_COLOURS, Spec, figure
from jdcore.numerics.metrics import matching_order

MOST_VOICES = 8
TIME = np.linspace(0, 1, 200)
_PITCH = 1.4  # from one column to the next; a wave is 1 wide


def voices(
    mixing: Array, V: Array | None = None, remarks: Sequence[str] = (), earlier: Array | None = None
) -> go.Figure:
    """The first `MOST_VOICES` voices and microphones and, given V, the results.

    Parameters
    ----------
    mixing, V : ndarray, shape (N, N)
    remarks : sequence of str
        What to write above each result, in the order of the voices.
    earlier : ndarray, optional
        The global matrix of an earlier run, whose results are drawn faintly underneath.
    """
    shown = min(len(mixing), MOST_VOICES)
    sources, numbers = made_up_waves(len(mixing)), range(1, shown + 1)
    traces = _links(mixing, 0, SOURCE_COLOURS)
    traces += _waves(sources, 0, SOURCE_COLOURS) + _waves((mixing @ sources).real, 1, [NEUTRAL] * shown)
    columns = {
        "Voices": [f"voice {number}" for number in numbers],
        "Recordings": [f"microphone {number}" for number in numbers],
    }
    if V is not None:
        traces += _links(V[matching_order(V @ mixing)], 1, [NEUTRAL] * shown)
        if earlier is not None:
            traces += _waves(_results(earlier), 2, [NEUTRAL] * shown, opacity=0.45)
        traces += _waves(_results(V @ mixing), 2, SOURCE_COLOURS)
        columns["Results"] = list(remarks[:shown])
    labels = [
        {"text": text, "x": _PITCH * column + 0.5, "y": 0.3 - row, "yanchor": "bottom", "borderpad": 0}
        for column, texts in enumerate(columns.values())
        for row, text in enumerate(texts)
    ]
    for label in labels[2 * shown :]:  # a phone's column is narrower than a remark, which must not leave the picture
        label.update(x=2 * _PITCH + 1, xanchor="right")
    labels += [
        {"text": f"<b>{title}</b>", "x": _PITCH * column + 0.5, "y": 1, "yref": "paper", "yanchor": "bottom"}
        for column, title in enumerate(columns)
    ]
    fixed = {"visible": False, "fixedrange": True}
    return figure(
        traces,
        {
            "xaxis": fixed | {"range": [-0.02, _PITCH * (len(columns) - 1) + 1.02]},
            "yaxis": fixed | {"range": [0.6 - shown, 0.65]},
            "annotations": [label | {"showarrow": False} for label in labels],
            "margin": {"l": 4, "r": 4, "t": 28, "b": 4},
            "showlegend": False,
            "hovermode": False,
        },
    )


def made_up_waves(n: int) -> Array:
    """Waves that the eye tells apart: smooth, square, sawtooth and bursts, then the same but faster."""
    rows = []
    for number in range(n):
        turns = TIME * (3, 2, 5, 2.5)[number % 4] * (1 + 0.7 * (number // 4))
        wave = np.sin(2 * np.pi * turns)
        shapes = wave, np.tanh(20 * wave), 2 * (turns % 1) - 1, np.sin(14 * np.pi * turns) * np.maximum(wave, 0)
        rows.append(shapes[number % 4])
    return np.array(rows)


def _results(G: Array) -> Array:
    ordered = G[matching_order(G)]
    return (ordered * np.exp(-1j * np.angle(ordered.diagonal()))[:, None]).real @ made_up_waves(len(G))


def _line(x: Array, y: Array, colour: str, width: float, opacity: float) -> Spec:
    line = {"color": colour, "width": width}
    return {"type": "scatter", "mode": "lines", "x": x.round(3), "y": y.round(3), "line": line, "opacity": opacity}


def _waves(signals: Array, column: int, colours: Sequence[str], opacity: float = 1) -> list[Spec]:
    return [
        _line(_PITCH * column + TIME, 0.27 * signal / np.abs(signal).max() - row, colour, 2.2, opacity)
        for row, (signal, colour) in enumerate(zip(signals, colours, strict=False))
    ]


def _links(weights: Array, column: int, colours: Sequence[str]) -> list[Spec]:
    """A line from each wave to each in the next column, as thick as its part in it."""
    sizes = (np.abs(weights) / np.abs(weights).max(axis=1, keepdims=True))[:MOST_VOICES, :MOST_VOICES]
    along = np.linspace(0, 1, 12)
    x, bend = _PITCH * column + 1.04 + (_PITCH - 1.08) * along, along**2 * (3 - 2 * along)
    return [
        _line(x, (start - end) * bend - start, colours[start], 0.5 + 12 / len(sizes) * float(size), 0.55)
        for (end, start), size in np.ndenumerate(sizes)
    ]
