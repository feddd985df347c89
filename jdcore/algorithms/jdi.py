"""The modified JDi for real symmetric sets: one shear and Givens rotation for each pair of rows."""

from collections.abc import Iterator

from jdcore.algorithms.task import Task
from jdcore.arrays import Array
from jdcore.kernels import kernel
from jdcore.kernels.packed import Layout, mix_real, packed_sweeps
from jdcore.kernels.pencil import best_transform


def sweeps(task: Task) -> Iterator[Array]:
    return packed_sweeps(sweep, task.started_parts(), task.start())


@kernel
def sweep(T: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool) -> None:
    layout, n = Layout(where, count, width, row_width, is_complex), where.shape[1]
    for i in range(n - 1):
        for j in range(i + 1, n):
            c, x, z = best_transform(T, where[i, i], where[j, j], where[i, j], width)
            if x != 0 or z != 0:
                mix_real(T, layout, i, j, c, x, z, c)
