"""What a V leaves off the diagonals of a set, and why, where a cheap test can tell."""

from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array, adjoint, congruence
from jdcore.numerics.checked_set import CheckedSet
from jdcore.numerics.direct_fit import Fit
from jdcore.numerics.metrics import modulus_of_uniqueness
from jdcore.wording import listed, percent, short

NEGLIGIBLE = 1e-4
"""A share of the energy that is never remarked on."""
MUCH = 0.1
"""This share is much if the best A D_k A^H miss as much of the matrices themselves.

V amplifies the noise in the directions that A weakens, so ordinary noisy sets can leave it too, but they fit well.
"""
FAR_TOO_MUCH = 0.45
"""This share is much, however well they fit."""
EQUAL_WEIGHTS = 'Pass weights="equal"'
"""The cure for matrices far apart in size, which a command or a page words in its own way."""
_AT_ONCE = 20_000


class Leftover(NamedTuple):
    shares: Array
    """(K,): the share of each matrix's energy that is off its diagonal."""
    warning: str


def measure_leftover(V: Array, data: CheckedSet, failed: bool) -> Leftover:
    """Of a V that has `failed`, only the causes that lie in the set are worth telling."""
    with np.errstate(all="ignore"):
        shares, sizes, diagonals = _off_diagonal(V, data.matrices)
        total = _overall(shares, sizes)
        warning = ""
        if total > NEGLIGIBLE:
            much = total > FAR_TOO_MUCH or (total > MUCH and _overall(*_misfits(V, data)) > MUCH)
            cause = "" if data.hermitian else _other_structure(data.matrices, total, much)
            if much and not cause and not failed:
                cause = "Either no V makes these matrices diagonal, or this run has not found it."
            if cause:
                warning = f"The set is not diagonal: {percent(total)} of its energy is left off the diagonal. {cause}"
        if not warning and not failed and data.unweighted is None:
            warning = _outweighed(shares, sizes, diagonals) or _misfitting(V, data, shares, sizes)
        if data.unweighted is not None:
            shares = _off_diagonal(V, data.unweighted)[0]
    return Leftover(shares, warning)


def _off_diagonal(V: Array, matrices: Array) -> tuple[Array, Array, Array]:
    """For each V M_k V^H: its share off the diagonal, its norm, and its diagonal over its largest entry."""
    if matrices.size > _AT_ONCE and len(matrices) > 1:  # halves, until the work arrays stay in the cache
        first, second = (_off_diagonal(V, half) for half in np.array_split(matrices, 2))
        shares, sizes, diagonals = map(np.concatenate, zip(first, second, strict=True))
        return shares, sizes, diagonals
    moved = congruence(V, matrices).reshape(len(matrices), -1)
    peaks = np.abs(moved).max(axis=1, keepdims=True)
    moved *= 1 / np.maximum(peaks, 1e-300)  # so that the squares of a tiny matrix do not underflow
    diagonals = moved[:, :: len(V) + 1].copy()
    moved[:, :: len(V) + 1] = 0
    off = np.vecdot(moved, moved).real
    energy = off + np.vecdot(diagonals, diagonals).real
    return off / np.where(energy > 0, energy, 1), peaks[:, 0] * np.sqrt(energy), diagonals


def _overall(shares: Array, sizes: Array) -> float:
    energies = sizes**2
    return float(shares @ energies / energies.sum()) if sizes.any() else 0.0


def _misfits(V: Array, data: CheckedSet) -> tuple[Array, Array]:
    """For each matrix: the share of it that the best A D_k A^H misses, with A = V^-1, and its norm."""
    sizes = np.linalg.norm(data.matrices, axis=(1, 2))
    try:
        residuals = Fit(data.parts, np.linalg.inv(V)).residuals
    except np.linalg.LinAlgError:
        residuals = data.parts
    missed = np.bincount(data.origins, np.linalg.norm(residuals, axis=(1, 2)) ** 2, len(sizes))
    return missed / np.maximum(sizes**2, 1e-300), sizes


