"""Matrices as heatmaps. All tiles of a figure are one trace, which repaints far faster than subplots."""

import math
from collections.abc import Mapping, Sequence
from html import escape

import numpy as np
import plotly.graph_objects as go

from jdcore.algorithms import describe
from jdcore.arrays import Array, congruence
from jdcore.figures.animation import Animation
from jdcore.figures.style import Spec, figure_of, figure_spec, heat_scale
from jdcore.numerics.metrics import matching_order

MOST_MATRICES = 6
_MOST_CELLS = 150_000  # in all frames together
_MANY_TILES = 10
_FEWEST_FRAMES = 16
_SUCCESS = "One bright cell<br>in each row<br>and column<br>is success."
_BAR_BELOW = {
    "orientation": "h",
    "xref": "container",
    "yref": "container",
    "x": 0,
    "y": 0,
    "xanchor": "left",
    "yanchor": "bottom",
    "ypad": 2,
    "len": 0.6,
    "thickness": 8,
    "tickangle": 0,
    "tickfont": {"size": 12},
}


def global_matrices(
    histories: Mapping[str, Array],
    sort: bool,
    failed: Sequence[str] = (),
    aspect: float = 1.4,
    mixing: Array | None = None,
) -> Animation:
    """The powers |G|² of each algorithm over the sweeps, showing the last, beside the mixture.

    Parameters
    ----------
    histories : mapping from method to G or |G| after each sweep, shape (sweeps + 1, N, N)
    sort : bool
        Sort the rows and show each source's share of its row, so that success is a diagonal and the rest crosstalk.
    failed : the methods to mark as failed
    aspect : float
        Width ÷ height of the space to fill.
    mixing : ndarray, shape (N, N), optional
        A. Without it the first method's start stands for the mixture.
    """
    sweeps = shown_sweeps(histories)
    tiles = [_powers(history[np.minimum(sweeps, len(history) - 1)], sort) for history in histories.values()]
    first = next(iter(histories.values()))
    mixture = _powers(np.stack([first[0] if mixing is None else mixing, first[-1]]), sort)[0]
    mixed = np.broadcast_to(mixture, tiles[0].shape)
    titles = ["mixed", *(_title(method, method in failed) for method in histories)]
    scale = "share of the output's power" if sort else "power ÷ largest"
    columns = _best_columns(len(titles), aspect)
    still, sheets = _mosaic_spec([mixed, *tiles], titles, columns, scale)
    _name_the_axes(still["layout"])
    still["data"][0] |= heat_scale(scale, **_BAR_BELOW, title={"text": scale, "side": "top", "font": {"size": 12}})
    deep = still["data"][0]["meta"]["deep"]  # six powers of ten in size are twelve in power
    deep["zmin"] = -12
    deep["colorbar"] |= {"tickvals": [-12, -8, -4, 0], "ticktext": ["≤10⁻¹²", "10⁻⁸", "10⁻⁴", "1"]}
    frames = [
        {"name": f"sweep {sweep}", "sweep": sweep, "data": [{"type": "heatmap", "z": sheet}]}
        for sweep, sheet in zip(sweeps.tolist(), sheets, strict=True)
    ]
    return Animation(still, frames)


