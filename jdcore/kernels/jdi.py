"""JDi's compiled sweep: CJDi's real step alone, for real symmetric sets."""

from collections.abc import Callable

import numpy as np

from jdcore.arrays import Array
from jdcore.kernels import kernel
from jdcore.kernels.order import BAND, rows, waves
from jdcore.kernels.packed import Layout, energy, mix_real
from jdcore.kernels.pencil import WORK, gather, solve_all, transform
from jdcore.kernels.tiles import tiled_sweep

TILED_FROM = 150_000
"""From this K·N², the set no longer fits a core's cache, and tiles pay for their bookkeeping."""


def fastest_real_sweep(parts: Array) -> Callable[..., float]:
    return tiled_sweep if parts.size >= TILED_FROM else real_sweep


@kernel
def real_sweep(
    T: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool, damping: float
) -> float:
    """One sweep in place. Returns the factor by which the set's energy grew."""
    layout = Layout(where, count, width, row_width, is_complex)
    n = where.shape[1]
    work = np.zeros(WORK)
    before = energy(T, layout)
    for band in range(0, n - 1, BAND):
        for wave in range(*waves(band, n)):
            low, high = rows(band, wave, n)
            for i in range(low, high):
                j = wave - i
                gather(work, i - low, T, where[i, i], where[j, j], where[i, j], width)
            solve_all(work)
            for i in range(low, high):
                j = wave - i
                c, x, z = transform(work, i - low, T, where[i, i], where[j, j], where[i, j], width, damping)
                if x != 0 or z != 0:
                    mix_real(T, layout, n, i, j, c, x, z, c)
    return energy(T, layout) / before