def _other_structure(matrices: Array, total: float, much: bool) -> str:
    """The cause, if a set that is not Hermitian is of a form other than A D_k A^H."""
    if _energy(matrices - matrices.mT) < 0.1 * _energy(matrices.imag) and (
        much or _left_by_transposes(matrices) < total / 100
    ):
        return (
            "Its matrices are complex symmetric, as A D A^T is, and these methods undo only A D A^H. "
            "For A D A^T, the columns of A are the eigenvectors of M_1 M_2^-1."
        )
    if much if len(matrices) == 1 else _share_eigenvectors(matrices, 0.03 if much else 1e-3):
        return (
            "Its matrices share their eigenvectors, as P D P^-1 do, and these methods undo only A D A^H. "
            "For P, take np.linalg.eig of a random combination of them."
        )
    return ""


def _combination(matrices: Array, seed: int) -> Array:
    return np.tensordot(np.random.default_rng(seed).standard_normal(len(matrices)), matrices, 1)


def _left_by_transposes(matrices: Array) -> float:
    """The share that the direct solution for the form A D_k A^T leaves."""
    try:
        X = np.linalg.eig(np.linalg.solve(_combination(matrices, 0), _combination(matrices, 1))).eigenvectors
    except np.linalg.LinAlgError:
        return 1.0
    return _overall(*_off_diagonal(np.eye(len(X)), X.T @ matrices @ X)[:2])


def _share_eigenvectors(matrices: Array, tolerance: float) -> bool:
    """Whether the matrices commute with one of them, S, far better than with its adjoint.

    Those that commute with both have orthogonal eigenvectors, so they are A D_k A^H too. Noise spoils both alike.
    """
    norms = np.linalg.norm(matrices, axis=(1, 2), keepdims=True)
    units = matrices / np.where(norms > 0, norms, 1)
    S = _combination(units, 0)
    others = units - S * (units.reshape(len(units), -1) @ S.conj().ravel() / _energy(S))[:, None, None]
    probes = np.random.default_rng(0).standard_normal((len(S), 4))  # whole products would cost as much as a sweep
    images = others @ probes
    with_itself, with_adjoint = (_energy(X @ images - others @ (X @ probes)) for X in (S, adjoint(S)))
    return with_itself < tolerance * with_adjoint


def _outweighed(shares: Array, sizes: Array, diagonals: Array) -> str:
    """The warning, if matrices were left as they are because the cost does not feel them."""
    ratios = sizes / sizes.max()
    small = ratios < 1e-2
    if not (shares[small] > NEGLIGIBLE).any():
        return ""
    neglected = (ratios < 1e-5) & (shares > NEGLIGIBLE)
    # A matrix of mere noise, such as the covariance at a long lag, is small too, and rightly left. So unless
    # the gap is vast, the large matrices must be too few to settle V.
    if modulus_of_uniqueness(diagonals[~small]) > 1 - 1e-6:
        neglected |= small & (shares > MUCH / 2)
    neglected &= shares > 100 * shares[~small].max()
    if not neglected.any():
        return ""
    return (
        f"{_left_in(neglected, shares)} The largest matrix is {short(1 / ratios[neglected].max())} times as large, "
        f"and outweighs the smaller ones. {EQUAL_WEIGHTS} to make all count alike."
    )


def _misfitting(V: Array, data: CheckedSet, shares: Array, sizes: Array) -> str:
    """The warning, if a set that is nearly diagonal as a whole hides large matrices that are far from it."""
    suspects = (shares > FAR_TOO_MUCH) & (sizes > 0.3 * sizes.max())
    if not suspects.any():
        return ""
    misfits, given_sizes = _misfits(V, data)
    suspects &= (misfits > FAR_TOO_MUCH) & (given_sizes > 0.3 * given_sizes.max())
    if not suspects.any():
        return ""
    return f"{_left_in(suspects, shares)} A weight of 0 leaves out a matrix that does not belong with the rest."


def _left_in(chosen: Array, shares: Array) -> str:
    numbers = [str(k + 1) for k in np.flatnonzero(chosen)]
    most = percent(shares[chosen].max())
    if len(numbers) == 1:
        return f"Matrix {numbers[0]} of {len(shares)} is not diagonal: {most} of its energy is off the diagonal."
    names = f"Matrices {listed(numbers)}" if len(numbers) < 6 else f"{len(numbers)} matrices"
    return f"{names} are not diagonal: up to {most} of their energy is off the diagonal."


def _energy(array: Array) -> float:
    return float(np.vdot(array, array).real)
