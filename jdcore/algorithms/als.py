"""ALS: fit A D_k B^H by least squares in the D_k, then A, then B.

T. Trainini and E. Moreau, "A least squares algorithm for global joint decomposition of complex matrix sets",
Proceedings of IEEE CAMSAP, San Juan, 2011.
"""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms.task import Task
from jdcore.arrays import Array, adjoint
from jdcore.numerics.lapack import solve


def sweeps(task: Task) -> Iterator[Array]:
    matrices = task.data.matrices
    identity = np.eye(task.data.n)
    adjoints = adjoint(matrices).copy()
    A = B = solve(task.start(), identity)
    while True:
        yield solve(A, identity)
        images = matrices @ B
        gram = adjoint(B) @ B
        diagonals = solve(adjoint(A) @ A * gram.conj(), np.vecdot(A.T, images.mT).T).T
        A = _best_factor(images, gram, diagonals)
        B = _best_factor(adjoints @ A, adjoint(A) @ A, diagonals.conj())


def _best_factor(images: Array, gram: Array, diagonals: Array) -> Array:
    """The X that best fits M_k ≈ X D_k Y^H, given the M_k Y and Y^H Y."""
    normal = gram * (diagonals.T @ diagonals.conj())
    return solve(normal.T, np.einsum("kij,kj->ji", images, diagonals.conj())).T
