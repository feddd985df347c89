"""CVFFDiag: multiply V by I + W, with W from a first-order expansion, and scale its rows to unit length.

X.-F. Xu, D.-Z. Feng and W. X. Zheng, "A fast algorithm for nonunitary joint diagonalization and its application to
blind source separation", IEEE Transactions on Signal Processing 59(7), 3457–3463, 2011.
"""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms.shared import residual_mixing
from jdcore.algorithms.task import Task
from jdcore.arrays import Array, congruence

LARGEST_STEP = 0.9  # below 1, so that I + W stays invertible


def sweeps(task: Task) -> Iterator[Array]:
    V = task.start()
    while True:
        yield V
        W = -residual_mixing(congruence(V, task.data.parts))
        V = V + W @ V * (LARGEST_STEP / max(float(np.linalg.norm(W)), LARGEST_STEP))
        V /= np.linalg.norm(V, axis=1, keepdims=True)  # as in FFDiag; the size of the next W depends on it
