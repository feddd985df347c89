"""How wrong a V is, told from the matrices alone.

Let P_l be the Hermitian parts of the V M_k V^H, and d_li their diagonals. If V A = I + E, then to first order
P_l[i, j] = E_ij d_lj + conj(E_ji) d_li + noise. So each pair is a regression on two profiles. The fitted E_ij is
what the run has left undone, and its variance is what the noise hides.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from jdcore.arrays import EPS, Array, congruence
from jdcore.numerics.checked_set import CheckedSet
from jdcore.numerics.subspace import split_space

NEGLIGIBLE = 1e-4
"""A share of the energy that passes for diagonal."""
AT_ONCE = 30_000
"""Work arrays of this many entries stay in the cache."""


class Estimate(NamedTuple):
    """One number for a V, or one for each V of a history."""

    pi: Array
    crosstalk: Array
    """The share of the worst output's power that comes from the other sources."""
    off_diagonal: Array
    """The share of the set's energy that is left off the diagonals: the cost. This one is measured."""


class Pairs(NamedTuple):
    """Tables of shape (..., N, N), with zeros on their diagonals."""

    powers: Array
    """Of source j in output i, over that output's own; at most 1."""
    alike: Array
    """Whether the two profiles are nearly proportional, and noise alone could be what tells them apart."""
    free: Array
    """Whether the two outputs are alike though they are diagonal, so that other mixtures of them do as well."""

    def pi(self) -> Array:
        n = self.powers.shape[-1]
        return self.powers.sum(axis=(-1, -2)) / max(n * (n - 1), 1)


def worst_crosstalk(powers: Array) -> Array:
    """From a table such as `Result.estimated_crosstalk`: the share of the worst output's power that is not its own."""
    others = powers.sum(axis=-1).max(axis=-1, initial=0)
    return others / (1 + others)


class _Outputs(NamedTuple):
    units: Array
    """(L, S, N): each output's profile, over its length."""
    lengths: Array
    rounding: Array
    """(S, N): the error that rounding puts into `units`."""
    added: Array
    """(L, S, N): the one that noise added to the matrices would, up to a factor."""


def estimate_error(V: ArrayLike, matrices: ArrayLike, weights: ArrayLike | None = None) -> Estimate:
    """The estimated PI and crosstalk of a V (N, N), or of each in a history (S, N, N), without the true A.

    The scale of V's rows does not matter. Of a rank-deficient set the first rows count, as `diagonalize` orders them.
    """
    with np.errstate(all="ignore"):
        data = CheckedSet.of(matrices, weights)
        V = np.asarray(V)
        if V.shape[-2:] != (data.n, data.n) or not V.size:
            raise ValueError(f"V must have shape {(data.n, data.n)}, or be a stack of such, not {V.shape}")
        history = V.reshape(-1, data.n, data.n)
        history = history * np.linalg.norm(np.linalg.inv(history), axis=1)[..., None]
        if spaces := split_space(data):
            history = history[:, : len(spaces[0])]
        found = []
        for some in _pieces(len(history), data.parts.size):
            pairs, shares = judge_pairs(history[some], data)
            found.append([pairs.pi(), worst_crosstalk(pairs.powers), shares])
    return Estimate(*np.concatenate(found, axis=1).reshape(3, *V.shape[:-2]))


