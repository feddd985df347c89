"""Finds the subspace in which a rank-deficient matrix set lives."""

import numpy as np
from scipy.linalg import lapack, qr

from jdcore.arrays import EPS, Array, adjoint
from jdcore.numerics.checked_set import CheckedSet


def split_space(data: CheckedSet) -> tuple[Array, Array] | None:
    """Orthonormal rows that span the matrices and rows that every matrix annihilates; None at full rank."""
    n = data.n
    parts = data.parts
    if not len(parts):
        return np.empty((0, n)), np.eye(n)
    tolerance = max(8 * n * EPS, 2 * data.precision)
    # One well-conditioned part proves full rank, and is far cheaper than the SVD of them all.
    factorize, estimate = (lapack.dgetrf, lapack.dgecon) if data.real else (lapack.zgetrf, lapack.zgecon)
    factors, _, _ = factorize(parts[0])
    inverse_condition, _ = estimate(factors, np.abs(parts[0]).max())
    if inverse_condition > 100 * n * tolerance:
        return None

    # Neither a small matrix nor a channel in small units is a missing dimension.
    parts = parts / np.abs(data.matrices).max(axis=(1, 2))[data.origins, None, None]
    units = np.ones(n)
    for _ in range(6):
        peaks = np.sqrt(np.abs(parts).max(axis=(0, 1)))
        peaks[peaks == 0] = 1
        parts = parts / peaks / peaks[:, None]
        units *= peaks
    _, values, directions = np.linalg.svd(parts.reshape(-1, n), full_matrices=False)
    rank = int((values > tolerance * values[0]).sum())
    if rank == n:
        return None

    null = adjoint(directions[rank:] / units)
    # With the dependent channels first, the reflections leave every other channel unmixed.
    _, order = qr(adjoint(null), mode="r", pivoting=True)
    reflections, _ = qr(null[order])
    rows = adjoint(reflections[np.argsort(order)])
    return rows[n - rank :], rows[: n - rank]


def restrict(start: Array, basis: Array) -> Array:
    """The rows of a starting V that best span the subspace, in its coordinates."""
    projected = start @ adjoint(basis)
    shares = projected / np.linalg.norm(start, axis=1, keepdims=True)
    _, order = qr(shares.T, mode="r", pivoting=True)
    return projected[np.sort(order[: len(basis)])]
