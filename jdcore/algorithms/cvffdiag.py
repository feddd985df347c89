"""CVFFDiag (Xu, Feng and Zheng): multiply V by I + W, with W from a first-order expansion."""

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
