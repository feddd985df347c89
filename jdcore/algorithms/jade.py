"""JADE's joint diagonalizer: Givens rotations only. The classic method whitens first, as `jade-whitened` does.

J.-F. Cardoso and A. Souloumiac, "Jacobi angles for simultaneous diagonalization",
SIAM Journal on Matrix Analysis and Applications 17(1), 161–164, 1996.

`plain_sweep` states the rule. `sweeps` runs it compiled, and a test holds the two together.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from jdcore.algorithms.shared import on_pair
from jdcore.algorithms.task import Task
from jdcore.arrays import Array, adjoint, congruence
from jdcore.kernels.jade import jade_sweep
from jdcore.kernels.packed import packed_sweeps


def plain_sweep(T: Array) -> Array:
    """The product of one sweep's rotations, for the Hermitian parts T of shape (L, N, N)."""
    n = T.shape[1]
    V = np.eye(n)
    for i, j in combinations(range(n), 2):
        H = on_pair(best_givens(T, i, j), i, j, n)
        T = congruence(H, T)
        V = H @ V
    return V


def best_givens(T: Array, i: int, j: int) -> Array:
    """The unitary 2×2 matrix that leaves the least in entries (i, j) and (j, i) of all the matrices."""
    h = np.array([T[:, i, i] - T[:, j, j], T[:, i, j] + T[:, j, i], 1j * (T[:, j, i] - T[:, i, j])])
    if np.isrealobj(T):
        h[2] = 0  # a real set gets a real rotation
    u = np.linalg.eigh((h @ adjoint(h)).real).eigenvectors[:, -1]
    if u[0] < 0:
        u = -u
    c = np.sqrt((1 + u[0]) / 2)
    s = (u[1] - 1j * u[2]) / (2 * c)
    rotation = np.array([[c, np.conj(s)], [-s, c]])
    return rotation.real if np.isrealobj(T) else rotation


def sweeps(task: Task) -> Iterator[Array]:
    return packed_sweeps(jade_sweep, task.started_parts(), task.start())
