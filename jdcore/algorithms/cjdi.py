"""CJDi: for each pair of rows, a real shear and Givens rotation and then an imaginary one.

`jdcore.stepwise` holds the plain version that reads like the paper; a test keeps the two together.
"""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms import jdi
from jdcore.algorithms.safeguard import guarded_sweeps
from jdcore.algorithms.task import Task
from jdcore.arrays import Array
from jdcore.kernels import kernel
from jdcore.kernels.lanes import LANES, load, store
from jdcore.kernels.packed import Layout, energy, mix_complex
from jdcore.kernels.pencil import best_transform


def sweeps(task: Task) -> Iterator[Array]:
    # A real set has no imaginary part to clear.
    return guarded_sweeps(jdi.sweep if task.data.real else sweep, task.started_parts(), task.start(), task.notes)


@kernel
def sweep(T: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool, damping: float) -> float:
    layout, n = Layout(where, count, width, row_width, is_complex), where.shape[1]
    block, before = np.empty(3 * width), energy(T, layout)
    for i in range(n - 1):
        for j in range(i + 1, n):
            ii, jj, ij = where[i, i], where[j, j], where[i, j]
            c, x, z = best_transform(T, ii, jj, ij, width, damping)
            # The imaginary step needs only the new diagonals, so both steps share one pass over the rows.
            for lane in range(0, width, LANES):
                p, q, o = load(T, ii + lane), load(T, jj + lane), load(T, ij + lane)
                store(block, lane, c * c * p + x * x * q + 2 * c * x * o)
                store(block, width + lane, z * z * p + c * c * q + 2 * c * z * o)
                store(block, 2 * width + lane, load(T, ij + width + lane))
            e, u, w = best_transform(block, 0, width, 2 * width, width, damping)
            if x != 0 or z != 0 or u != 0 or w != 0:
                # [[e, ju], [−jw, e]] times [[c, x], [z, c]]
                top = complex(e * c, u * z), complex(e * x, u * c)
                bottom = complex(e * z, -w * c), complex(e * c, -w * x)
                mix_complex(T, layout, i, j, top[0], top[1], bottom[0], bottom[1])
    return energy(T, layout) / before
