"""Matrix sets that are diagonal for independent sources, estimated from whitened signals.

Any filter or weight that treats all channels alike leaves the mixing as it is. The estimators use that
freedom to suppress chance correlations between the sources, which are what limits the separation.
Every set starts with a positive-definite covariance, since some methods invert their first matrix.
"""

from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.ndimage import uniform_filter1d

from jdcore.arrays import Array, adjoint
from jdcore.separation.whitening import chunks

SHORT_LAGS = 13
LONG_LAGS = 32
LONGEST_LAG = 1000
MOST_BLOCKS = 384
BLOCKS_TIMES_CHANNELS = 16_384
MOST_CUMULANTS = 72
MOST_COMBINED = 32


def hermitian_part(matrices: Array) -> Array:
    return (matrices + adjoint(matrices)) / 2


def lagged_covariances(signals: Array) -> Array:
    """Covariances at lags 0 to 12, then at geometrically spaced lags, so that any sample rate is covered."""
    return covariances_at(_equalize(signals), _lags(signals.shape[1]))


def _lags(samples: int) -> Array:
    longest = np.clip(samples // 50, min(SHORT_LAGS - 1, samples // 4), LONGEST_LAG)
    lags = np.unique(np.r_[:SHORT_LAGS, np.geomspace(SHORT_LAGS, LONGEST_LAG, LONG_LAGS).round()]).astype(int)
    return lags[lags <= longest]


def covariances_at(signals: Array, lags: Array) -> Array:
    samples = signals.shape[1]
    conjugate = signals.conj()
    matrices = np.array([signals[:, lag:] @ conjugate[:, : samples - lag].T / (samples - lag) for lag in lags])
    # Complex sources also differ in the phase of their autocorrelation, which symmetrizing would lose.
    return matrices if np.iscomplexobj(matrices) else hermitian_part(matrices)


def _equalize(signals: Array) -> Array:
    """Halve, in decibels, the peaks of the common spectrum, so that a few loud tones do not decide alone."""
    spectra = fft.dct(signals, norm="ortho")
    power = sum(np.abs(spectrum) ** 2 for spectrum in spectra)
    power = uniform_filter1d(power, max(16, signals.shape[1] // 640))
    spectra *= (power / power.mean() + 0.01) ** -0.25
    return fft.idct(spectra, norm="ortho", overwrite_x=True)


def block_covariances(signals: Array) -> Array:
    """Positive-definite covariances of blocks: stretches of time, each split into frequency bands.

    The bands tell apart sounds of steady loudness, such as two instruments.
    """
    count, samples = signals.shape
    length, bands = _block_grid(count, samples)
    taper = np.sin(np.pi * (np.arange(length) + 0.5) / length)
    transform = fft.fft if np.iscomplexobj(signals) else fft.dct
    spectra = [
        transform(signals[:, start : start + length] * taper) for start in range(0, samples - length + 1, length)
    ]
    # Bands of equal summed amplitude lie where the signal is, whatever the sample rate.
    amplitude = np.sqrt(sum((np.abs(spectrum) ** 2).sum(axis=0) for spectrum in spectra)).cumsum()
    edges = np.unique([0, *amplitude.searchsorted(amplitude[-1] * np.arange(1, bands) / bands), length])
    matrices = np.array([s[:, a:b] @ s[:, a:b].conj().T for s in spectra for a, b in pairwise(edges)])
    return np.concatenate([np.eye(count)[None], weigh_blocks(hermitian_part(matrices))])


def _block_grid(count: int, samples: int) -> tuple[int, int]:
    """The length of a stretch of time, and the most bands."""
    blocks = max(2, min(MOST_BLOCKS, BLOCKS_TIMES_CHANNELS // count, samples // max(16, 4 * count)))
    bands = max(1, int(np.sqrt(blocks / 1.5)))
    return samples // (blocks // bands), bands


def weigh_blocks(matrices: Array) -> Array:
    """Favour blocks that one source has to itself, and discount quiet ones, which may be all noise.

    `matrices` is one set (K, N, N), or a stack of sets (..., K, N, N).
    """
    mean_power = np.einsum("...kii->...k", matrices).real.mean(axis=-1)[..., None, None, None]
    # The ridge keeps digital silence positive definite.
    matrices = matrices / np.where(mean_power, mean_power, 1) + 1e-6 * np.eye(matrices.shape[-1])
    power = np.einsum("...kii->...k", matrices).real
    sharing = 1 - (np.linalg.norm(matrices, axis=(-2, -1)) / power) ** 2  # 0 at rank one
    # The favour is capped, because two instruments in unison also give a block of rank one.
    matrices /= ((power + 0.1) * np.sqrt(sharing + 0.01))[..., None, None]
    return matrices


def cumulant_matrices(signals: Array) -> Array:
    """The identity, and slices cum(z, z*, z_i, z_j*) of the fourth-order cumulant tensor.

    Many channels get only the slices with i near j, which bounds the cost.
    """
    count, samples = signals.shape
    slices = list(islice(_slices(count, np.iscomplexobj(signals)), MOST_CUMULANTS))
    # An orthonormal basis of Hermitian matrices E; each slice is the tensor applied to one of them.
    basis = np.zeros((len(slices), count, count), signals.dtype)
    for element, (i, j, phase) in zip(basis, slices, strict=True):
        element[i, j] = phase
        element[j, i] = np.conj(phase)
    basis /= np.linalg.norm(basis, axis=(1, 2), keepdims=True)

    moments = np.zeros_like(basis)
    for chunk in chunks(signals):
        conjugate = chunk.conj()
        for moment, element, (i, j, _) in zip(moments, basis, slices, strict=True):
            quadratic = (conjugate[i] * element[i, j] * chunk[j]).real
            if i != j:
                quadratic *= 2  # the entry (j, i) adds as much again
            moment += (chunk * quadratic) @ conjugate.T
    pseudo = signals @ signals.T / samples  # I for real signals, 0 for circular ones
    identity = np.eye(count)
    gaussian = np.einsum("kii,mn->kmn", basis, identity) + basis + pseudo @ basis.conj() @ pseudo.conj()
    return np.concatenate([identity[None], hermitian_part(moments / samples - gaussian)])


def _slices(count: int, is_complex: bool) -> Iterator[tuple[int, int, complex]]:
    """The row, column and phase of each slice, those nearest the diagonal first."""
    for gap in range(count):
        for i in range(count - gap):
            yield i, i + gap, 1
            if is_complex and gap:
                yield i, i + gap, 1j


def combined_matrices(signals: Array) -> Array:
    """The identity, and the strongest combinations of the lags, blocks and cumulants.

    Each kind is measured in its own standard errors, so that one which holds only chance has little say.
    """
    count, samples = signals.shape
    blocks = block_covariances(signals)[1:]
    block_level = np.einsum("kii->", blocks).real / (len(blocks) * count)
    kinds = [
        lags_in_errors(lagged_covariances(signals)[1:], samples),
        blocks / block_level * np.sqrt(samples / (2 * len(blocks))),
        cumulants_in_errors(signals),
    ]
    return np.concatenate([np.eye(count)[None] / np.sqrt(count), strongest_combinations(kinds, MOST_COMBINED)])


def lags_in_errors(lagged: Array, samples: int) -> Array:
    """The Hermitian parts of lagged covariances, in units of their standard error."""
    if np.iscomplexobj(lagged):
        lagged = np.concatenate([hermitian_part(lagged), hermitian_part(-1j * lagged)])
    return lagged * np.sqrt(2 * samples)


def cumulants_in_errors(signals: Array) -> Array:
    """The cumulant slices in units of their standard error; none if there are too many channels."""
    count, samples = signals.shape
    if count > MOST_CUMULANTS:
        return np.empty((0, count, count))
    # The error of a cumulant grows with the sixth moment, which is 15 for a real Gaussian.
    tails = np.mean([np.mean(np.abs(signal) ** 6) for signal in signals]) / 15
    return cumulant_matrices(signals)[1:] * np.sqrt(samples / (2 * tails))


def strongest_combinations(kinds: list[Array], most: int) -> Array:
    """Any real combination is diagonal too. The principal ones keep what the hundreds share, and drop noise."""
    matrices = np.concatenate(kinds)
    rows = matrices.reshape(len(matrices), -1)
    rows /= np.linalg.norm(rows)
    energies, combinations = np.linalg.eigh((rows @ adjoint(rows)).real)
    kept = min(most, np.count_nonzero(energies > 1e-12 * energies[-1]))
    return hermitian_part((combinations[:, ::-1][:, :kept].T @ rows).reshape(kept, *matrices.shape[1:]))


def name_matrices(statistics: str, signals: Array, matrices: int) -> list[str]:
    """A heading for each of the matrices that these statistics gave."""
    count, samples = signals.shape
    if statistics == "lags":
        return [f"lag {lag}" for lag in _lags(samples)]
    if statistics == "blocks":
        stretches = samples // _block_grid(count, samples)[0]
        names = (f"block {k + 1}, band {band + 1}" for k, band in np.ndindex(stretches, (matrices - 1) // stretches))
    elif statistics == "cumulants":
        slices = _slices(count, np.iscomplexobj(signals))
        names = (f"cumulant slice {i + 1}, {j + 1}{', imaginary' * (phase != 1)}" for i, j, phase in slices)
    else:
        names = (f"combination {number}" for number in range(1, matrices))
    return ["covariance", *islice(names, matrices - 1)]


def make_positive_definite(matrices: Array, names: list[str]) -> tuple[Array, list[str]]:
    """Shift the Hermitian parts by multiples of I, the whitened covariance, which is diagonal as well."""
    parts = hermitian_part(matrices)
    if not np.allclose(parts, matrices):
        parts = np.concatenate([parts, hermitian_part(-1j * matrices[1:])])
        names = names + [f"{name}, skew part" for name in names[1:]]
    lowest = np.linalg.eigvalsh(parts)[:, 0]
    if (lowest > 0).all():
        return parts, names
    margin = 0.1 * np.linalg.norm(parts, 2, axis=(1, 2)).max()
    return parts + np.maximum(margin - lowest, 0)[:, None, None] * np.eye(parts.shape[1]), names


class Estimator(NamedTuple):
    estimate: Callable[[Array], Array]
    most_channels: int
    description: str


ESTIMATORS = {
    "lags": Estimator(
        lagged_covariances, 512, "Lagged covariances: for sources that differ in pitch, timbre or rhythm."
    ),
    "blocks": Estimator(
        block_covariances, 512, "Block covariances: for sources that are loud at different times or pitches."
    ),
    "cumulants": Estimator(
        cumulant_matrices,
        MOST_CUMULANTS,
        "Fourth-order cumulants: for sources whose values do not follow a bell curve, such as radio symbols.",
    ),
    "auto": Estimator(
        combined_matrices,
        512,
        "Auto: all three together, then a refinement that fits a model to each source. For any kind of source.",
    ),
}
STATISTICS = {name: estimator.description for name, estimator in ESTIMATORS.items()}
