"""UWEDGE on the Hermitian halves (M_k + M_k^H)/2 alone, with nothing else changed.

UWEDGE was published as two programs. That for real sets accepts complex matrices, and keeps only this half of them.
"""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms.task import Task
from jdcore.algorithms.uwedge import gauss_steps, whitener
from jdcore.arrays import Array, adjoint


def sweeps(task: Task) -> Iterator[Array]:
    halves = task.data.parts
    if not task.data.hermitian:
        halves = (task.data.matrices + adjoint(task.data.matrices)) / 2
        halves = halves[halves.any(axis=(1, 2))]
    if not len(halves):
        raise np.linalg.LinAlgError("the Hermitian half of every matrix is zero")
    yield from gauss_steps(halves, whitener(halves[0]) if task.init is None else task.start())
