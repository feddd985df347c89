"""ACDC (Yeredor): fit A D_k A^H by least squares, alternating the diagonals and single columns of A."""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms.shared import eigenpair, solve
from jdcore.algorithms.task import Task
from jdcore.arrays import Array, adjoint


def sweeps(task: Task) -> Iterator[Array]:
    parts, n, identity = task.data.parts, task.data.n, np.eye(task.data.n)
    flat = parts.reshape(len(parts), -1)
    A = solve(task.start(), identity)
    while True:
        yield solve(A, identity)
        diagonals = solve(np.abs(adjoint(A) @ A) ** 2, np.vecdot(A, parts @ A, axis=-2).real.T)
        overlaps = diagonals @ diagonals.T
        powers = overlaps.diagonal().copy()
        np.fill_diagonal(overlaps, 0)
        for column in range(n):
            P = (diagonals[column] @ flat).reshape(n, n) - (A * overlaps[column]) @ adjoint(A)
            value, vector = eigenpair(P, n)
            A[:, column] = vector * np.sqrt(max(value, 0) / powers[column])
