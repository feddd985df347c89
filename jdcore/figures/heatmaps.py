"""Matrices as heatmaps. All tiles of a figure are one trace, which repaints far faster than subplots."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from jdcore.algorithms import describe
from jdcore.arrays import Array, congruence
from jdcore.figures.film import Film
from jdcore.figures.style import Spec, figure, heat_scale, log_sizes
from jdcore.numerics.metrics import matching_order

MOST_MATRICES = 6
_CELLS_A_FILM = 400_000


def global_matrices(histories: Mapping[str, Array], sort: bool, failed: Sequence[str] = ()) -> Film:
    """|G| of each algorithm over the sweeps, showing the last.

    Parameters
    ----------
    histories : mapping from method to G or |G| after each sweep, shape (sweeps + 1, N, N)
    sort : bool
        Sort the rows and scale each to its largest entry, so that success looks like a diagonal.
    failed : the methods to mark as failed
    """
    longest = max(len(history) for history in histories.values())
    n = next(iter(histories.values())).shape[-1]
    sweeps = _shown_sweeps(longest, max(_CELLS_A_FILM // (n * n * len(histories)), 20))
    tiles = []
    for history in histories.values():
        sizes = np.abs(history[np.minimum(sweeps, len(history) - 1)])
        if sort:
            sizes = sizes[:, matching_order(sizes[-1])]
        tiles.append(log_sizes(sizes / sizes.max(axis=2 if sort else (1, 2), keepdims=True)))
    titles = [f"{describe(method).label} ✕" if method in failed else describe(method).label for method in histories]
    scale = "|G| ÷ largest in its row" if sort else "|G| ÷ largest"
    still, sheets = mosaic(tiles, titles, math.ceil(math.sqrt(len(tiles))), scale)
    return Film(
        still,
        [{"name": f"sweep {s}", "data": [{"type": "heatmap", "z": z}]} for s, z in zip(sweeps, sheets, strict=True)],
    )


def before_and_after(matrices: Array, V: Array, first: int = 0) -> go.Figure:
    """Up to `MOST_MATRICES` of the M_k from index `first`, above the V M_k V^H."""
    shown = matrices[first : first + MOST_MATRICES]
    sizes = np.abs(np.concatenate([shown, congruence(V, shown)]))
    tiles = log_sizes(sizes / np.maximum(sizes.max(axis=(1, 2), keepdims=True), 1e-300))
    titles = [f"M<sub>{first + k + 1}</sub> {when}" for when in ("before", "after") for k in range(len(shown))]
    return mosaic(list(tiles[:, None]), titles, len(shown), "size ÷ largest")[0]


def mosaic(tiles: Sequence[Array], titles: Sequence[str], columns: int, scale: str) -> tuple[go.Figure, Array]:
    """Lay out tiles of `log_sizes`, each (frames, N, N). Returns the last frame's figure, and every frame's z."""
    frames, n, _ = tiles[0].shape
    rows = math.ceil(len(tiles) / columns)
    # One blank cell above and left of each tile, stretched to make room for its title.
    sheets = np.zeros((frames, rows * (n + 1), columns * (n + 1)), dtype=np.uint8)
    across = 1.08
    down = 1.18 + 0.05 * rows
    labels: list[Spec] = []
    for place, (tile, title) in enumerate(zip(tiles, titles, strict=True)):
        row, column = divmod(place, columns)
        top, left = row * (n + 1) + 1, column * (n + 1) + 1
        sheets[:, top : top + n, left : left + n] = tile
        x, y = (column + 1) * across - 0.5, (row + 1) * down - 1
        labels.append({"text": title, "x": x, "y": y, "yanchor": "bottom", "showarrow": False, "borderpad": 0})

    def edges(count: int, pitch: float) -> Array:
        return np.append(0, np.arange(1, count + 1)[:, None] * pitch - 1 + np.arange(n + 1) / n)

    trace = {"type": "heatmap", "z": sheets[-1], "x": edges(columns, across), "y": edges(rows, down)}
    hidden = {"visible": False, "constrain": "domain"}
    layout = {
        "xaxis": hidden | {"range": [0, columns * across]},
        "yaxis": hidden | {"range": [rows * down, 0], "scaleanchor": "x"},
        "annotations": labels,
        "margin": {"l": 8, "r": 84, "t": 8, "b": 8},
        "uirevision": f"{rows}×{columns}",
    }
    return figure([trace | {"hoverinfo": "skip"} | heat_scale(scale)], layout), sheets


def _shown_sweeps(count: int, most: int) -> Array:
    """Every sweep, or for a long and large run every early one and then ever fewer."""
    if count <= most:
        return np.arange(count)
    return np.unique(np.append(np.arange(most // 2), np.geomspace(most // 2, count - 1, most // 2).round())).astype(int)
