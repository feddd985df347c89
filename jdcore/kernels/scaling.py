"""The two passes that check and scale a real set. In NumPy they are a dozen, and cost as much as solving it."""

import numpy as np

from jdcore.arrays import Array
from jdcore.kernels import kernel


@kernel
def real_peaks(matrices: Array) -> Array:
    """The size of each matrix's largest entry, which is not finite if any entry is not."""
    # Without their sign, doubles sort as their bits do, with NaN last, and integer maxima are vectorized.
    bits = matrices.view(np.int64)
    peaks = np.zeros(len(bits), np.int64)
    for k in range(len(bits)):
        peak = 0
        for entry in bits[k].flat:
            peak = max(peak, entry & 0x7FFF_FFFF_FFFF_FFFF)
        peaks[k] = peak
    return peaks.view(np.float64)


@kernel
def symmetrize(matrices: Array, scale: float, peaks: Array, rounding: float, out: Array) -> bool:
    """Write the symmetric halves times `scale`. False if the other half of a matrix is more than `rounding`."""
    count, n, _ = matrices.shape
    for k in range(count):
        matrix, half = matrices[k], out[k]
        limit = peaks[k] * scale * rounding
        skewed = False
        for i in range(n):
            for j in range(n):
                entry, mirrored = matrix[i, j] * scale, matrix[j, i] * scale
                half[i, j] = (entry + mirrored) / 2
                skewed |= entry - mirrored > limit
        if skewed:
            return False
    return True
