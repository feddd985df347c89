"""CJDi's sweeps on the matrices of four blends. Nothing here sees a picture, or how the pictures were mixed."""

from typing import Any

import numpy as np

import jdcore
from jdcore.arrays import Array
from pages.show.blends import PATCHES, SIDE

_PATCH = SIDE // PATCHES
_EDGES = 2 * 3 * _PATCH * (_PATCH - 1)
# Rounding to 8 bits adds a variance of 1/12 to each of an edge's two pixels, and to each blend on its own.
_ROUNDING = _EDGES / 6 * np.eye(4)
_UPPER = np.triu_indices(4)
_TABLES_SHOWN = 3
_TOO_PLAIN = "These photos are too plain, or too alike, to take apart. Try another."


def matrices_from(text: str) -> Array:
    """The matrices whose upper triangles blends.js has summed, given as whole numbers between commas."""
    count, largest = PATCHES**2 * len(_UPPER[0]), _EDGES * 255**2
    try:
        sums = [int(each) for each in text.split(",")]
    except ValueError:
        sums = []
    if len(sums) != count or max(map(abs, sums)) > largest:
        raise ValueError(f"sums must be {count} whole numbers between commas, from -{largest} to {largest}")
    matrices = np.zeros((PATCHES**2, 4, 4))
    rows, columns = _UPPER
    matrices[:, rows, columns] = matrices[:, columns, rows] = np.reshape(sums, (PATCHES**2, -1))
    if np.linalg.eigvalsh(matrices).min() < -0.5:
        raise ValueError("sums must be sums of products, and so make positive semidefinite matrices")
    return matrices


def sweeps(matrices: Array) -> list[dict[str, Any]]:
    """The `Sweep`s of by_computer.js: the start, at which the outputs are the blends, and then each sweep."""
    mean = matrices.mean(axis=0)
    if np.linalg.matrix_rank(mean) < 4:
        raise ValueError(_TOO_PLAIN)
    # Each patch gets the same weight, or a few sharp ones would decide. A flat patch has nothing to tell.
    sizes = np.trace(np.linalg.solve(mean, matrices), axis1=1, axis2=2)
    telling = np.trace(matrices, axis1=1, axis2=2) > 2 * _ROUNDING.trace()
    if telling.sum() < _TABLES_SHOWN:
        raise ValueError(_TOO_PLAIN)
    weighed = (matrices - _ROUNDING)[telling] / sizes[telling, None, None]
    result = jdcore.diagonalize(weighed, "cjdi", max_sweeps=12, tol=1e-3, keep_history=True)
    if result.history is None or result.status == "failed" or not result.V.sum(axis=1).all():
        raise ValueError(_TOO_PLAIN)

    # A blend's shares add up to one, so an output whose weights do too has its picture's own brightness.
    last = result.V / result.V.sum(axis=1, keepdims=True)
    steps = [np.eye(4), *(_with_contrast_of(last, V, mean) for V in result.history[1:])]
    faintest = np.diagonal(last @ matrices @ last.T, axis1=1, axis2=2).min(axis=1)
    shown = matrices[np.argsort(faintest)[-_TABLES_SHOWN:]]  # the patches in which all four outputs have edges
    return [{"weights": V.round(5).tolist(), "tables": _correlations(V @ shown @ V.T).round(3).tolist()} for V in steps]


def _with_contrast_of(last: Array, V: Array, mean: Array) -> Array:
    """An output's scale and sign are free. These keep the picture steady from sweep to sweep."""
    gains = np.sqrt(np.diag(last @ mean @ last.T) / np.diag(V @ mean @ V.T))
    return np.copysign(gains, np.diag(V @ mean @ last.T))[:, None] * V


def _correlations(matrices: Array) -> Array:
    sizes = np.sqrt(np.diagonal(matrices, axis1=1, axis2=2).clip(1))
    return np.abs(matrices) / sizes[:, :, None] / sizes[:, None, :]
