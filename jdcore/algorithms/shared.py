"""Steps that two or more of the methods have in common."""

from collections.abc import Iterator

import numpy as np

from jdcore.arrays import Array, adjoint


def on_pair(block: Array, i: int, j: int, n: int) -> Array:
    """The N×N identity with a 2×2 block on rows and columns i and j."""
    H = np.eye(n, dtype=block.dtype)
    H[np.ix_([i, j], [i, j])] = block
    return H


def residual_mixing(moved: Array) -> Array:
    """The E, zero on its diagonal, for which T_l ≈ (I + E) diag(T_l) (I + E)^H to first order."""
    d = moved.diagonal(axis1=1, axis2=2).real.copy()  # in a row in memory, which makes the sums below fast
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
