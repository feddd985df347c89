"""LUCJD: add the best multiple of one row to another, upper triangle then lower.

K. Wang, X.-F. Gong and Q.-H. Lin, "Complex non-orthogonal joint diagonalization based on LU and LQ decompositions",
Proceedings of LVA/ICA, Tel Aviv, 2012.

`plain_sweep` states the rule. `sweeps` runs it compiled, and a test holds the two together.
"""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms.task import Task
from jdcore.arrays import Array, congruence
from jdcore.kernels.lucjd import lucjd_sweep
from jdcore.kernels.packed import packed_sweeps


def plain_sweep(T: Array) -> Array:
    """The product of one sweep's steps, for the Hermitian parts T of shape (L, N, N)."""
    n = T.shape[1]
    upper = [(i, j) for i in range(n) for j in range(i + 1, n)]
    lower = [(i, j) for i in range(n) for j in range(i)]
    V = np.eye(n)
    for i, j in upper + lower:
        # Row i gains a times row j, with the a that leaves the least in row i off the diagonal.
        others = np.arange(n) != i
        row_i, row_j = T[:, i, others], T[:, j, others]
        H = np.eye(n, dtype=T.dtype)
        H[i, j] = -np.sum(row_i * row_j.conj()) / np.sum(np.abs(row_j) ** 2)
        T = congruence(H, T)
        V = H @ V
    return V


def sweeps(task: Task) -> Iterator[Array]:
    return packed_sweeps(lucjd_sweep, task.started_parts(), task.start())
