"""UWEDGE: estimate the residual mixing by a Gauss step and undo it.

P. Tichavský and A. Yeredor, "Fast approximate joint diagonalization incorporating weight matrices",
IEEE Transactions on Signal Processing 57(3), 878–891, 2009.
"""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms.shared import residual_mixing
from jdcore.algorithms.task import Task
from jdcore.arrays import EPS, Array, adjoint, congruence, unit_rows
from jdcore.numerics.lapack import solve


def sweeps(task: Task) -> Iterator[Array]:
    parts = task.data.parts
    return gauss_steps(parts, whitener(parts[0]) if task.init is None else task.start())


def gauss_steps(parts: Array, V: Array) -> Iterator[Array]:
    identity = np.eye(len(V))
    while True:
        yield V
        V = unit_rows(solve(identity + residual_mixing(congruence(V, parts)), V))


def whitener(part: Array) -> Array:
    values, vectors = np.linalg.eigh(part)
    sizes = np.abs(values)
    return adjoint(vectors / np.sqrt(np.maximum(sizes, EPS * sizes.max())))
