"""The modified JDi for real symmetric sets: one shear and Givens rotation for each pair of rows."""

from collections.abc import Iterator

from jdcore.algorithms.safeguard import guarded_sweeps
from jdcore.algorithms.task import Task
from jdcore.arrays import Array
from jdcore.kernels import kernel
from jdcore.kernels.packed import Layout, energy, mix_real
from jdcore.kernels.pencil import best_transform


def sweeps(task: Task) -> Iterator[Array]:
    return guarded_sweeps(sweep, task.started_parts(), task.start(), task.notes)


@kernel
def sweep(T: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool, damping: float) -> float:
    layout, n = Layout(where, count, width, row_width, is_complex), where.shape[1]
    before = energy(T, layout)
    for i in range(n - 1):
        for j in range(i + 1, n):
            c, x, z = best_transform(T, where[i, i], where[j, j], where[i, j], width, damping)
            if x != 0 or z != 0:
                mix_real(T, layout, i, j, c, x, z, c)
    return energy(T, layout) / before
