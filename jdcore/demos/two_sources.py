"""Two simulated sources at two sensors, and the three kinds of matrices that one can take of them.

Each kind is diagonal for independent sources, but tells them apart only if they differ in what it measures.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

from jdcore.algorithms.cjdi import G
from jdcore.arrays import Array
from jdcore.driver import diagonalize

BLOCKS = 10
"""A recording is cut into this many."""
_PERIODS = (36, 12)  # of the hums, in samples; their autocorrelations cross at lags 9 and 18
_RINGING = 0.95  # what is left of a hum one sample later
_RUN_IN = 500  # samples that a hum takes to reach its full strength
_BETWEEN_SOURCES = np.radians(70)  # the direction halfway between the two, in the plane of the sensors


class Recording(NamedTuple):
    sources: Array
    """Shape (2, samples), each of unit power."""
    mixing: Array
    noise_power: float
    """At each sensor."""
    heard: Array


def record(pair: str, samples: int, cond_a: float, snr_db: float | None, seed: int) -> Recording:
    """Mix a pair of sources, and add white Gaussian noise at the sensors. The seed draws the samples, and not A."""
    rng = np.random.default_rng(seed)
    sources = _sources(pair, samples, rng)
    sources /= np.sqrt(np.mean(sources**2, axis=1, keepdims=True))
    # Both columns have unit length, so the sources are equally loud and the sensors' mean power is 1.
    angles = _BETWEEN_SOURCES + np.arctan(1 / cond_a) * np.array([-1, 1])
    mixing = np.array([np.cos(angles), np.sin(angles)])
    noise_power = 0.0 if snr_db is None else 10 ** (-snr_db / 10)
    heard = mixing @ sources + np.sqrt(noise_power) * rng.standard_normal(sources.shape)
    return Recording(sources, mixing, noise_power, heard)


def lagged(signals: Array, lags: Sequence[int]) -> Array:
    """The symmetric part of the covariance at each lag, shape (lags, 2, 2)."""
    samples = signals.shape[1]
    matrices = np.array([signals[:, lag:] @ signals[:, : samples - lag].T / (samples - lag) for lag in lags])
    return (matrices + matrices.swapaxes(1, 2)) / 2


def windowed(signals: Array, starts: Sequence[float]) -> Array:
    """The covariances of windows that are one block long, and start at these shares of the recording."""
    samples = signals.shape[1]
    firsts = [int(start * samples) for start in starts]
    return np.array([lagged(signals[:, first : first + samples // BLOCKS], [0])[0] for first in firsts])


def cumulants(signals: Array, rows: Array) -> Array:
    """For each row w, the fourth-order cumulants cum(x_i, x_j, y, y) of the signals x with y = w·x."""
    covariance = lagged(signals, [0])[0]
    products = (signals[:, None] * signals).reshape(4, -1)
    moments = (products @ products.T).reshape(2, 2, 2, 2) / signals.shape[1]
    gaussian = sum(np.einsum(pairing, covariance, covariance) for pairing in ("ij,kl", "ik,jl", "il,jk"))
    return np.einsum("ijkl,wk,wl->wij", moments - gaussian, rows, rows)


def whitener(covariance: Array) -> Array:
    """The symmetric W for which W C Wᵀ = I."""
    powers, axes = np.linalg.eigh(covariance)
    return axes / np.sqrt(powers) @ axes.T


def directions(signals: Array, degrees: Sequence[float]) -> Array:
    """The rows that read the whitened cloud of samples along these directions."""
    return np.array([G(angle)[0] for angle in np.radians(degrees)]) @ whitener(lagged(signals, [0])[0])


def matrices_of(signals: Array, statistics: str, lags: Sequence[int]) -> Array:
    """The set that the methods are given, beside the covariance at lag 0."""
    if statistics == "lags":
        return lagged(signals, lags)
    if statistics == "blocks":
        return windowed(signals, [block / BLOCKS for block in range(BLOCKS)])
    across, up, rising, falling = cumulants(signals, directions(signals, [0, 90, 45, 135]))
    return np.array([across, up, (rising - falling) / np.sqrt(2)])  # JADE's orthonormal slices


def whiten_and_turn(covariance: Array, matrices: Array) -> Array:
    """V of the older methods. On lagged covariances this is SOBI, and on cumulants JADE."""
    W = whitener(covariance)
    return diagonalize(W @ matrices @ W.T, "jade").V @ W


def noise_bias(recording: Recording) -> float:
    """The correlation that sensor noise leaves between perfectly unmixed outputs, and that whitening must remove."""
    unmixer = np.linalg.inv(recording.mixing)
    outputs = np.eye(2) + recording.noise_power * unmixer @ unmixer.T
    return float(abs(outputs[0, 1]) / np.sqrt(outputs[0, 0] * outputs[1, 1]))


def _sources(pair: str, samples: int, rng: np.random.Generator) -> Array:
    if pair == "hums":
        poles = [[1, -2 * _RINGING * np.cos(2 * np.pi / period), _RINGING**2] for period in _PERIODS]
        return np.array([lfilter([1], each, rng.standard_normal(_RUN_IN + samples))[_RUN_IN:] for each in poles])
    if pair == "turns":
        # A quarter of a cycle apart: if one fell just as the other rose, they would not be independent.
        phase = np.linspace(0, 4 * np.pi, samples)
        return np.sqrt(1 + 0.98 * np.array([np.sin(phase), -np.cos(phase)])) * rng.standard_normal((2, samples))
    if pair == "rattles":
        return rng.uniform(-1, 1, (2, samples))
    if pair == "hisses":
        return rng.standard_normal((2, samples))
    raise ValueError(f"There is no pair {pair!r}. Choose hums, turns, rattles or hisses.")
