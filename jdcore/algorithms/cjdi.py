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
from jdcore.kernels.order import BAND, rows, waves
from jdcore.kernels.packed import Layout, energy, mix_complex
from jdcore.kernels.pencil import WORK, gather, solve_all, transform


def sweeps(task: Task) -> Iterator[Array]:
    if task.data.real:  # there is no imaginary part to clear
        return jdi.sweeps(task)
    return guarded_sweeps(sweep, task.started_parts(), task.start(), task.notes)


@kernel
def sweep(T: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool, damping: float) -> float:
    layout, n = Layout(where, count, width, row_width, is_complex), where.shape[1]
    work, steps, blocks = np.zeros(WORK), np.empty((BAND, 3)), np.empty(BAND * 3 * width)
    before = energy(T, layout)
    for band in range(0, n - 1, BAND):
        for wave in range(*waves(band, n)):
            low, high = rows(band, wave, n)
            for i in range(low, high):
                gather(work, i - low, T, where[i, i], where[wave - i, wave - i], where[i, wave - i], width)
            solve_all(work)
            # The imaginary step needs only the new diagonals, so both steps share one pass over the rows.
            for i in range(low, high):
                slot, ii, jj, ij = i - low, where[i, i], where[wave - i, wave - i], where[i, wave - i]
                c, x, z = transform(work, slot, T, ii, jj, ij, width, damping)
                steps[slot, 0], steps[slot, 1], steps[slot, 2] = c, x, z
                block = 3 * width * slot
                for lane in range(0, width, LANES):
                    p, q, o = load(T, ii + lane), load(T, jj + lane), load(T, ij + lane)
                    store(blocks, block + lane, c * c * p + x * x * q + 2 * c * x * o)
                    store(blocks, block + width + lane, z * z * p + c * c * q + 2 * c * z * o)
                    store(blocks, block + 2 * width + lane, load(T, ij + width + lane))
                gather(work, slot, blocks, block, block + width, block + 2 * width, width)
            solve_all(work)
            for i in range(low, high):
                slot, block = i - low, 3 * width * (i - low)
                c, x, z = steps[slot, 0], steps[slot, 1], steps[slot, 2]
                e, u, w = transform(work, slot, blocks, block, block + width, block + 2 * width, width, damping)
                if x != 0 or z != 0 or u != 0 or w != 0:
                    # [[e, ju], [−jw, e]] times [[c, x], [z, c]]
                    top = complex(e * c, u * z), complex(e * x, u * c)
                    bottom = complex(e * z, -w * c), complex(e * c, -w * x)
                    mix_complex(T, layout, i, wave - i, top[0], top[1], bottom[0], bottom[1])
    return energy(T, layout) / before
