"""LUCJD's compiled sweep. `jdcore.algorithms.lucjd` states the rule that it follows."""

from jdcore.arrays import Array
from jdcore.kernels import inlined, kernel
from jdcore.kernels.lanes import LANES, load, total, zeros
from jdcore.kernels.packed import Layout, mix


@kernel
def lucjd_sweep(T: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool) -> None:
    layout = Layout(where, count, width, row_width, is_complex)
    n = where.shape[1]
    for upper in (True, False):
        for i in range(n):
            first, last = (i + 1, n) if upper else (0, i)
            for j in range(first, last):
                a = _best_multiple(T, layout, i, j)
                above, below = (a, 0j) if upper else (0j, a)
                mix(T, layout, min(i, j), max(i, j), 1 + 0j, above, below, 1 + 0j)


@inlined
def _best_multiple(T: Array, layout: Layout, i: int, j: int) -> complex:
    where, width = layout.where, layout.width
    re = im = power = zeros()
    for m in range(where.shape[1]):
        if m == i:
            continue
        for lane in range(0, width, LANES):
            xr, yr = load(T, where[i, m] + lane), load(T, where[j, m] + lane)
            re = re + xr * yr
            power = power + yr * yr
            if layout.complex:
                xi = (1.0 if m > i else -1.0) * load(T, where[i, m] + width + lane)
                yi = (1.0 if m > j else -1.0) * load(T, where[j, m] + width + lane)
                re = re + xi * yi
                im = im + xi * yr - xr * yi
                power = power + yi * yi
    norm = total(power)
    return complex(-total(re) / norm, -total(im) / norm) if norm > 0 else 0j
