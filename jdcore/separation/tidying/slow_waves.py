"""Find slow waves in the channels, and filter them out."""

import numpy as np
from scipy import fft

from jdcore.arrays import Array, adjoint
from jdcore.separation.checking.views import power
from jdcore.separation.tidying.gaps import runs

FEWEST_SAMPLES = 400
# Slow means at most this many cycles in the recording, or one in SLOW_PERIOD samples.
SLOW_CYCLES = 10
SLOW_PERIOD = 600
# Slow waves matter from this share of some direction's power, if they stand this far above somewhat faster ones.
SLOW_SHARE = 0.03
CONTRAST = 10
# The baseline is a spline with a knot every so many samples, or with so many pieces if that is finer.
KNOT_SPACING = 120
FEWEST_PIECES = 40
# A random walk is 9 times stronger at a third of the frequency, and white noise no stronger.
ROUGH = 2.5


def has_slow_waves(signals: Array) -> bool:
    """Whether whitened signals hold something slow. That may be drift, or a source such as breathing."""
    count, samples = signals.shape
    if samples < FEWEST_SAMPLES:
        return False
    slow = 2 * max(SLOW_CYCLES, samples // SLOW_PERIOD)
    length = max(1, samples // (12 * slow))
    means = signals[:, : samples - samples % length].reshape(count, -1, length).mean(axis=2)
    spectra = fft.dct(means, norm="ortho")[:, 1:] / np.sqrt(means.shape[1])
    lowest, above = spectra[:, :slow], spectra[:, slow : 3 * slow]
    shares, directions = np.linalg.eigh(lowest @ adjoint(lowest))
    shares_above = power(adjoint(directions) @ above).sum(axis=1) / 2
    chance = (1 + np.sqrt(count / slow)) ** 2
    return bool(np.any((shares > SLOW_SHARE) & (shares > CONTRAST * chance / 2 * shares_above)))


def without_baseline(channels: Array, kept: Array) -> Array | None:
    """The kept samples less the stiffest smooth curve that removes the drift. None if the drift is too rough."""
    widest = min(KNOT_SPACING, max(int(kept.sum()) // FEWEST_PIECES, 30))
    for spacing in (widest, widest // 2, widest // 3):
        if stretches := [channels[:, run.start : run.stop] for run in runs(kept) if len(run) >= spacing]:
            rest = np.hstack([stretch - _baseline(stretch, spacing) for stretch in stretches])
            if rest.shape[1] > kept.sum() / 2 and not _is_rough(rest, spacing):
                return rest
    return None


def differences(channels: Array, kept: Array) -> Array:
    """The steps between kept neighbours. They lose any drift, but are the second choice because they amplify hiss."""
    return np.compress(kept[1:] & kept[:-1], np.diff(channels), axis=1)


def _baseline(stretch: Array, spacing: int) -> Array:
    from scipy.interpolate import make_lsq_spline  # slow to import

    times = np.arange(stretch.shape[1], dtype=float)
    knots = np.pad(np.linspace(0, times[-1], len(times) // spacing + 1), 3, mode="edge")
    return np.asarray(make_lsq_spline(times, stretch.T, knots)(times).T)


def _is_rough(rest: Array, spacing: int) -> bool:
    """Whether most directions still get stronger towards the baseline's frequencies, as a random walk does."""
    first = rest.shape[1] // spacing
    spectra = fft.dct(rest / (np.abs(rest).max(axis=1, keepdims=True) + 1e-300))
    bands = spectra[:, first : 3 * first], spectra[:, 3 * first : 9 * first]
    near, far = (band @ adjoint(band) / band.shape[1] for band in bands)
    return bool(np.median(np.linalg.eigvals(np.linalg.pinv(far, 1e-12) @ near).real) > ROUGH)
