"""QDiag: each row in turn becomes the unit vector of least off-diagonal cost.

R. Vollgraf and K. Obermayer, "Quadratic optimization for simultaneous matrix diagonalization",
IEEE Transactions on Signal Processing 54(9), 3270–3278, 2006.
"""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms.shared import row_costs
from jdcore.algorithms.task import Task
from jdcore.arrays import Array
from jdcore.numerics.lapack import eigenpair


def sweeps(task: Task) -> Iterator[Array]:
    V = task.start()
    V /= np.linalg.norm(V, axis=1, keepdims=True)
    while True:
        yield V
        for i, Q in row_costs(task.data.parts, V):
            V[i] = eigenpair(Q, 1)[1].conj()
