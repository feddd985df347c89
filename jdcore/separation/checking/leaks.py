"""Estimate, without the truth, how much of each source is left in each other output.

Near a separation, output i is its source plus E_ij times source j. If nothing leaks, the score ψ_i of output i
is uncorrelated with output j. What correlation there is has three causes:

    E[ψ_i y_j*] = H_ij E_ij + E_ji* + G_i C_ij,    with H_ij = E[ψ_i′ |y_j|²] and G_i = E[ψ_i′].

C is the covariance of the sensors' noise at the outputs. The equations for ij and ji give the two leaks, as one
Newton step on the likelihood (Pham and Garat, IEEE Trans. Signal Processing 45, 1997). A third, for E[ψ_i ψ_j*],
gives C. Without it, noise in the quiet places, where the scores are largest, would pass for leaks.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array, adjoint
from jdcore.separation.checking.views import View, power, views
from jdcore.separation.whitening import Whitened

# A recording is looked at in segments of at most this many samples, which bounds the memory.
SEGMENT = 16_384
# Each estimate is made on this many parts of a view. Their scatter is its standard error.
PARTS = 32
# Noise is allowed for only beyond this many standard errors, because allowing for it costs precision.
NOISE_EVIDENCE = 2.0
# The variance of a leak about which nothing is known.
UNKNOWN = 1.0
_TINY = 1e-100


class Leaks(NamedTuple):
    """The two matrices are shaped (outputs, outputs), with zeros on the diagonal."""

    sizes: Array
    """E: how much of source j (column) is in output i (row), as an amplitude."""
    variances: Array
    floors: Array
    """The most white noise that each output can hold, as a share of its power: about that of its quiet places."""

    def expected_power(self) -> Array:
        """For each output, the likely power of all its leaks over that of its own source."""
        return (power(self.sizes) + self.variances).sum(axis=1)


class _Evidence(NamedTuple):
    """What one view says. Arrays are (outputs, outputs), or (parts, outputs, outputs) where named `by_part`."""

    leaks_by_part: Array
    """If there were no noise."""
    least_variance: Array
    bias: Array
    """How much noise of C_ij = 1 adds to each of those leaks."""
    misfit_by_part: Array
    """What those leaks leave unexplained of E[ψ_i ψ_j*]."""
    misfit_per_noise: Array
    sharpness: Array
    """G, (outputs,). Noise in an output cannot be stronger than 1 / G."""


def segments(signals: Array) -> list[Array]:
    """Views of consecutive stretches of equal length."""
    return np.array_split(signals, -(-signals.shape[1] // SEGMENT), axis=1)


def estimate_leaks(V: Array, white: Whitened, stretches: Iterable[Array]) -> Leaks:
    """The leaks of the outputs that V, with unit rows, makes of stretches of the whitened signals."""
    pattern = white.noise_pattern(V)
    total = np.zeros_like(pattern)
    precision = np.zeros(pattern.shape)
    floors = []
    for stretch in stretches:
        # Single precision halves the time, and resolves leaks to about −120 dB.
        outputs = (V @ stretch).astype(np.complex64 if np.iscomplexobj(V) else np.float32)
        parts = min(PARTS, outputs.shape[1] // 4)
        leaks = _weigh_views([_evidence(view, parts) for view in views(outputs)], pattern)
        total += leaks.sizes / leaks.variances
        precision += 1 / leaks.variances
        floors.append(leaks.floors)
    precision += 1 / UNKNOWN
    between = 1 - np.eye(len(V))
    return Leaks(between * total / precision, between / precision, np.min(floors, axis=0))


def _evidence(view: View, parts: int) -> _Evidence:
    count = view.coefficients.shape[1] // parts * parts
    y, scores, slopes = (array[:, :count] for array in (view.coefficients, view.scores, view.slopes))
    own = (scores * y.conj()).real
    # Dividing by this makes E[ψ_i y_i*] = 1, as the equations take it to be.
    scale = np.maximum(own.mean(axis=1, keepdims=True, dtype=float), 1e-20)
    both_scales = scale * scale.T

    H = _mean_products(slopes, power(y)) / scale
    if np.iscomplexobj(y):
        # Sources that lie along a line, such as BPSK, answer up to twice as strongly. This keeps steps short enough.
        phases = y / np.maximum(np.abs(y), 1e-20)
        gains = own / np.maximum(power(y), 1e-30)
        H += np.abs(_mean_products((slopes - gains) * phases * phases, y * y)) / scale
    H = np.maximum(H, _TINY)
    contrast = H * H.T - 1  # zero for two sources that look the same in this view
    beyond_chance = contrast - view.chance

    def solve(correlations: Array) -> Array:
        return (H.T * correlations - adjoint(correlations)) / np.maximum(contrast, view.chance)

    G = slopes.mean(axis=1, keepdims=True) / scale
    leaks = solve(_products_by_part(scores, y, parts) / scale)
    bias = solve(np.broadcast_to(G, H.shape))
    D = _mean_products(slopes, own) / both_scales  # how E[ψ_i ψ_j*] grows with E_ij
    return _Evidence(
        leaks_by_part=leaks,
        least_variance=np.where(beyond_chance > 0, H.T / count / np.maximum(beyond_chance, _TINY), 1 / _TINY),
        bias=bias,
        misfit_by_part=_products_by_part(scores, scores, parts) / both_scales - D * leaks - adjoint(D * leaks),
        misfit_per_noise=_mean_products(slopes, slopes) / both_scales - D * bias - (D * bias).T,
        sharpness=G[:, 0],
    )


def _mean_products(left: Array, right: Array) -> Array:
    """E[left_i right_j*]."""
    return left @ adjoint(right) / np.float64(left.shape[-1])


def _products_by_part(left: Array, right: Array, parts: int) -> Array:
    return _mean_products(*(array.reshape(len(array), parts, -1).swapaxes(0, 1) for array in (left, right)))


def _variance(by_part: Array) -> Array:
    """Of the mean over the parts."""
    return by_part.var(axis=0) / (len(by_part) - 1) + _TINY


def _weigh_views(evidence: list[_Evidence], pattern: Array) -> Leaks:
    """Each leak is taken mainly from the view that knows it best. The views share their data, so no more is known."""
    floors = 1 / np.maximum(np.max([view.sharpness for view in evidence], axis=0), _TINY)
    noise_by_part, noise_doubt = _noise(evidence, floors, pattern)
    corrected = [view.leaks_by_part - view.bias * noise_by_part for view in evidence]
    variances = np.array(
        [
            np.maximum(_variance(leaks), view.least_variance) + view.bias**2 * noise_doubt
            for view, leaks in zip(evidence, corrected, strict=True)
        ]
    )
    least = variances.min(axis=0)
    sizes = np.average([leaks.mean(axis=0) for leaks in corrected], axis=0, weights=(least / variances) ** 2)
    return Leaks(sizes, least, floors)


def _noise(evidence: list[_Evidence], floors: Array, pattern: Array) -> tuple[Array, Array]:
    """C by part, and the variance that is hidden by allowing for only so much of it as is evident.

    Most of it follows `pattern`, with one level that all pairs measure together. Each pair may depart from that.
    """
    weights = [view.misfit_per_noise / _variance(view.misfit_by_part) for view in evidence]
    precisions = np.array([w * view.misfit_per_noise + _TINY for w, view in zip(weights, evidence, strict=True)])
    by_part = sum(w * view.misfit_by_part for w, view in zip(weights, evidence, strict=True)) / precisions.sum(axis=0)
    variance = np.maximum(_variance(by_part), 1 / precisions.max(axis=0))

    fit = (1 - np.eye(len(floors))) * pattern.conj() / variance
    levels = (fit * by_part).real.sum(axis=(1, 2)) / ((fit * pattern).real.sum() + _TINY)
    evident = _evident_share(levels.mean(), _variance(levels))
    gains = np.diag(pattern).real
    highest_level = np.min(floors / gains)
    common = np.clip(levels.mean() * evident, 0, highest_level) * pattern

    departures = by_part - common
    trust = _evident_share(departures.mean(axis=0), variance)
    # Without this bound on |C_ij|, a true leak can be explained away as noise, and then grow.
    bound = highest_level * np.sqrt(np.outer(gains, gains))
    trust *= bound**2 / (bound**2 + variance + power(departures.mean(axis=0)))
    return common + trust * departures, trust * (1 - trust) * variance


def _evident_share(estimate: Array, variance: Array) -> Array:
    """Zero within NOISE_EVIDENCE standard errors of zero, and nearly one far beyond."""
    return np.maximum(0, 1 - NOISE_EVIDENCE**2 * variance / (power(estimate) + _TINY))
