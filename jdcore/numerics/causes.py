"""Tests for what keeps a set from being diagonal, each of which gives its cause in words."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array, adjoint, congruence
from jdcore.numerics.checked_set import CheckedSet
from jdcore.numerics.direct_fit import Fit
from jdcore.numerics.estimate import AT_ONCE, NEGLIGIBLE
from jdcore.numerics.metrics import modulus_of_uniqueness
from jdcore.numerics.subspace import split_space
from jdcore.wording import fine_percent, listed, percent, short

MUCH = 0.1
"""This share is much if the best A D_k A^H miss as much of the matrices themselves.

V amplifies the noise in the directions that A weakens, so ordinary noisy sets can leave it too, but they fit well.
"""
ROUNDING = 1e-12
"""A share that rounding may leave."""


class Finding(NamedTuple):
    text: str
    """Sentences that name no argument, flag or control."""
    cure: str = ""
    """A key of `leftover.CURES`, if one helps."""
    matrices: tuple[int, ...] = ()
    """Those that are at fault, counted from 0."""


def off_diagonal_shares(V: Array, matrices: Array) -> tuple[Array, Array, Array]:
    """For each V M_k V^H: its share off the diagonal, its norm, and its diagonal over its largest entry."""
    if matrices.size > AT_ONCE and len(matrices) > 1:  # halves, until the work arrays stay in the cache
        first, second = (off_diagonal_shares(V, half) for half in np.array_split(matrices, 2))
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


def overall(shares: Array, sizes: Array) -> float:
    energies = sizes**2
    return float(shares @ energies / energies.sum()) if sizes.any() else 0.0


def misfit_shares(V: Array, data: CheckedSet) -> tuple[Array, Array]:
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
            "For P, take the eigenvectors of a random combination of them."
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
    return overall(*off_diagonal_shares(np.eye(len(X)), X.T @ matrices @ X)[:2])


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


def not_hermitian(data: CheckedSet, total: float, much: bool) -> list[Finding]:
    """The paper's complex sets are not Hermitian by design, so it is a fault only in a real set or a few places."""
    matrices = data.matrices
    cause = _other_structure(matrices, total, much) if total > NEGLIGIBLE else ""
    findings = [Finding(f"The set is not diagonal. {cause}")] if cause else []
    real = not matrices.imag.any()
    sizes = np.abs(matrices)
    gaps = np.triu(np.abs(matrices - adjoint(matrices)) / np.maximum(sizes.max(axis=(1, 2), keepdims=True), 1e-300))
    unequal = gaps > max(1e-12, 8 * data.precision)
    mirrored = np.triu(sizes + sizes.mT, int(real)).astype(bool) & ~unequal  # a real set's diagonal tells nothing
    is_slip = mirrored.sum() + real > unequal.sum()
    if is_slip or (real and (much or _energy(matrices - matrices.mT) > MUCH / 2 * _energy(matrices))):
        k, i, j = np.unravel_index(gaps.argmax(), gaps.shape)
        places = _places(np.flatnonzero(unequal.any(axis=(1, 2))), data)
        kind, mirror = ("symmetric", "") if real else ("Hermitian", "the conjugate of ")
        fault = "is not real" if i == j else f"differs from {mirror}row {j + 1}, column {i + 1}"
        where = f"in matrix {_places([k], data)[0] + 1}, " if len(places) > 1 else ""
        text = f"{_named(places, data.given)} not {kind}: {where}row {i + 1}, column {j + 1} {fault}."
        if real and not cause:
            text += " Correct that if it is a slip, or average each matrix with its transpose."
        findings.append(Finding(text, matrices=places))
    return findings


def solvability(data: CheckedSet) -> tuple[bool | None, str]:
    """Whether an exact V exists, whatever the run has found, and if the set is exact and has none, why not.

    For combinations S and B of the parts, one exists just if all the S^-1 B commute, and have real eigenvalues and a
    full set of eigenvectors. Noisy sets of three parts or more never commute. None stands for "cannot tell".
    """
    units = data.parts / np.abs(data.matrices).max(axis=(1, 2))[data.origins, None, None]
    combinations = np.array([_combination(units, seed) for seed in range(4)])
    if spaces := split_space(data):
        combinations = congruence(spaces[0], combinations)
    combinations = congruence(np.diag(np.abs(combinations).max(axis=(0, 1)) ** -0.5), combinations)
    conditions = np.linalg.cond(combinations)
    S, B, C, _ = combinations[np.argsort(conditions)]
    error = 100 * data.precision * conditions.min()
    if not error < 1e-2:
        return None, ""
    X, Y = np.linalg.solve(S, [B, C])
    if _energy(X @ Y - Y @ X) > error**2 * _energy(X) * _energy(Y):
        return False, ""
    values, vectors = np.linalg.eig(X)
    values = values / np.abs(values).max()
    close = np.abs(values - values[:, None]) < 1e-3
    parallel = np.abs(adjoint(vectors) @ vectors) > 1 - 1e-8
    if (close & parallel).sum() > len(X):
        return False, "the ratio of two of them has too few eigenvectors (a Jordan block)"
    if np.abs(values.imag).max() > max(error, 1e-6):
        return False, "the ratio of two of them has complex eigenvalues, which noise too can cause"
    return True, ""


