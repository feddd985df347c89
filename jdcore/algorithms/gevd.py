"""GEVD, the direct solution: the generalized eigenvectors of two combinations of the matrices.

H. He and D. Kressner, "A randomized algorithm for simultaneously diagonalizing symmetric matrices by congruence",
arXiv:2402.16557, 2024, with fixed weights in place of random ones. The idea is older: E. Sanchez and
B. R. Kowalski, "Tensorial resolution: a direct trilinear decomposition", Journal of Chemometrics 4(1), 1990.

Every combination of the A D_k A^H has that form too. So for two of them, S and B, the solutions of B x = λ S x are
the rows of A^-1. That is exact without noise. With noise it is poor, as two combinations hold little of the set, but
it is a good start for any other method.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from jdcore.algorithms.task import Task
from jdcore.arrays import Array, adjoint
from jdcore.numerics.lapack import definite_eigenvectors, solve

TIED = 1e-8
"""Eigenvalues this close, as a share of their size, are taken for one."""


def sweeps(task: Task) -> Iterator[Array]:
    yield task.start()
    yield direct_solution(task.data.parts)


def direct_solution(parts: Array) -> Array:
    """V for the Hermitian parts of a set, shape (L, N, N). It is real if they are."""
    count, n, _ = parts.shape
    if count == 1:
        return adjoint(np.linalg.eigh(parts[0]).eigenvectors)
    S, B = (_two_weightings(count) @ parts.reshape(count, -1)).reshape(2, n, n)
    vectors = definite_eigenvectors(B, S)
    return adjoint(_indefinite_eigenvectors(B, S) if vectors is None else vectors)


@lru_cache(maxsize=64)
def _two_weightings(count: int) -> Array:
    """Nearly the plain sum, which is often positive definite, and a contrast.

    Both are irregular, so that no pattern in a set cancels in them, and fixed, so that runs repeat.
    """
    draws = np.random.default_rng(0).standard_normal((count, 2)).T
    return np.array([1 + 0.1 * np.tanh(draws[0]), draws[1] - draws[1].mean()])


def _indefinite_eigenvectors(B: Array, S: Array) -> Array:
    """As columns. A repeated eigenvalue, or a conjugate pair that noise has made, settles only a subspace."""
    values, vectors = np.linalg.eig(solve(S, B))
    order = np.argsort(values.real, kind="stable")
    values, vectors = values[order], vectors[:, order]
    if np.isrealobj(S):  # the real and imaginary parts of a conjugate pair span its plane
        vectors = np.where(values.imag < 0, vectors.imag, vectors.real)
    apart = np.diff(values.real) > TIED * (np.abs(values[1:]) + np.median(np.abs(values)))
    if not apart.all():
        for tied in np.split(np.arange(len(S)), np.flatnonzero(apart) + 1):
            if len(tied) > 1:  # within the subspace, at least S can be made diagonal
                basis = np.linalg.qr(vectors[:, tied]).Q
                vectors[:, tied] = basis @ np.linalg.eigh(adjoint(basis) @ S @ basis).eigenvectors
    return vectors
