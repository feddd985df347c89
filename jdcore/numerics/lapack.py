"""LAPACK called directly, since NumPy's wrappers cost more than a small matrix does."""

import numpy as np
from scipy.linalg import lapack

from jdcore.arrays import Array


def eigenpair(matrix: Array, rank: int) -> tuple[float, Array]:
    """One eigenvalue of a Hermitian matrix, counted from 1 at the smallest, and its unit eigenvector."""
    solver = lapack.zheevx if matrix.dtype.kind == "c" else lapack.dsyevx
    values, vectors, found, _, failed = solver(matrix, range="I", il=rank, iu=rank, lower=1)
    if failed or not found:
        raise np.linalg.LinAlgError("the update divided by zero or overflowed")
    return values[0], vectors[:, 0]


def definite_eigenvectors(B: Array, S: Array) -> Array | None:
    """The solutions of B x = λ S x as columns, for Hermitian B and S. None unless S is positive definite."""
    solver = lapack.zhegvd if S.dtype.kind == "c" else lapack.dsygvd
    _, vectors, failed = solver(B, S)
    return None if failed else vectors


def solve(matrix: Array, right: Array) -> Array:
    """`np.linalg.solve` with a fifth of its overhead, and an error that a user can read."""
    solver = lapack.zgesv if "c" in (matrix.dtype.kind, right.dtype.kind) else lapack.dgesv
    _, _, solution, singular = solver(matrix, right)
    if singular:
        raise np.linalg.LinAlgError("its equations became singular (two sources merged, or one vanished)")
    return solution
