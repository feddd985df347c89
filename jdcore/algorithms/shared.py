"""Steps that two or more of the whole-matrix methods have in common."""

from collections.abc import Iterator

import numpy as np
from scipy.linalg import lapack

from jdcore.arrays import Array, adjoint


def residual_mixing(moved: Array) -> Array:
    """The E, zero on its diagonal, for which T_l ≈ (I + E) diag(T_l) (I + E)^H to first order."""
    d = moved.diagonal(axis1=1, axis2=2).real
    z = d.T @ d
    y = np.einsum("lij,lj->ij", moved, d)
    own = z.diagonal()[:, None]
    products = own * own.T
    determinant = products - z * z
    distinct = determinant > 1e-14 * products
    E = np.where(distinct, (own * y - z * adjoint(y)) / determinant, y / (own + own.T))
    np.fill_diagonal(E, 0)
    return E


def row_costs(parts: Array, V: Array) -> Iterator[tuple[int, Array]]:
    """Yield i and Q_i, the off-diagonal cost of row i as a quadratic form; the caller then sets V[i]."""
    count, n, _ = parts.shape
    stacked = parts.reshape(-1, n)
    images = (stacked @ adjoint(V)).reshape(count, n, n).transpose(2, 0, 1).copy()
    flat = images.reshape(-1, n)
    Q = flat.T @ flat.conj()
    for i in range(n):
        Q -= images[i].T.dot(images[i].conj())
        yield i, Q
        image = stacked.dot(V[i].conj()).reshape(count, n)
        Q += image.T.dot(image.conj())


def eigenpair(matrix: Array, rank: int) -> tuple[float, Array]:
    """One eigenvalue of a Hermitian matrix, counted from 1 at the smallest, and its unit eigenvector."""
    solver = lapack.zheevx if matrix.dtype.kind == "c" else lapack.dsyevx
    values, vectors, found, _, failed = solver(matrix, range="I", il=rank, iu=rank, lower=1)
    if failed or not found:
        raise np.linalg.LinAlgError("the update divided by zero or overflowed")
    return values[0], vectors[:, 0]


def solve(matrix: Array, right: Array) -> Array:
    """`np.linalg.solve` with a fifth of its overhead, and an error that a user can read."""
    solver = lapack.zgesv if "c" in (matrix.dtype.kind, right.dtype.kind) else lapack.dgesv
    _, _, solution, singular = solver(matrix, right)
    if singular:
        raise np.linalg.LinAlgError("its equations became singular (two sources merged, or one vanished)")
    return solution
