"""Pham's algorithm: pair-by-pair descent of the log-likelihood criterion, for positive-definite sets.

D. T. Pham, "Joint approximate diagonalization of positive definite Hermitian matrices",
SIAM Journal on Matrix Analysis and Applications 22(4), 1136–1152, 2001.

`plain_sweep` states the rule. `sweeps` runs it compiled, and a test holds the two together.
"""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np

from jdcore.algorithms.shared import on_pair
from jdcore.algorithms.task import Task
from jdcore.arrays import Array, congruence
from jdcore.kernels.packed import packed_sweeps
from jdcore.kernels.pham import pham_sweep


def plain_sweep(T: Array) -> Array:
    """The product of one sweep's steps, for positive-definite T of shape (K, N, N)."""
    n = T.shape[1]
    V = np.eye(n)
    for i, j in combinations(range(n), 2):
        T_ii, T_jj, T_ij = T[:, i, i].real, T[:, j, j].real, T[:, i, j]
        g1, g2 = np.mean(T_ij / T_ii), np.mean(T_ij / T_jj)  # the criterion's gradient
        w1, w2 = np.mean(T_jj / T_ii), np.mean(T_ii / T_jj)  # and its curvature
        omega = np.sqrt(w1 * w2)
        t = np.sqrt(w2 / w1)
        plus = (t * g1 + g2) / (omega + 1)
        minus = (t * g1 - g2) / max(omega - 1, 1e-12)  # ω is 1 when the two profiles are alike
        h12 = plus + minus
        h21 = np.conj(plus - minus) / t
        z = 1 + np.sqrt(max(1 - (h12 * h21).real, 0))
        H = on_pair(np.array([[1, -h12 / z], [-h21 / z, 1]]), i, j, n)
        T = congruence(H, T)
        V = H @ V
    return V


def sweeps(task: Task) -> Iterator[Array]:
    if not task.data.definite:
        fault = "has an eigenvalue of zero or less" if task.data.hermitian else "is not Hermitian"
        raise np.linalg.LinAlgError(f"it applies only to positive-definite matrices, and one here {fault}")
    # The criterion ignores the size of each matrix, so weights must enter its means.
    weights = np.ones(len(task.data.parts)) if task.data.weights is None else task.data.weights
    yield from packed_sweeps(partial(pham_sweep, weights.sum() / weights), task.started_parts(), task.start())
