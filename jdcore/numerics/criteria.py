"""The paper's six joint diagonalization criteria, evaluated at a given V."""

import numpy as np

from jdcore.arrays import Array, adjoint, congruence
from jdcore.numerics.checked_set import CheckedSet
from jdcore.numerics.metrics import off_diagonal_energy

CRITERIA = ("DLS", "ILS", "ILS + log det", "LS", "LL", "ILS2")


def criteria(V: Array, matrices: Array) -> dict[str, float]:
    """The six criteria at V, by name.

    Parameters
    ----------
    V : ndarray, shape (N, N)
    matrices : ndarray, shape (K, N, N)

    Returns
    -------
    dict
        DLS takes A = V^-1, unit weights and the best D_k. The log det penalty has β = 1. LS takes the
        identity as residual mixing matrix, as at any fixed point of UWEDGE, so it equals ILS. LL is NaN
        unless every matrix is positive definite.
    """
    A = np.linalg.inv(V)
    moved = congruence(V, matrices)
    diagonals = moved.diagonal(axis1=1, axis2=2)
    gram = np.abs(adjoint(A) @ A) ** 2
    best = np.linalg.lstsq(gram, congruence(adjoint(A), matrices).diagonal(axis1=1, axis2=2).T)[0].T

    def misfit(diagonals: Array) -> float:
        return float((np.abs(matrices - (A * diagonals[:, None]) @ adjoint(A)) ** 2).sum())

    indirect = off_diagonal_energy(moved)
    likelihood = np.nan
    if CheckedSet.of(matrices).definite and (diagonals.real > 0).all():
        roots = np.sqrt(diagonals.real)
        likelihood = abs(float(np.linalg.slogdet(moved / roots[:, None] / roots[:, :, None]).logabsdet.sum()))
    return {
        "DLS": misfit(best),
        "ILS": indirect,
        "ILS + log det": indirect - float(np.linalg.slogdet(V).logabsdet),
        "LS": indirect,
        "LL": likelihood,
        "ILS2": misfit(diagonals),
    }
