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
from jdcore.kernels.pencil import best_transform


def sweeps(task: Task) -> Iterator[Array]:
    # A real set has no imaginary part to clear.
    return guarded_sweeps(jdi.sweep if task.data.real else sweep, task.started_parts(), task.start(), task.notes)


@kernel
def sweep(T: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool, damping: float) -> float:
    layout, n = Layout(where, count, width, row_width, is_complex), where.shape[1]
    # The block's first run is unused: a literal offset of 0 would have Numba compile the step a second time.
    block, steps, before = np.empty(4 * width), np.empty((BAND, 6)), energy(T, layout)
    for band in range(0, n - 1, BAND):
        for wave in range(*waves(band, n)):
            for i in range(*rows(band, wave, n)):
                j, slot = wave - i, i - band
                step = best_transform(T, where[i, i], where[j, j], where[i, j], width, damping)
                steps[slot, 0], steps[slot, 1], steps[slot, 2] = step
            # The imaginary step needs only the new diagonals, so both steps share one pass over the rows.
            for i in range(*rows(band, wave, n)):
                j, slot = wave - i, i - band
                c, x, z = steps[slot, 0], steps[slot, 1], steps[slot, 2]
                for lane in range(0, width, LANES):
                    p, q, o = load(T, where[i, i] + lane), load(T, where[j, j] + lane), load(T, where[i, j] + lane)
                    store(block, width + lane, c * c * p + x * x * q + 2 * c * x * o)
                    store(block, 2 * width + lane, z * z * p + c * c * q + 2 * c * z * o)
                    store(block, 3 * width + lane, load(T, where[i, j] + width + lane))
                step = best_transform(block, width, 2 * width, 3 * width, width, damping)
                steps[slot, 3], steps[slot, 4], steps[slot, 5] = step
            for i in range(*rows(band, wave, n)):
                c, x, z = steps[i - band, 0], steps[i - band, 1], steps[i - band, 2]
                e, u, w = steps[i - band, 3], steps[i - band, 4], steps[i - band, 5]
                if x != 0 or z != 0 or u != 0 or w != 0:
                    # [[e, ju], [−jw, e]] times [[c, x], [z, c]]
                    top = complex(e * c, u * z), complex(e * x, u * c)
                    bottom = complex(e * z, -w * c), complex(e * c, -w * x)
                    mix_complex(T, layout, i, wave - i, top[0], top[1], bottom[0], bottom[1])
    return energy(T, layout) / before
