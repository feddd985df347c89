"""ACDC: fit A D_k A^H by least squares, alternating the diagonals and single columns of A.

A. Yeredor, "Non-orthogonal joint diagonalization in the least-squares sense with application in blind source
separation", IEEE Transactions on Signal Processing 50(7), 1545–1553, 2002.
"""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms.task import Task
from jdcore.arrays import EPS, Array, adjoint
from jdcore.kernels.acdc import acdc_columns
from jdcore.numerics.lapack import eigenpair, solve

COMPILED_UP_TO = 16  # up to this N, a call to LAPACK costs more than its work
POWER_FROM = 32  # below this N, LAPACK's eigensolver costs less than a few NumPy calls


def sweeps(task: Task) -> Iterator[Array]:
    parts = np.ascontiguousarray(task.data.parts)
    identity = np.eye(task.data.n, dtype=parts.dtype)
    A = np.asfortranarray(solve(task.start(), identity))
    fit_columns = acdc_columns if task.data.n <= COMPILED_UP_TO else plain_columns
    while True:
        yield solve(A, identity)
        diagonals = solve(np.abs(adjoint(A) @ A) ** 2, np.vecdot(A.T, (parts @ A).mT).real.T)
        fit_columns(parts, diagonals, diagonals @ diagonals.T, A)


def plain_columns(parts: Array, diagonals: Array, overlaps: Array, A: Array) -> None:
    """Replace each column of A in turn by the one that best fits what the others leave unexplained."""
    n = len(A)
    flat = parts.reshape(len(parts), -1)
    with_others = overlaps - np.diag(overlaps.diagonal())
    for column in range(n):
        P = diagonals[column].dot(flat).reshape(n, n) - (A * with_others[column]).dot(A.conj().T)
        value, vector = leading_eigenpair(P, A[:, column]) if n >= POWER_FROM else eigenpair(P, n)
        A[:, column] = vector * (max(value, 0.0) / overlaps[column, column]) ** 0.5


def leading_eigenpair(P: Array, guess: Array) -> tuple[float, Array]:
    """The largest eigenvalue and its unit eigenvector, by power steps where they are sure to find them."""
    vector = guess / np.sqrt(np.vdot(guess, guess).real)
    image = P.dot(vector)
    value = np.vdot(vector, image).real
    # An eigenvalue that holds over half of ‖P‖² is larger in size than every other.
    if value > 0 and 0.6 * np.vdot(P, P).real < value**2:
        scaled = P * (1 / value)
        for _ in range(10):
            vector = scaled.dot(scaled.dot(scaled.dot(image)))
            vector *= 1 / np.sqrt(np.vdot(vector, vector).real)
            image = scaled.dot(vector)
            gain = np.vdot(vector, image).real
            miss = image - gain * vector
            if np.vdot(miss, miss).real < (4 * EPS) ** 2:
                return gain * value, vector
    return eigenpair(P, len(P))
