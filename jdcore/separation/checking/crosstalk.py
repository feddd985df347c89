"""The one measure of what is still mixed, by which two fits of a recording are compared."""

from typing import NamedTuple

import numpy as np
from scipy import fft

from jdcore.arrays import Array, adjoint
from jdcore.separation.checking.leaks import Leaks
from jdcore.separation.checking.views import power

# One fit is better than another if it has 1 dB less crosstalk, and the difference is more than a trifle.
MARGIN = 1.25
TRIFLE = 0.001
# The fewest frequencies in a band of the cross-spectrum.
BAND = 8


class Crosstalk(NamedTuple):
    """The share of an output's power that comes from other sources, estimated, as a mean over the outputs."""

    seen: float
    likely: float
    """That, and what may hide where the sources look alike."""

    def is_below(self, other: float) -> bool:
        return MARGIN * self.likely + TRIFLE < other


def measure_crosstalk(outputs: Array, leaks: Leaks) -> Crosstalk:
    """`leaks` is precise for small leaks, but can miss a large one if the sources swell and fade together."""
    shared = _shared_power(outputs)
    seen = (power(leaks.sizes) - leaks.variances).clip(0).sum(axis=1)
    return Crosstalk(*(float(np.minimum(shared + each, 1).mean()) for each in (seen, leaks.expected_power())))


def _shared_power(outputs: Array) -> Array:
    """For each output of unit variance, the power that it has in phase with another in the same narrow band.

    A leak of amplitude E gives E², and a half-and-half mixture ½. What all bands share alike is the sensors' noise.
    """
    count, is_complex = len(outputs), np.iscomplexobj(outputs)
    spectra = (fft.fft if is_complex else fft.rfft)(outputs, norm="ortho")
    width = min(max(BAND, count), spectra.shape[1])  # which keeps the cross-spectra no larger than the outputs
    bands = spectra[:, : spectra.shape[1] // width * width].reshape(count, -1, width).swapaxes(0, 1)
    cross = bands @ adjoint(bands) if is_complex else (bands @ adjoint(bands)).real
    levels = power(bands).sum(axis=2)
    weights = 1 / (levels[:, :, None] + levels[:, None] + 1e-30)
    cross -= np.average(cross, axis=0, weights=weights)
    twice_chance = power(bands) @ adjoint(power(bands)) * (2 if is_complex else 1)
    shares = np.sum((power(cross) - twice_chance) * weights, axis=0).clip(0) / spectra.shape[1]
    return np.asarray(shares.sum(axis=1) - shares.diagonal())
