"""A positive-definite combination of a set's Hermitian parts, or the proof that it has none."""

import numpy as np

from jdcore.arrays import Array, adjoint, congruence
from jdcore.numerics.checked_set import CheckedSet

_ROUNDING = 1e-9
_MOST_STEPS = 200


def definite_combination(data: CheckedSet) -> Array:
    """The mean of the parts if that is positive definite, or else the combination that is most safely so.

    Raises LinAlgError, with the reason, if there is none.
    """
    roots = None if data.weights is None else np.sqrt(data.weights[data.origins])  # the parts hold the other root
    mean = np.average(data.parts, axis=0, weights=roots)
    if _is_definite(mean):
        return mean
    units = data.parts / np.abs(data.matrices).max(axis=(1, 2))[data.origins, None, None]
    units /= np.sqrt(np.bincount(data.origins, np.linalg.norm(units, axis=(1, 2)) ** 2))[data.origins, None, None]
    return np.tensordot(_centred(_search(units), units), units, 1)


def whitened(V: Array, C: Array) -> Array:
    """The matrix nearest to V that makes C the identity. The scale of V's rows does not matter."""
    V = V / np.sqrt(congruence(V, C).diagonal().real)[:, None]
    values, vectors = np.linalg.eigh(congruence(V, C))
    return vectors / np.sqrt(values) @ adjoint(vectors) @ V


def _is_definite(matrix: Array) -> bool:
    """Beyond rounding, whatever the units of the channels."""
    powers = matrix.diagonal().real
    return bool(powers.min() > 0 and np.linalg.eigvalsh(matrix / np.sqrt(powers) / np.sqrt(powers)[:, None])[0] > 1e-14)


def _search(parts: Array) -> Array:
    """The weights of some positive-definite combination, by Newton's method on log det(I + a combination).

    P, the combination nearest to I, leaves a rest I − P that is orthogonal to every combination. No positive-definite
    matrix is orthogonal to a semidefinite one, so such a rest proves that none exists. If neither P nor the rest
    decides, a congruence makes I + αP the identity, which changes no matrix's definiteness.
    """
    identity = np.eye(parts.shape[1], dtype=parts.dtype)
    spanning, sizes, _ = np.linalg.svd(_flat(parts), full_matrices=False)
    spanning = spanning[:, sizes > 1e-12 * sizes[0]]  # or the congruences would magnify rounding into a direction
    moved = np.tensordot(spanning.T, parts, 1)
    for _ in range(_MOST_STEPS):
        weights = np.linalg.lstsq(_flat(moved).T, _flat(identity[None])[0])[0]
        values, vectors = np.linalg.eigh(np.tensordot(weights, moved, 1))
        if values[0] > _ROUNDING:
            if _is_definite(np.tensordot(spanning @ weights, parts, 1)):
                return spanning @ weights
            break
        if values[-1] < 1 + _ROUNDING:
            raise np.linalg.LinAlgError("no combination of the matrices is positive definite, so none can be whitened")
        moved = congruence(adjoint(vectors / np.sqrt(1 + values / (1 - values[0]))), moved)
    raise np.linalg.LinAlgError("it found no combination of the matrices that is positive definite beyond rounding")


def _centred(weights: Array, parts: Array) -> Array:
    """Climb log det C − ‖weights‖²/2, since a C that is barely definite would magnify the noise."""
    n = parts.shape[1]
    for _ in range(_MOST_STEPS):
        weights = weights * np.sqrt(n) / np.linalg.norm(weights)
        moved = congruence(whitened(np.eye(n), np.tensordot(weights, parts, 1)), parts)
        slope = np.trace(moved, axis1=1, axis2=2).real - weights
        step = np.linalg.lstsq(_flat(moved) @ _flat(moved).T + np.eye(len(parts)), slope)[0]
        length = np.sqrt(abs(step @ slope))
        weights = weights + step / (1 + length)  # so short a step keeps C positive definite
        if not length > 1e-6:
            break
    return weights


def _flat(matrices: Array) -> Array:
    """Each matrix as one row of real numbers."""
    return np.ascontiguousarray(matrices).reshape(len(matrices), -1).view(float)