def judge_pairs(V: Array, data: CheckedSet) -> tuple[Pairs, Array]:
    """The pairs of each V in a stack, whose inverse has unit columns, and the share that it leaves."""
    count, n, _ = V.shape
    if n < 2:
        return Pairs(*np.zeros((3, count, n, n), dtype=bool)), np.zeros(count)
    sizes = np.abs(data.matrices).max(axis=(1, 2))[data.origins]
    lifts = np.maximum(1e-3 / sizes, 1)  # or a tiny matrix would drown in the rounding of the others
    parts = data.parts * lifts[:, None, None]
    moved = congruence(V, parts[:, None])
    diagonal = np.arange(n)
    profiles = moved[..., diagonal, diagonal].real
    moved[..., diagonal, diagonal] = 0
    off = lifts**-2 @ np.vecdot(moved, moved).real.sum(axis=-1)
    shares = off / np.maximum(off + lifts**-2 @ (profiles**2).sum(axis=-1), 1e-300)

    lengths = np.maximum(np.linalg.norm(profiles, axis=0), 1e-100)
    rounding = data.precision * np.vecdot(np.abs(V) @ np.linalg.norm(parts, axis=0), np.abs(V)) / lengths
    added = np.linalg.norm(parts, axis=(1, 2))[:, None, None] * _power(V).sum(axis=-1) / lengths
    outputs = _Outputs(profiles / lengths, lengths, rounding, added)
    tables = [_regress(moved[:, :, rows], outputs, rows) for rows in _pieces(n, moved.size // n)]
    return Pairs(*(np.concatenate(table, axis=1) for table in zip(*tables, strict=True))), shares


def _regress(entries: Array, outputs: _Outputs, rows: slice) -> Pairs:
    """Some rows of the tables. The axes are the part l, the V, output i and source j."""
    units, lengths, rounding, added = outputs
    is_pair = ~np.eye(units.shape[-1], dtype=bool)[rows]
    own, other = units[:, :, rows, None], units[:, :, None]
    apart = other - own * _dot(own, other)  # what source j's profile has that output i's lacks
    gap = _dot(apart, apart)
    apart /= np.sqrt(gap)
    undone = _dot(apart, entries)
    residuals = _power(entries - own * _dot(own, entries) - apart * undone)
    leverage = own**2 + apart**2
    hidden = _dot(apart**2, residuals / np.maximum(1 - leverage, 1e-10))

    def expected_residuals(variances: Array) -> Array:
        spread = sum(basis * _dot(basis, variances) for basis in (own**2, apart**2, np.sqrt(2) * own * apart))
        return variances * (1 - 2 * leverage) + spread

    def unevenness(expected: Array) -> Array:
        ratios = (residuals / expected)[..., is_pair]
        return np.log(ratios.mean(axis=(0, 2))) - np.log(ratios).mean(axis=(0, 2))

    # That variance suits any noise, unless the matrices that count most are also the noisiest, as covariances of
    # few samples are. So take their law, d_li d_lj, where it explains the residuals clearly better than added noise.
    is_definite = (units > 0).all(axis=(0, 2))
    if len(units) > 2 and is_definite.any():
        sampled = expected_residuals(own * other)
        rival = expected_residuals(added[:, :, rows, None] * added[:, :, None])
        is_sampled = is_definite & (unevenness(sampled) + 0.2 < unevenness(rival))
        by_law = _dot(apart**2, own * other) * residuals.sum(axis=0) / sampled.sum(axis=0)
        hidden = np.where(is_sampled[:, None, None], by_law, hidden)

    scale = lengths[:, rows, None] * lengths[:, None]
    ratio = added[0, :, rows, None] / added[0, :, None]  # one output's diagonal may be far noisier than the pair
    blur = residuals.sum(axis=0) / scale * (ratio + 1 / ratio) / 2 + (rounding[:, rows, None] + rounding[:, None]) ** 2
    margin = np.where(gap < 1e-7, 1e4, 100)  # different sources seldom come that close
    alike = is_pair & ~(gap > np.fmin(EPS + margin * blur, 0.02))  # at an MOU of 0.99 or more
    free = alike & ~(gap > NEGLIGIBLE) & (_power(entries).sum(axis=0) <= NEGLIGIBLE * scale)
    powers = (_power(undone) + hidden) / gap / lengths[:, None] ** 2
    return Pairs(np.where(free, 1, np.fmin(powers, 1)) * is_pair, alike, free)


def _pieces(count: int, size: int) -> list[slice]:
    """Slices of `count` things of this size, small enough for the work arrays to stay in the cache."""
    step = max(1, AT_ONCE // max(size, 1))
    return [slice(first, first + step) for first in range(0, count, step)]


def _dot(first: Array, second: Array) -> Array:
    return np.einsum("l...,l...->...", first, second)


def _power(values: Array) -> Array:
    return (values * values.conj()).real
