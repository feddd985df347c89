"""The common scaling of V, and the one rule by which every method stops."""

import math

import numpy as np
from scipy.linalg import lapack

from jdcore.arrays import Array
from jdcore.kernels import kernel, power

SINGULAR_CONDITION = 1e12
# Up to these sizes a plain elimination beats LAPACK, whose overhead would cost more than a small sweep.
_PLAIN_UP_TO = {"f": 100, "c": 24}


def normalized(V: Array) -> tuple[Array, Array]:
    """V and its inverse, scaled so that the columns of the inverse have unit norm.

    Raises LinAlgError when V is singular or not finite.
    """
    scaled, kind = V.copy(), V.dtype.kind
    if plain := len(V) <= _PLAIN_UP_TO[kind]:
        A = V.copy()
    else:
        factorize, invert = (lapack.zgetrf, lapack.zgetri) if kind == "c" else (lapack.dgetrf, lapack.dgetri)
        A, singular = invert(*factorize(V)[:2], overwrite_lu=True)
        A = np.multiply(A, np.nan if singular else 1, order="C")
    if not _rescale(scaled, A, plain) < SINGULAR_CONDITION:  # NaN fails the comparison too
        if np.isfinite(V).all():
            raise np.linalg.LinAlgError("V became singular (its rows no longer pick out different sources)")
        raise np.linalg.LinAlgError("the update divided by zero or overflowed")
    return scaled, A


@kernel
def _rescale(V: Array, A: Array, invert: bool) -> float:
    """Scale V and its inverse A in place, after inverting A if asked. Returns ‖V‖·‖A‖, a bound on cond(V)."""
    n = len(V)
    if invert:
        _invert(A)
    squares = 0.0
    for i in range(n):
        norm = 0.0
        for m in range(n):
            norm += power(A[m, i])
        norm = math.sqrt(norm)
        for m in range(n):
            A[m, i] *= 1 / norm
            V[i, m] *= norm
            squares += power(V[i, m])
    return math.sqrt(squares * n)


@kernel
def _invert(A: Array) -> None:
    """Gauss–Jordan elimination in place, with partial pivoting. A singular matrix ends as NaN."""
    n = len(A)
    pivots, row = np.empty(n, np.intp), np.empty(n, A.dtype)
    for step in range(n):
        best = step
        for i in range(step + 1, n):
            if power(A[i, step]) > power(A[best, step]):
                best = i
        pivots[step] = best
        factor = A[best, step].conjugate() * (1 / power(A[best, step]))
        A[best, step] = 1
        for m in range(n):
            row[m] = A[best, m] * factor
            A[best, m] = A[step, m]
        for i in range(n):
            multiple = A[i, step]
            if multiple != 0:
                for m in range(n):
                    A[i, m] -= multiple * row[m]
                A[i, step] = -multiple * factor
        for m in range(n):
            A[step, m] = row[m]
    for step in range(n - 1, -1, -1):
        for i in range(n):
            A[i, step], A[i, pivots[step]] = A[i, pivots[step]], A[i, step]


@kernel
def settled(V: Array, previous_inverse: Array, tol: float) -> bool:
    """Whether V_new V_old^-1 is within `tol` of a scaled permutation."""
    n = len(V)
    step = np.empty(n, V.dtype)
    for i in range(n):  # row by row, since a run that is still moving nearly always shows it in the first
        for j in range(n):
            step[j] = 0
        for m in range(n):
            for j in range(n):
                step[j] += V[i, m] * previous_inverse[m, j]
        largest = second = 0.0
        for j in range(n):
            size = power(step[j])
            largest, second = max(largest, size), max(second, min(largest, size))
        # For an invertible V, one large entry in each row makes a permutation.
        if second > tol * tol * largest:
            return False
    return True
