"""The inverse of a small real matrix, which LAPACK's overhead would make slower than a sweep."""

import numpy as np

from jdcore.arrays import Array
from jdcore.kernels import kernel
from jdcore.kernels.lanes import LANES, load, store


@kernel
def real_inverse(V: Array) -> Array:
    """Gauss–Jordan elimination with partial pivoting, on rows padded to whole lanes. A singular V gives NaN."""
    n = len(V)
    width = -(-n // LANES) * LANES
    work = np.zeros((n, width))
    order = np.arange(n)
    for i in range(n):
        for m in range(n):
            work[i, m] = V[i, m]
    for step in range(n):
        best = step
        for i in range(step + 1, n):
            if abs(work[order[i], step]) > abs(work[order[best], step]):
                best = i
        pivot = order[best]
        order[best], order[step] = order[step], pivot
        factor = 1 / work[pivot, step]
        for i in range(n):
            multiple = work[i, step] * factor
            if i != pivot and multiple != 0:
                for lane in range(0, width, LANES):
                    at = i * width + lane
                    store(work, at, load(work, at) - multiple * load(work, pivot * width + lane))
                work[i, step] = -multiple
        for lane in range(pivot * width, (pivot + 1) * width, LANES):
            store(work, lane, factor * load(work, lane))
        work[pivot, step] = factor
    A = np.empty((n, n))
    for i in range(n):
        for m in range(n):
            A[i, order[m]] = work[order[i], m]
    return A