def shown_sweeps(histories: Mapping[str, Array]) -> Array:
    """Every sweep, or for a long and large run every early one and then ever fewer."""
    count = max(len(history) for history in histories.values())
    cells = sum(history[0].size for history in histories.values())
    most = max(_MOST_CELLS // cells, _FEWEST_FRAMES)
    if count <= most:
        return np.arange(count)
    early = most // 2
    late = np.geomspace(early, count - 1, early).round()
    return np.unique(np.append(np.arange(early), late)).astype(int)


def before_and_after(matrices: Array, V: Array, first: int = 0) -> go.Figure:
    """Up to `MOST_MATRICES` of the M_k from index `first`, above the V M_k V^H."""
    shown = matrices[first : first + MOST_MATRICES]
    sizes = np.abs(np.concatenate([shown, congruence(V, shown)]))
    tiles = sizes / np.maximum(sizes.max(axis=(1, 2), keepdims=True), 1e-300)
    titles = [f"M<sub>{first + k + 1}</sub> {when}" for when in ("before", "after") for k in range(len(shown))]
    return mosaic(list(tiles[:, None]), titles, len(shown), "size ÷ largest")[0]


def mosaic(tiles: Sequence[Array], titles: Sequence[str], columns: int, scale: str) -> tuple[go.Figure, Array]:
    """Lay out tiles of sizes from 0 to 1, each (frames, N, N). Returns the last frame's figure, and every frame's z."""
    still, sheets = _mosaic_spec(tiles, titles, columns, scale)
    return figure_of(still), sheets


def _mosaic_spec(tiles: Sequence[Array], titles: Sequence[str], columns: int, scale: str) -> tuple[Spec, Array]:
    frames, n, _ = tiles[0].shape
    rows = math.ceil(len(tiles) / columns)
    # One blank cell above and left of each tile, stretched to make room for its title.
    sheets = np.full((frames, rows * (n + 1), columns * (n + 1)), np.nan, dtype=np.float32)
    across = 1.08 if len(tiles) <= _MANY_TILES else 1.4  # small tiles need room for long titles
    down = 1.18 + 0.05 * rows
    labels: list[Spec] = []
    for place, (tile, title) in enumerate(zip(tiles, titles, strict=True)):
        row, column = divmod(place, columns)
        top = row * (n + 1) + 1
        left = column * (n + 1) + 1
        sheets[:, top : top + n, left : left + n] = tile
        anchor = {"x": (column + 1) * across - 0.5, "y": (row + 1) * down - 1, "yanchor": "bottom"}
        labels.append(anchor | {"text": title})

    trace = {"type": "heatmap", "z": sheets[-1], "x": _edges(columns, across, n), "y": _edges(rows, down, n)}
    trace |= {"hovertemplate": "%{z:.2g}<extra></extra>", "hoverongaps": False} | heat_scale(scale)
    lettering: Spec = {"showarrow": False, "borderpad": 0}
    if columns > 4 or len(tiles) > _MANY_TILES:
        lettering["font"] = {"size": 12}
    # With this the dashboard names the cell under the pointer, and repaints the cells alone.
    geometry = {"n": n, "columns": columns, "across": across, "down": down}
    layout = {
        "xaxis": {"visible": False, "constrain": "domain", "range": [0, columns * across]},
        "yaxis": {"visible": False, "constrain": "domain", "range": [rows * down, 0], "scaleanchor": "x"},
        "annotations": [label | lettering for label in labels],
        "margin": {"l": 8, "r": 84, "t": 8, "b": 8},
        "uirevision": f"{rows}×{columns}",
        "meta": {"tiles": geometry | {"titles": list(titles), "row": "row", "column": "column"}},
    }
    return figure_spec([trace], layout), sheets


def _name_the_axes(layout: Spec) -> None:
    """Rows are outputs and columns sources. An empty place, if it is wide enough, says what success looks like."""
    tiles = layout["meta"]["tiles"]
    tiles |= {"row": "output", "column": "source"}
    right, bottom = layout["xaxis"]["range"][1], layout["yaxis"]["range"][0]
    in_last_row = (len(tiles["titles"]) - 1) % tiles["columns"] + 1
    labels = [
        {"text": "source", "x": ((in_last_row + 1) * tiles["across"] - 1) / 2, "y": bottom, "yanchor": "top"},
        {"text": "output", "x": 0, "y": (bottom + tiles["down"] - 1) / 2, "xanchor": "right", "textangle": -90},
    ]
    if in_last_row < tiles["columns"] <= 3:
        labels.append({"text": _SUCCESS, "x": right - 0.5, "y": bottom - 0.5, "opacity": 0.75, "font": {"size": 13}})
    layout["annotations"] += [label | {"showarrow": False, "borderpad": 0} for label in labels]
    layout["margin"] = {"l": 20, "r": 4, "t": 4, "b": 62, "autoexpand": False}


def _powers(G: Array, sort: bool) -> Array:
    """Powers from 0 to 1, for a stack of matrices. All are sorted as the last one is."""
    powers = np.abs(G).astype(float) ** 2
    if not sort:
        return powers / np.maximum(powers.max(axis=(1, 2), keepdims=True), 1e-300)
    powers = powers[:, matching_order(G[-1])]
    return powers / np.maximum(powers.sum(axis=2, keepdims=True), 1e-300)


def _title(method: str, failed: bool) -> str:
    row = describe(method)
    title = f'<span style="color:{row.look.colour}">■</span> {escape(row.short_label)}'
    return f"{title} ✕" if failed else title


def _best_columns(count: int, aspect: float) -> int:
    """As many columns as make the tiles largest. A tile with its title is about 1.2 times as high as wide."""
    if count > _MANY_TILES:
        aspect /= 1.2  # they stand further apart
    return max(range(1, count + 1), key=lambda columns: min(aspect / columns, 1 / (1.2 * math.ceil(count / columns))))


def _edges(count: int, pitch: float, n: int) -> Array:
    """The borders of the cells along one side of a mosaic, in which a tile is 1 long."""
    starts = np.arange(1, count + 1) * pitch - 1
    return np.append(0, starts[:, None] + np.arange(n + 1) / n)
