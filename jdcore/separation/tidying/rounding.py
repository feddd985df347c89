"""Estimate how coarsely a channel was rounded when it was stored.

A rank-deficient recording that went through a file has full rank again, but its extra directions hold
rounding noise alone. Knowing the size of that noise tells them from weak sources.
"""

import numpy as np

from jdcore.arrays import Array

PROBED_SAMPLES = 16_384
# With fewer distinct values, a grid is the signal itself (symbols, square waves) and not its rounding.
MIN_LEVELS = 32
# Arithmetic done in single precision, such as subtracting an average, rounds several times.
FLOAT32_STEPS = 32


def rounding_noise(channel: Array) -> float:
    """Standard deviation of the error from float32, decimals, significant digits or integer steps."""
    probe = channel[:: max(1, len(channel) // PROBED_SAMPLES)]
    if np.iscomplexobj(probe):
        return float(np.hypot(rounding_noise(probe.real), rounding_noise(probe.imag)))
    levels = np.unique(probe)
    peak = np.abs(levels).max()
    values = probe[np.abs(probe) > max(peak * 1e-9, 1e-250)]
    if len(levels) < MIN_LEVELS or not values.size:
        return 0.0
    return max(_grid_step(levels), _digit_step(values), _float32_step(values)) / 12**0.5


def _is_whole(values: Array, tolerance: float) -> bool:
    return bool(np.abs(values - np.rint(values)).max() < tolerance)


def _rms(values: Array) -> float:
    peak = np.abs(values).max()
    return float(peak * np.sqrt(np.mean((values / peak) ** 2)))


def _grid_step(levels: Array) -> float:
    """The step of an even grid with any gain and offset, as converters and EDF files have."""
    gaps = np.sort(np.diff(levels))[: MIN_LEVELS - 1]
    return float(gaps[0]) if gaps[-1] < 1e3 * gaps[0] and _is_whole(gaps / gaps[0], 0.02) else 0.0


def _digit_step(values: Array) -> float:
    """The step of numbers printed with a fixed count of decimals or of significant digits."""
    decades = 10.0 ** np.floor(np.log10(np.abs(values)))
    closest = np.diff(np.unique(values)).min(initial=np.inf)
    for digits in range(11):
        for steps in (decades.max(keepdims=True) / 10**digits, decades / 10**digits):
            if steps.min() > 1.5 * closest:
                continue  # under a large offset, every value is nearly the same round number
            # The first few values settle most cases cheaply.
            if _is_whole(values[:8] / steps[:8], 1e-3) and _is_whole(values / steps, 1e-3):
                return _rms(steps)
    return 0.0


def _float32_step(values: Array) -> float:
    mantissas, exponents = np.frexp(values)
    if not _is_whole(mantissas * 2**24, 1e-9):
        return 0.0
    step = 2.0**-23 * _rms(np.ldexp(0.5, exponents))
    # Under a huge offset the allowance would swallow real sources, so the signal's range caps it.
    return max(step, min(FLOAT32_STEPS * step, 1e-3 * float(np.ptp(values))))
