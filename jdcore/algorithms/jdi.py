"""The modified JDi for real symmetric sets: one shear and Givens rotation for each pair of rows."""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms.safeguard import guarded_sweeps
from jdcore.algorithms.task import Task
from jdcore.arrays import Array
from jdcore.kernels import kernel
from jdcore.kernels.order import BAND, rows, waves
from jdcore.kernels.packed import Layout, energy, mix_real
from jdcore.kernels.pencil import best_transform


def sweeps(task: Task) -> Iterator[Array]:
    return guarded_sweeps(sweep, task.started_parts(), task.start(), task.notes)


@kernel
def sweep(T: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool, damping: float) -> float:
    layout, n = Layout(where, count, width, row_width, is_complex), where.shape[1]
    steps, before = np.empty((BAND, 3)), energy(T, layout)
    for band in range(0, n - 1, BAND):
        for wave in range(*waves(band, n)):
            for i in range(*rows(band, wave, n)):
                j, slot = wave - i, i - band
                step = best_transform(T, where[i, i], where[j, j], where[i, j], width, damping)
                steps[slot, 0], steps[slot, 1], steps[slot, 2] = step
            for i in range(*rows(band, wave, n)):
                c, x, z = steps[i - band, 0], steps[i - band, 1], steps[i - band, 2]
                if x != 0 or z != 0:
                    mix_real(T, layout, i, wave - i, c, x, z, c)
    return energy(T, layout) / before
