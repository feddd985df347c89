"""Refine a sorted unmixing in windows twice as long, which hold more of each echo.

Such windows leave too few blocks to start from nothing. But once the talkers are roughly apart, each output says
when its talker is quiet, and those moments show best what else leaks into it. Weighing them so is maximum
likelihood for Gaussian talkers of changing loudness; the update is that of independent vector analysis.
"""

import numpy as np
from scipy.ndimage import uniform_filter1d

from jdcore.arrays import Array, adjoint
from jdcore.separation.room.spectra import bands

ROUNDS = 3
# A talker's loudness is averaged over this many frequencies, and kept above this share of its mean.
NEIGHBOURS = 9
QUIETEST = 1e-3


def refine(unmixing: Array, spectra: Array) -> Array:
    """The unmixing for `spectra`, which have twice as many frequencies as the one given."""
    nearest = np.minimum(np.arange(len(spectra)) // 2, len(unmixing) - 1)
    refined = unmixing[nearest]
    loudness = np.empty(spectra.shape, np.float32)
    for _ in range(ROUNDS):
        for band in bands(spectra):
            power = np.abs(refined[band] @ spectra[band]) ** 2
            loudness[band] = power / (power.mean(axis=2, keepdims=True) + 1e-300)
        uniform_filter1d(loudness, NEIGHBOURS, axis=0, output=loudness)
        for band in bands(spectra):
            _update_rows(refined[band], spectra[band], 1 / (loudness[band] + QUIETEST))
    return refined


def _update_rows(unmixing: Array, spectra: Array, weights: Array) -> None:
    """Make each output uncorrelated with the others under its own weights over time, in place."""
    count = spectra.shape[1]
    transposed = adjoint(spectra)
    for talker in range(count):
        covariance = (spectra * weights[:, talker, None]) @ transposed
        covariance /= np.einsum("fii->f", covariance).real[:, None, None] + 1e-300
        row = np.linalg.inv(unmixing @ (covariance + 1e-9 * np.eye(count)))[:, :, talker].conj()
        unmixing[:, talker] = row / np.linalg.norm(row, axis=1, keepdims=True)