def not_unique(free: Array, V: Array, data: CheckedSet) -> Finding:
    first = int(free.any(axis=1).argmax())
    group = [str(i + 1) for i in sorted([first, *np.flatnonzero(free[first])])]
    outputs = f"outputs {listed(group)}" if len(group) < 6 else f"{len(group)} outputs"
    others = " The same holds for other outputs." if free.any(axis=1).sum() > len(group) else ""
    text = f"V is not unique: {outputs} have proportional diagonals, so other mixtures of them do as well.{others}"
    X, Y = _combination(data.parts, 0), _combination(data.parts, 1)
    is_orthogonal = np.allclose(V @ adjoint(V), np.eye(len(V)))
    if is_orthogonal or _energy(X @ Y - Y @ X) > ROUNDING * _energy(X @ Y):
        return Finding(text)
    return Finding(f"{text} The matrices commute, so an orthogonal V exists too.", "jade")


def outweighed(shares: Array, sizes: Array, diagonals: Array) -> list[Finding]:
    """The matrices that were left as they are because the cost does not feel them."""
    ratios = sizes / sizes.max()
    small = ratios < 1e-2
    if not (shares[small] > NEGLIGIBLE).any():
        return []
    neglected = (ratios < 1e-5) & (shares > NEGLIGIBLE)
    # A matrix of mere noise, such as the covariance at a long lag, is small too, and rightly left. So unless
    # the gap is vast, the large matrices must be too few to settle V.
    if modulus_of_uniqueness(diagonals[~small]) > 1 - 1e-6:
        neglected |= small & (shares > MUCH / 2)
    neglected &= shares > 100 * shares[~small].max()
    if not neglected.any():
        return []
    places = tuple(np.flatnonzero(neglected).tolist())
    text = (
        f"{_named(places, len(shares))} not diagonal: up to {percent(shares[neglected].max())} is off the diagonal. "
        f"The largest matrix is {short(1 / ratios[neglected].max())} times as large, and outweighs the smaller ones."
    )
    return [Finding(text, "equal", places)]


def foreign(V: Array, data: CheckedSet, rank: int, total: float, solve: Callable[[Array], Array]) -> list[Finding]:
    """The matrices that miss the A of the others by far more than any of those does."""
    misfits, sizes = misfit_shares(V, data)
    if len(data.parts) < 4 or (misfits.max() < 2 * np.median(misfits) and max(total, misfits.max()) < MUCH / 10):
        return []
    misfits = misfit_shares(solve(data.matrices), data)[0]  # the run may be a poor one
    count, typical, together = len(sizes), np.median(misfits), misfits.max()
    # A foreign matrix pulls V towards itself, so in a small set it need not be the one that fits worst.
    singles = range(count) if count <= 8 else (misfits.argmax(), sizes.argmax())
    suspects = {tuple(np.flatnonzero(misfits > 10 * typical)), *((k,) for k in singles)} - {()}
    found = {}
    for chosen in suspects:
        others = ~np.isin(np.arange(count), np.array(chosen))
        spare = (others[data.origins].sum() - 2) * rank * (rank - 1) / 2  # the numbers that show the others' noise
        if spare < 1 or len(chosen) > count / 3:
            continue
        margin = max(20, 1e6 ** (2 / spare))  # which chance seldom reaches, however few they are
        V = solve(data.matrices[others])
        misfits, shares = misfit_shares(V, data)[0], off_diagonal_shares(V, data.matrices)[0]
        is_foreign = ~others & (misfits > np.clip(1e3 * misfits[others].max(), ROUNDING, MUCH / 2))
        # Noise may be in proportion to each matrix, or alike in all. And the others alone may just fix A poorly.
        for missed in shares, misfits * sizes**2, np.where(others, misfits, np.minimum(misfits, together)):
            is_foreign &= missed > margin * missed[others].max()
        if is_foreign.any():
            places = _places(np.flatnonzero(is_foreign), data)
            text = (
                f"{_named(places, data.given)} foreign: the mixing that suits the others misses "
                f"{fine_percent(misfits[is_foreign].min())} of {'it' if len(places) == 1 else 'each, or more'}."
            )
            found[misfits[others].max()] = Finding(text, "leave_out", places)
    return [found[min(found)]] if found else []


def _places(kept: Iterable[int], data: CheckedSet) -> tuple[int, ...]:
    return tuple(int(k if data.places is None else data.places[k]) for k in kept)


def _named(places: tuple[int, ...], count: int) -> str:
    """Matrix 8 of 30 is; Matrices 1 and 2 are; 12 matrices are."""
    if len(places) == 1:
        return f"Matrix {places[0] + 1} of {count} is"
    return f"Matrices {listed([str(k + 1) for k in places])} are" if len(places) < 6 else f"{len(places)} matrices are"


def _energy(array: Array) -> float:
    return float(np.vdot(array, array).real)
