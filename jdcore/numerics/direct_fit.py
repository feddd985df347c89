"""The weighted direct least-squares fit Σ_l w_l ‖T_l − A D_l A^H‖², with the diagonals eliminated.

The refinement in `cjdi-ls` and the Cramér–Rao bound share its Gauss–Newton operator. That operator needs
only N×N products, whatever K is, so the Jacobian is never formed.
"""

from functools import cached_property

import numpy as np

from jdcore.arrays import Array, adjoint
from jdcore.numerics.lapack import solve


class Curvature:
    """Half the Gauss–Newton Hessian at A, for the real diagonals (L, N) already multiplied by √w_l."""

    def __init__(self, A: Array, diagonals: Array) -> None:
        self.A = A
        self.adjoint = adjoint(A)
        self.gram = self.adjoint @ A
        self.overlaps = diagonals.T @ diagonals
        self.alternating = self.gram * self.overlaps
        """The normal matrix of the ALS step in A, which ignores that A appears twice."""

    @cached_property
    def _diagonal_fit(self) -> Array:
        return solve(np.abs(self.gram) ** 2, np.eye(len(self.gram)))

    def __call__(self, change: Array) -> Array:
        """The operator applied to a change of A, or to a stack of them."""
        inner = self.adjoint @ change
        absorbed = self._diagonal_fit @ (inner * self.gram.T).real @ self.overlaps
        return 2 * (change @ self.alternating + self.A @ (adjoint(inner) * self.overlaps - 2 * self.gram * absorbed))

    def dense(self, changes: Array) -> Array:
        """The operator as a real matrix, in the basis of a stack of changes."""
        return (changes.reshape(len(changes), -1).conj() @ self(changes).reshape(len(changes), -1).T).real


class Fit:
    """The misfit at A, for parts (L, N, N) already multiplied by √w_l."""

    def __init__(self, parts: Array, A: Array) -> None:
        self.A = A = A / np.linalg.norm(A, axis=0)
        normal = np.abs(adjoint(A) @ A) ** 2
        self.residuals = parts
        self.diagonals = np.zeros(parts.shape[:2])
        for _ in range(2):  # the second pass wins back what the normal equations lose to rounding
            update = solve(normal, np.vecdot(A.T, (self.residuals @ A).mT).real.T).T
            self.residuals = self.residuals - (A * update[:, None]) @ adjoint(A)
            self.diagonals = self.diagonals + update
        self.cost = float(np.vdot(self.residuals, self.residuals).real)

    def descent(self) -> Array:
        """Half the negative gradient in A."""
        return 2 * np.einsum("lij,lj->ij", self.residuals @ self.A, self.diagonals)


def mixing_changes(A: Array) -> Array:
    """The changes A·E for each unit E off the diagonal, row by row: real ones, then imaginary ones."""
    n = len(A)
    units = np.eye(n * n)[~np.eye(n, dtype=bool).ravel()].reshape(-1, n, n)
    return np.concatenate([A @ units, 1j * A @ units]) if A.dtype.kind == "c" else A @ units
