"""CJDi's compiled sweep. `jdcore.algorithms.cjdi` states the rule that it follows."""

import numpy as np

from jdcore.arrays import Array
from jdcore.kernels import kernel
from jdcore.kernels.lanes import LANES, load, store
from jdcore.kernels.order import BAND, rows, waves
from jdcore.kernels.packed import Layout, energy, mix_complex
from jdcore.kernels.pencil import WORK, gather, solve_all, transform


@kernel
def complex_sweep(
    T: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool, damping: float
) -> float:
    """One sweep in place. Returns the factor by which the set's energy grew."""
    layout = Layout(where, count, width, row_width, is_complex)
    n = where.shape[1]
    work = np.zeros(WORK)
    real_steps = np.empty((BAND, 3))
    blocks = np.empty(BAND * 3 * width)  # each pair's entries (i, i), (j, j) and Im (i, j) after its real step
    before = energy(T, layout)
    for band in range(0, n - 1, BAND):
        for wave in range(*waves(band, n)):
            low, high = rows(band, wave, n)
            for i in range(low, high):
                j = wave - i
                gather(work, i - low, T, where[i, i], where[j, j], where[i, j], width)
            solve_all(work)
            # The imaginary step needs only the new diagonals, so both steps share one pass over the rows.
            for i in range(low, high):
                j = wave - i
                slot = i - low
                ii, jj, ij = where[i, i], where[j, j], where[i, j]
                c, x, z = transform(work, slot, T, ii, jj, ij, width, damping)
                real_steps[slot, 0], real_steps[slot, 1], real_steps[slot, 2] = c, x, z
                block = 3 * width * slot
                for lane in range(0, width, LANES):
                    p, q, o = load(T, ii + lane), load(T, jj + lane), load(T, ij + lane)
                    store(blocks, block + lane, c * c * p + x * x * q + 2 * c * x * o)
                    store(blocks, block + width + lane, z * z * p + c * c * q + 2 * c * z * o)
                    store(blocks, block + 2 * width + lane, load(T, ij + width + lane))
                gather(work, slot, blocks, block, block + width, block + 2 * width, width)
            solve_all(work)
            for i in range(low, high):
                slot = i - low
                block = 3 * width * slot
                c, x, z = real_steps[slot, 0], real_steps[slot, 1], real_steps[slot, 2]
                e, u, w = transform(work, slot, blocks, block, block + width, block + 2 * width, width, damping)
                if x != 0 or z != 0 or u != 0 or w != 0:
                    # H = [[e, ju], [−jw, e]] times [[c, x], [z, c]]
                    h_ii, h_ij = complex(e * c, u * z), complex(e * x, u * c)
                    h_ji, h_jj = complex(e * z, -w * c), complex(e * c, -w * x)
                    mix_complex(T, layout, i, wave - i, h_ii, h_ij, h_ji, h_jj)
    return energy(T, layout) / before
