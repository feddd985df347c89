"""LUCJD (Wang, Gong and Lin): add the best multiple of one row to another, upper triangle then lower."""

from collections.abc import Iterator

from jdcore.algorithms.task import Task
from jdcore.arrays import Array
from jdcore.kernels import inlined, kernel
from jdcore.kernels.lanes import LANES, load, total, zeros
from jdcore.kernels.packed import Layout, mix, packed_sweeps


def sweeps(task: Task) -> Iterator[Array]:
    return packed_sweeps(sweep, task.started_parts(), task.start())


@kernel
def sweep(T: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool) -> None:
    layout, n = Layout(where, count, width, row_width, is_complex), where.shape[1]
    for upper in (True, False):
        for i in range(n):
            for j in range(i + 1 if upper else 0, n if upper else i):
                a = _best_multiple(T, layout, i, j)
                mix(T, layout, min(i, j), max(i, j), 1 + 0j, a if upper else 0j, 0j if upper else a, 1 + 0j)


@inlined
def _best_multiple(T: Array, layout: Layout, i: int, j: int) -> complex:
    where, width = layout.where, layout.width
    re = im = power = zeros()
    for m in range(where.shape[1]):
        if m == i:
            continue
        for lane in range(0, width, LANES):
            xr, yr = load(T, where[i, m] + lane), load(T, where[j, m] + lane)
            re, power = re + xr * yr, power + yr * yr
            if layout.complex:
                xi = (1.0 if m > i else -1.0) * load(T, where[i, m] + width + lane)
                yi = (1.0 if m > j else -1.0) * load(T, where[j, m] + width + lane)
                re, im, power = re + xi * yi, im + xi * yr - xr * yi, power + yi * yi
    norm = total(power)
    return complex(-total(re) / norm, -total(im) / norm) if norm > 0 else 0j
