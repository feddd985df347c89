"""The heatmaps as waves: each output is a blend of made-up voices, in the proportions of its row of |G|."""

from collections.abc import Mapping
from html import escape

import numpy as np

from jdcore.algorithms import describe
from jdcore.arrays import Array
from jdcore.figures.animation import Animation
from jdcore.figures.heatmaps import shown_sweeps
from jdcore.figures.style import NEUTRAL, Spec, figure
from jdcore.numerics.metrics import matching_order
from pages.pictures.voices import MOST_VOICES, TIME, made_up_waves

_PITCH = 1.12  # from one column to the next; a wave is 1 wide
_UNSEEN = 0.002  # a change of a wave that is far less than a pixel


def waves(histories: Mapping[str, Array], mixing: Array) -> Animation:
    """Columns of waves: the voices, their mixture, and each algorithm's outputs over the sweeps.

    `histories` holds each algorithm's |G| after each sweep, and `mixing` is A.
    """
    sweeps = shown_sweeps(histories)
    columns = {}
    for method, history in histories.items():
        sizes = history[np.minimum(sweeps, len(history) - 1)]
        columns[method] = _heights(sizes[:, matching_order(sizes[-1])])
    first = next(iter(histories.values()))
    n = first.shape[-1]
    mixed = _heights(np.abs(mixing)[None, matching_order(first[-1])])[0]
    traces = [_column(0, _heights(np.eye(n)[None])[0], NEUTRAL), _column(1, mixed, NEUTRAL)]
    titles = ["voices", "mixed"]
    for method, heights in columns.items():
        row = describe(method)
        traces.append(_column(len(traces), heights[-1], row.look.colour))
        titles.append(escape(row.short_label))

    frames = []
    for position, sweep in enumerate(sweeps.tolist()):
        # A frame leaves out the columns that look as they do at the end.
        changed = {
            place: heights[position]
            for place, heights in enumerate(columns.values(), start=2)
            if np.nanmax(np.abs(heights[position] - heights[-1])) > _UNSEEN
        }
        data = [{"type": "scatter", "y": y} for y in changed.values()]
        frames.append({"name": f"sweep {sweep}", "sweep": sweep, "traces": list(changed), "data": data})

    crowded = len(titles) > 8  # level titles would touch
    above = {"y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False, "textangle": -45 if crowded else 0}
    fixed = {"visible": False, "fixedrange": True}
    layout = {
        "xaxis": fixed | {"range": [-0.02, _PITCH * len(titles) - 0.1]},
        "yaxis": fixed | {"range": [0.5 - min(n, MOST_VOICES), 0.5]},
        "annotations": [above | {"text": title, "x": _PITCH * place + 0.5} for place, title in enumerate(titles)],
        "margin": {"l": 4, "r": 4, "t": 60 if crowded else 28, "b": 4},
        "showlegend": False,
        "hovermode": False,
        "uirevision": "waves",
    }
    return Animation(figure(traces, layout), frames)


def _heights(sizes: Array) -> Array:
    """For each of a stack of |G|, its first outputs one under the other, as one line with gaps."""
    outputs = sizes[:, :MOST_VOICES] @ made_up_waves(sizes.shape[-1])
    outputs = 0.36 * outputs / np.maximum(np.abs(outputs).max(axis=2, keepdims=True), 1e-300)
    outputs -= np.arange(outputs.shape[1])[:, None]
    outputs[:, :, -1] = np.nan
    return outputs.reshape(len(sizes), -1).astype(np.float32)


def _column(place: int, heights: Array, colour: str) -> Spec:
    x = np.resize(_PITCH * place + TIME, len(heights)).astype(np.float32)
    return {"type": "scatter", "mode": "lines", "x": x, "y": heights, "line": {"color": colour, "width": 1.5}}
