"""One joint diagonalization a frequency.

The talkers are independent and each is loud at its own times. So at one frequency, the covariance of every
short block of time is A D_k A^H, with one complex A and a diagonal D_k that holds the talkers' loudness.
"""

from collections.abc import Callable

import numpy as np

from jdcore.algorithms import Method
from jdcore.arrays import Array, adjoint
from jdcore.driver import diagonalize
from jdcore.separation.room.spectra import FRAMES_A_BLOCK, bands
from jdcore.separation.statistics import weigh_blocks

# The matrices are estimates from four frames each, so a tighter tolerance would only polish their errors.
TOLERANCE = 1e-2
MOST_SWEEPS = 30


def unmix_frequencies(
    spectra: Array, method: Method, on_progress: Callable[[float], None]
) -> tuple[Array, dict[int, str]]:
    """Each frequency's unmixing, (frequencies, outputs, microphones), and the message of each whose run failed."""
    bins, count, _ = spectra.shape
    unmixing = np.ones((bins, count, count), complex)
    failures: dict[int, str] = {}
    if count == 1:
        return unmixing, failures
    for band in bands(spectra):
        whitening, sets = matrix_sets(spectra[band])
        for frequency, matrices in enumerate(sets, band.start):
            result = diagonalize(matrices, method, MOST_SWEEPS, TOLERANCE)
            unmixing[frequency] = result.V
            if result.status == "failed":
                failures[frequency] = result.ending
        unmixing[band] = unmixing[band] @ whitening
        on_progress(band.stop / bins)
    return unmixing, failures


def matrix_sets(spectra: Array) -> tuple[Array, Array]:
    """Each frequency's whitening, (frequencies, N, N), and its matrices, (frequencies, 1 + blocks, N, N).

    The first matrix is the whitened covariance, I, since some methods invert their first.
    """
    bins, count, frames = spectra.shape
    powers, directions = np.linalg.eigh(spectra @ adjoint(spectra) / frames)
    powers = np.maximum(powers, 1e-10 * powers[:, -1:] + 1e-30)  # a frequency may hold one talker, or nothing
    whitening = adjoint(directions) / np.sqrt(powers)[:, :, None]
    covariances = covariances_of_blocks(whitening @ spectra)
    identity = np.broadcast_to(np.eye(count), (bins, 1, count, count))
    return whitening, np.concatenate([identity, weigh_blocks(covariances)], axis=1)


def covariances_of_blocks(spectra: Array) -> Array:
    """(frequencies, blocks, N, N), from spectra shaped (frequencies, N, frames)."""
    bins, count, _ = spectra.shape
    blocks = spectra.reshape(bins, count, -1, FRAMES_A_BLOCK)
    return np.einsum("fikt,fjkt->fkij", blocks, blocks.conj()) / FRAMES_A_BLOCK
