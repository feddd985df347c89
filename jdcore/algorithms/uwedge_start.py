"""UWEDGE from the start that the CJDi paper gives for it, V = M_1^(-1/2), with nothing else changed.

The paper's footnote says that this start assumes a positive-definite M_1, which its own test sets do not have.
"""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms.task import Task
from jdcore.algorithms.uwedge import gauss_steps
from jdcore.arrays import EPS, Array


def sweeps(task: Task) -> Iterator[Array]:
    data = task.data
    # From a generator, so that the driver reports a breakdown here like any other.
    start = _inverse_root(data.matrices[data.origins.min()], data.real) if task.init is None else task.start()
    yield from gauss_steps(data.parts, start)


def _inverse_root(matrix: Array, real: bool) -> Array:
    """The principal one. A real set keeps a real V, so there the eigenvalues lose their signs."""
    if real:
        values, vectors = np.linalg.eigh(matrix.real)
        values = np.abs(values)
    else:
        values, vectors = np.linalg.eig(matrix)
    least = EPS * np.abs(values).max()
    values = np.where(np.abs(values) > least, values, least)
    return vectors / np.sqrt(values) @ np.linalg.inv(vectors)
