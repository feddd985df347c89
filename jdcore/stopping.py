"""The common scaling of V, and the one rule by which every method stops."""

import numpy as np
from scipy.linalg import lapack

from jdcore.arrays import Array

SINGULAR_CONDITION = 1e12


def normalized(V: Array) -> tuple[Array, Array]:
    """V and its inverse, scaled so that the columns of the inverse have unit norm.

    Raises LinAlgError when V is singular or not finite.
    """
    if V.dtype.kind == "c":
        A, singular = lapack.zgetri(*lapack.zgetrf(V)[:2], overwrite_lu=True)
    else:
        A, singular = lapack.dgetri(*lapack.dgetrf(V)[:2], overwrite_lu=True)
    norms = np.sqrt(np.vecdot(A.T, A.T).real)
    scaled = V * norms[:, None]
    # ‖V‖·‖A‖ bounds the condition number; NaN fails the comparison too.
    if singular or not np.vdot(scaled, scaled).real * len(V) < SINGULAR_CONDITION**2:
        if np.isfinite(V).all():
            raise np.linalg.LinAlgError("V became singular (its rows no longer pick out different sources)")
        raise np.linalg.LinAlgError("the update divided by zero or overflowed")
    return scaled, A / norms


def settled(V: Array, previous_inverse: Array, tol: float) -> bool:
    """Whether V_new V_old^-1 is within `tol` of a scaled permutation."""
    step = np.abs(V @ previous_inverse)
    # For an invertible V, one large entry in each row makes a permutation.
    return np.count_nonzero(step > tol * step.max(axis=1, keepdims=True)) <= len(V)
