"""Four ways to look at the outputs, each with a simple model of every source.

A view is an orthonormal transform, the same for all outputs, so it leaves the mixing as it is and white noise
white. Its model gives each coefficient a score: the derivative of minus the log-likelihood. A source's score is
large where the source is expected to be small, which is where a leak from another source shows most.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.linalg import solve_toeplitz
from scipy.ndimage import uniform_filter

from jdcore.arrays import Array

AUTOREGRESSION_ORDER = 12
LOUDNESS_WINDOW = 65
FRAME = 256
# In the spectrogram: so many frames by so many frequencies.
NEIGHBOURHOOD = (5, 5)
# Nothing counts as quieter than this share of an output's power.
SILENCE = 1e-6


class View(NamedTuple):
    """The arrays are shaped (outputs, coefficients)."""

    coefficients: Array
    scores: Array
    slopes: Array
    """The derivative of each score by its own coefficient."""
    chance: float | Array
    """Up to this contrast, two sources that are alike can seem to differ: about three standard errors."""


def views(outputs: Array) -> Iterator[View]:
    """The views of (outputs, samples) of about unit variance, one at a time."""
    spectrum = _spectrum(outputs)
    yield spectrum
    # In time, the samples of a source with a narrow spectrum resemble their neighbours. That gives chance more
    # play, and makes the source seem to fit its own loudness better than another source does.
    memory = _memory(spectrum)
    values = _values(outputs)
    yield values._replace(chance=values.chance * memory)
    loudness = _among_neighbours(outputs, (LOUDNESS_WINDOW,))
    yield loudness._replace(chance=loudness.chance * memory + 8 * (memory - 1) / LOUDNESS_WINDOW)
    yield _among_neighbours(_spectrogram(outputs), NEIGHBOURHOOD)


def power(values: Array) -> Array:
    return (values * values.conj()).real


def _values(outputs: Array) -> View:
    """Each source has its own distribution of values: peaked like speech, or flat like radio symbols."""
    gains, slopes = zip(*map(_fit_score, outputs), strict=True)
    # Taking the mean slope throughout, as if the outputs were independent already, also leads away from a saddle.
    steady = np.broadcast_to(np.array(slopes)[:, None], outputs.shape).copy()
    return View(outputs, outputs * np.array(gains), steady, chance=40 / outputs.shape[1])


def _fit_score(output: Array) -> tuple[Array, Array]:
    """The score y·g(|y|²), as g and its mean slope, fitted as a sum of a line, a soft sign and a tamed cube.

    The least-squares fit needs no density: integrating by parts turns it into E[b bᵀ] c = E[b′].
    """
    r = power(output)
    soft = 1 / np.sqrt(r + 0.25)
    tame = 1 / (1 + r / 9)
    gains = np.array([np.ones_like(r), soft, r * tame])
    derivatives = np.array([np.zeros_like(r), -0.5 * soft * soft * soft, tame * tame])
    slopes = np.mean(gains + derivatives * (r if np.iscomplexobj(output) else 2 * r), axis=1)
    gram = (gains * r) @ gains.T / len(r)
    ridge = np.diag([SILENCE, 1e-4, 1e-4])  # at a constant modulus the three are one
    weights = np.linalg.solve(gram + ridge, slopes).astype(r.dtype)
    return weights @ gains, weights @ slopes


def _spectrum(outputs: Array) -> View:
    """Each source has its own smooth spectrum, that of an autoregression."""
    samples = outputs.shape[1]
    order = min(AUTOREGRESSION_ORDER, samples // 8)
    filters = np.array([whitening_filter(output, order) for output in outputs], outputs.dtype)
    if np.iscomplexobj(outputs):
        spectra = fft.fft(outputs, norm="ortho")
        responses = fft.fft(filters, samples)
    else:
        spectra = fft.dct(outputs, norm="ortho")
        responses = fft.rfft(filters, 2 * samples)[:, :samples]
    precisions = power(responses)
    return View(spectra, spectra * precisions, precisions, chance=8 * order / samples)


def _memory(spectrum: View) -> Array:
    """For each pair of outputs, how many of their samples are worth one independent sample."""
    levels = 1 / np.maximum(spectrum.slopes, SILENCE)
    each = np.mean(levels * levels, axis=1, dtype=float) / np.mean(levels, axis=1, dtype=float) ** 2
    return np.sqrt(np.outer(each, each))


def whitening_filter(output: Array, order: int) -> Array:
    """The filter that leaves what the last `order` samples cannot predict (Yule and Walker)."""
    signal = output.astype(np.result_type(output, float))
    correlations = np.array([np.vdot(signal[: len(signal) - lag], signal[lag:]) for lag in range(order + 1)])
    correlations[0] += SILENCE * len(signal)
    return np.r_[1, -solve_toeplitz(correlations[:-1], correlations[1:])]


def _among_neighbours(coefficients: Array, window: tuple[int, ...]) -> View:
    """Each coefficient is Gaussian, and as loud as its neighbours. It has no say in that itself."""
    size = int(np.prod(window))
    own = power(coefficients)
    others = size * uniform_filter(own, (1, *window)) - own
    precisions = (1 / (np.maximum(others, 0) / (size - 1) + SILENCE)).reshape(len(own), -1)
    flat = coefficients.reshape(len(own), -1)
    return View(flat, flat * precisions, precisions, chance=12 / np.sqrt(size * flat.shape[1]))


def _spectrogram(outputs: Array) -> Array:
    """The modified discrete cosine transform, (outputs, frames, frequencies). Its frames overlap by folding."""
    count, samples = outputs.shape
    half = min(FRAME // 2, samples // 16)
    frames = outputs[:, : samples - samples % (2 * half)].reshape(count, -1, 2 * half).copy()
    angles = np.pi / 4 * (1 + (np.arange(half, dtype=np.float32) + 0.5) / half)
    before = frames[:, :-1, : half - 1 : -1].copy()  # both run outwards from the edge between two frames
    after = frames[:, 1:, :half].copy()
    frames[:, 1:, :half] = np.sin(angles) * after + np.cos(angles) * before
    frames[:, :-1, : half - 1 : -1] = np.sin(angles) * before - np.cos(angles) * after
    return fft.dct(frames, type=4, norm="ortho", overwrite_x=True)
