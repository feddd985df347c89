"""JUST: shears and rotations on the ratios X_k = M_k M_1^-1, which V diagonalizes by similarity, as V X_k V^-1.

R. Iferroudjene, K. Abed-Meraim and A. Belouchrani, "A new Jacobi-like method for joint diagonalization of arbitrary
non-defective matrices", Applied Mathematics and Computation 211(2), 363–373, 2009.

`plain_sweep` states the rule. `sweeps` runs it compiled, and a test holds the two together.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from jdcore.algorithms.jade import best_givens
from jdcore.algorithms.shared import on_pair
from jdcore.algorithms.task import Task
from jdcore.arrays import EPS, Array
from jdcore.kernels.just import just_sweep


def plain_sweep(X: Array) -> Array:
    """The product of one sweep's steps, for the ratios X of shape (K − 1, N, N)."""
    n = X.shape[1]
    steps = [real_shear, best_givens] if np.isrealobj(X) else [real_shear, imaginary_shear, best_givens]
    V = np.eye(n)
    for i, j in combinations(range(n), 2):
        for step in steps:
            H = on_pair(step(X, i, j), i, j, n)
            X = H @ X @ np.linalg.inv(H)
            V = H @ V
    return V


def real_shear(X: Array, i: int, j: int) -> Array:
    return best_shear(X, i, j, e=1)


def imaginary_shear(X: Array, i: int, j: int) -> Array:
    return best_shear(X, i, j, e=1j)


def best_shear(X: Array, i: int, j: int, e: complex) -> Array:
    """The shear of phase e that leaves the least off the diagonals.

    With u = 2y, what is left is the convex a cosh u + b sinh u + 2 Σ_k |p cosh u + q sinh u|², and a constant.
    """
    others = [m for m in range(X.shape[1]) if m not in (i, j)]
    row_i, row_j = X[:, i, others], X[:, j, others]
    column_i, column_j = X[:, others, i], X[:, others, j]
    a = np.linalg.norm([row_i, row_j, column_i, column_j]) ** 2
    b = 2 * (np.conj(e) * np.vdot(row_j, row_i) - e * np.vdot(column_j, column_i)).real
    p = (np.conj(e) * X[:, i, j] - e * X[:, j, i]) / 2
    q = (X[:, j, j] - X[:, i, i]) / 2
    even = np.linalg.norm([p, q]) ** 2
    odd = 2 * np.vdot(q, p).real
    u = 0.0
    for _ in range(30):  # Newton's method
        slope = a * np.sinh(u) + b * np.cosh(u) + 2 * (even * np.sinh(2 * u) + odd * np.cosh(2 * u))
        curvature = a * np.cosh(u) + b * np.sinh(u) + 4 * (even * np.cosh(2 * u) + odd * np.sinh(2 * u))
        u -= slope / curvature
    y = u / 2
    return np.array([[np.cosh(y), e * np.sinh(y)], [np.conj(e) * np.sinh(y), np.cosh(y)]])


def sweeps(task: Task) -> Iterator[Array]:
    matrices = task.data.matrices
    start = task.start()
    yield start
    if len(matrices) < 2:
        raise np.linalg.LinAlgError("it needs at least two matrices (K >= 2)")
    if not np.linalg.cond(matrices[0]) < 1 / EPS:
        raise np.linalg.LinAlgError("it needs the first matrix to be invertible")
    ratios = start @ matrices[1:] @ np.linalg.inv(start @ matrices[0])
    X = np.array(ratios.transpose(1, 2, 0), dtype=complex, order="C")
    V = start.astype(complex, order="C")
    while True:
        just_sweep(X, V, task.data.real)
        yield V.real if task.data.real else V
