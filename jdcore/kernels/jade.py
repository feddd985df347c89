"""JADE's compiled sweep. `jdcore.algorithms.jade` states the rule that it follows."""

import numpy as np

from jdcore.arrays import Array
from jdcore.kernels import kernel
from jdcore.kernels.givens import best_rotation
from jdcore.kernels.packed import Layout, mix


@kernel
def jade_sweep(T: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool) -> None:
    layout = Layout(where, count, width, row_width, is_complex)
    n = where.shape[1]
    blocks = np.empty((count, 2, 2), dtype=np.complex128)
    for i in range(n - 1):
        for j in range(i + 1, n):
            for k in range(count):
                off = complex(T[where[i, j] + k], T[where[i, j] + width + k] if is_complex else 0.0)
                blocks[k, 0, 0], blocks[k, 0, 1] = T[where[i, i] + k], off
                blocks[k, 1, 0], blocks[k, 1, 1] = off.conjugate(), T[where[j, j] + k]
            c, s = best_rotation(blocks, not is_complex)
            mix(T, layout, i, j, c, s.conjugate(), -s, c)
