"""Small matrices as tables of numbers with named rows and columns, for someone who has never seen one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from jdcore.arrays import Array, congruence
from jdcore.figures.style import ACCENT, Spec, figure
from jdcore.numerics.metrics import matching_order
from jdcore.problems import Problem

_MOST_SNAPSHOTS = 2
_LARGEST_ENTRY = 9
_NAME_WIDTH = 1.5  # in cells
_HEAD_HEIGHT = 1.8


class Table(NamedTuple):
    title: str
    rows: str
    """What a row stands for; its number is added."""
    columns: str
    entries: Array
    largest: int
    unit: str = ""


def snapshots(problem: Problem, V: Array) -> go.Figure:
    """The first real matrices as the recordings give them, beside the same ones after unmixing."""
    mixed = problem.matrices[:_MOST_SNAPSHOTS]
    unmixed = congruence(V[matching_order(V @ problem.mixing)], mixed)
    return _draw(
        [
            [
                Table(f"Recordings, matrix {number}", "mic", "mic", _one_digit(before), _LARGEST_ENTRY),
                Table(f"Results, matrix {number}", "result", "result", _one_digit(after), _LARGEST_ENTRY),
            ]
            for number, (before, after) in enumerate(zip(mixed, unmixed, strict=True), 1)
        ]
    )


def grid(sizes: Array) -> go.Figure:
    """|G| as the share that each voice has in each result's power. Small shares keep a digit, down to 0.01 %."""
    powers = sizes[matching_order(sizes)].astype(float) ** 2
    exact = 100 * powers / powers.sum(axis=1, keepdims=True)
    shares = np.where(exact < 1, exact.round(2), exact.round(1))
    return _draw([[Table("G: what each result is made of", "result", "voice", shares, 100, "\N{NO-BREAK SPACE}%")]])


def _one_digit(matrix: Array) -> Array:
    return np.rint(_LARGEST_ENTRY * matrix / np.abs(matrix).max())


def _draw(rows: Sequence[Sequence[Table]]) -> go.Figure:
    n = len(rows[0][0].entries)
    width = n + _NAME_WIDTH
    height = n + _HEAD_HEIGHT
    traces = []
    for down, row in enumerate(rows):
        for across, table in enumerate(row):
            traces += _table(table, across * width + _NAME_WIDTH, down * height + _HEAD_HEIGHT)
    hidden = {"visible": False, "fixedrange": True}
    layout = {
        "xaxis": hidden | {"range": [0, len(rows[0]) * width]},
        "yaxis": hidden | {"range": [len(rows) * height, 0]},
        "showlegend": False,
        "hovermode": False,
    }
    return figure(traces, layout)


def _table(table: Table, left: float, top: float) -> list[Spec]:
    n = len(table.entries)
    middles = np.arange(n) + 0.5
    cells = {
        "type": "heatmap",
        "x": left + middles,
        "y": top + middles,
        "z": np.sqrt(np.abs(table.entries) / table.largest),
        "zmin": 0,
        "zmax": 1,
        "colorscale": [[0, "#8888881f"], [1, f"{ACCENT}bf"]],
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
    }
    words = [(left + n / 2, top - 1.15, f"<b>{table.title}</b>")]
    for number, middle in enumerate(middles, 1):
        words.append((left + middle, top - 0.4, f"{table.columns} {number}"))
        words.append((left - 0.6, top + middle, f"{table.rows} {number}"))
    for (row, column), entry in np.ndenumerate(table.entries):
        written = f"{entry + 0:g}{table.unit}".replace("-", "−")
        words.append((left + column + 0.5, top + row + 0.5, f"<b>{written}</b>"))
    x, y, text = zip(*words, strict=True)
    return [cells, {"type": "scatter", "mode": "text", "x": x, "y": y, "text": text, "cliponaxis": False}]
