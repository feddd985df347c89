"""How hard a problem is, and how good a diagonalizer."""

from __future__ import annotations  # so that help() shows the types by their short names

import numpy as np
from numpy.typing import ArrayLike

from jdcore.arrays import Array, adjoint, congruence, double, finite_array

SOLVED_PI = 1e-10
"""An exact problem counts as solved below this performance index."""


def performance_index(G: ArrayLike) -> float:
    """How far the global matrix G = V A is from a scaled permutation.

    Parameters
    ----------
    G : array_like, shape (N, N)
        The V that was found, times the true mixing matrix.

    Returns
    -------
    float
        0 for a perfect separation, at most 1. It depends on the scale of V's rows, so compare
        diagonalizers under one scaling, as `diagonalize` gives them.

    Examples
    --------
    >>> import jdcore
    >>> jdcore.performance_index([[0, 2], [-1, 0]])
    0.0
    >>> jdcore.performance_index([[1, 0.5], [0, 1]])
    0.125
    """
    G = double(finite_array(G, "G"))
    if G.ndim != 2 or G.shape[0] != G.shape[1] or len(G) < 2:
        raise ValueError(f"G must be a square matrix of size N >= 2, not of shape {G.shape}")
    if not (G.any(axis=0).all() and G.any(axis=1).all()):
        raise ValueError("G has a row or column of zeros, so it is singular and has no performance index")
    return float(performance_indices(G))


def performance_indices(G: Array) -> Array:
    """The performance index of each matrix in a stack (..., N, N), unchecked."""
    n = G.shape[-1]
    size = np.abs(G)
    lines = np.sort(np.concatenate([size, size.swapaxes(-1, -2)], axis=-2), axis=-1)
    # Summing all entries and subtracting 1, as the paper prints it, cancels to 0 below 1e-16.
    return ((lines[..., :-1] / lines[..., -1:]) ** 2).sum(axis=(-1, -2)) / (2 * n * (n - 1))


def modulus_of_uniqueness(diagonals: ArrayLike) -> float:
    """The largest coherence between two sources' diagonal profiles.

    Parameters
    ----------
    diagonals : array_like, shape (K, N)
        Row k is the diagonal of D_k.

    Returns
    -------
    float
        From 0 to 1. At 1, two profiles are proportional or one is zero.

    Examples
    --------
    >>> import jdcore
    >>> round(jdcore.modulus_of_uniqueness([[1, 3], [0, 4]]), 6)
    0.6
    """
    diagonals = double(finite_array(diagonals, "diagonals"))
    if diagonals.ndim != 2 or diagonals.shape[1] < 2:
        raise ValueError(f"diagonals must have shape (K, N) with N >= 2, not {diagonals.shape}")
    peaks = np.abs(diagonals).max(axis=0)
    return min(float(coherences(diagonals / peaks).max()), 1.0) if peaks.all() else 1.0


def coherences(diagonals: Array) -> Array:
    """|d_i^H d_j| / (‖d_i‖ ‖d_j‖) for each pair of columns, with zeros where i = j."""
    unit = diagonals / np.linalg.norm(diagonals, axis=0)
    table = np.abs(adjoint(unit) @ unit)
    np.fill_diagonal(table, 0)
    return table


def diagonal_condition(diagonals: Array) -> float:
    """The largest condition number among the D_k."""
    size = np.abs(diagonals)
    return float((size.max(axis=1) / size.min(axis=1)).max())


def off_diagonal_energy(matrices: Array) -> float:
    """The sum of squares of all entries off the diagonals."""
    return float((np.abs(matrices) ** 2)[..., ~np.eye(matrices.shape[-1], dtype=bool)].sum())


def off_diagonal_share(V: Array, matrices: Array) -> float:
    """The share of the energy of the V M_k V^H that lies off their diagonals. It needs no true A."""
    moved = congruence(V, matrices)
    peak = np.abs(moved).max()
    return off_diagonal_energy(moved / peak) / float((np.abs(moved / peak) ** 2).sum()) if peak else 0.0


def matching_order(G: Array) -> Array:
    """The order of G's rows that puts the strongest one-to-one match on its diagonal."""
    size = np.abs(G)
    peaks = size.argmax(axis=1)
    order = np.argsort(peaks)
    if (peaks[order] == np.arange(len(G))).all():
        return order
    from scipy.optimize import linear_sum_assignment  # slow to import, and a solved run never needs it

    share = (size / np.maximum(size.max(axis=1, keepdims=True), np.finfo(float).tiny)) ** 2
    _, order = linear_sum_assignment(share.T, maximize=True)
    return order


def leaks(G: Array) -> Array:
    """For each source, the share of its output that comes from the other sources. G = V A, or its sizes."""
    sizes = np.abs(G[matching_order(G)]).astype(float)
    total = sizes.sum(axis=1)
    np.fill_diagonal(sizes, 0)
    return sizes.sum(axis=1) / total


def worst_leak(G: Array) -> float:
    return float(leaks(G).max())
