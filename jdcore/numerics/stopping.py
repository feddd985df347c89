"""The common scaling of V, and the one rule by which every method stops."""

import math

import numpy as np
from scipy.linalg import lapack

from jdcore.arrays import Array
from jdcore.kernels import kernel, power
from jdcore.kernels.inverse import real_inverse

SINGULAR_CONDITION = 1e12
_PLAIN_UP_TO = 128  # for a real V, a plain elimination beats LAPACK up to this size


def normalized(V: Array) -> tuple[Array, Array]:
    """V and its inverse, scaled so that the columns of the inverse have unit norm.

    Raises LinAlgError when V is singular or not finite.
    """
    scaled = V.copy()
    if V.dtype.kind == "f" and len(V) <= _PLAIN_UP_TO:
        A = real_inverse(scaled)
    else:
        factorize, invert = (lapack.zgetrf, lapack.zgetri) if V.dtype.kind == "c" else (lapack.dgetrf, lapack.dgetri)
        factors, pivots, _ = factorize(scaled.T)
        transposed, singular = invert(factors, pivots, overwrite_lu=True)
        A = transposed.T * np.nan if singular else transposed.T
    if not _rescale(scaled, A) < SINGULAR_CONDITION:  # NaN fails the comparison too
        if np.isfinite(V).all():
            raise np.linalg.LinAlgError("V became singular (its rows no longer pick out different sources)")
        raise np.linalg.LinAlgError("the update divided by zero or overflowed")
    return scaled, A


@kernel
def _rescale(V: Array, A: Array) -> float:
    """Scale V and its inverse A in place. Returns ‖V‖·‖A‖, a bound on the condition number."""
    n = len(V)
    norms, squares = np.zeros(n), np.zeros(n)
    for m in range(n):
        for i in range(n):
            norms[i] += power(A[m, i])
    for i in range(n):
        norm = math.sqrt(norms[i])
        norms[i] = 1 / norm
        for m in range(n):
            V[i, m] *= norm
            squares[m] += power(V[i, m])
    bound = 0.0
    for m in range(n):
        bound += n * squares[m]
        for i in range(n):
            A[m, i] *= norms[i]
    return math.sqrt(bound)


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
