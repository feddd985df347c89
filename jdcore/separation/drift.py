"""Slow drift: each channel's own is a further source, so there are more sources than channels.

A filter that treats all channels alike leaves the mixing as it is. So the drift can be filtered out for the fit.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from jdcore.arrays import Array, adjoint
from jdcore.separation.channels import as_channels
from jdcore.separation.fitting import Fit, Options, fit
from jdcore.separation.gaps import runs
from jdcore.separation.views import power
from jdcore.separation.whitening import whiten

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
# Two fits agree if the outputs of one, as sums of the other's, have this SIR.
AGREEMENT_DB = 20
# With fixed statistics, more fits would only confirm a drift. Above so many sources that is not worth their time.
MOST_SOURCES_TO_CONFIRM = 16

REMOVED = (
    "The channels drift slowly, so the unmixing was fitted without the drift. The sources still carry it: "
    "a high-pass filter takes it out."
)
ONLY_PARTLY = " This drift is rough, so some of it stays in the fit, and slow or faint sources may still be mixed."
NAMED = 'The channels drift slowly, which spoils these statistics. "auto" fits without the drift.'
SUSPECTED = "The channels hold slow waves. If those are drift, it keeps the sources mixed: high-pass filter them first."


def allow_for_drift(plain: Fit, data: ArrayLike, kept: Array, options: Options) -> tuple[Fit, str]:
    """The fit to report in place of `plain`, which is of the `kept` samples as they are, and a sentence or none."""
    count = len(plain.V)
    slow = _slow_directions(plain.white.signals) if count > 1 and plain.result.status != "failed" else 0
    if not slow:
        return plain, ""
    is_auto = options.statistics == "auto"
    found = None
    if is_auto:
        found = _fit_without_drift(plain, slow, data, kept, options)
    elif count <= MOST_SOURCES_TO_CONFIRM:
        as_auto = options._replace(statistics="auto", max_sweeps=100, keep_history=False, refine=True)
        found = _fit_without_drift(fit(plain.white, as_auto), slow, data, kept, as_auto)
    if found is None:
        return plain, SUSPECTED if plain.doubts.mixed else ""
    steady, variances, is_rough = found
    if is_auto:
        return steady._replace(white=replace(steady.white, notes=plain.white.notes)), REMOVED + is_rough * ONLY_PARTLY
    mixed = sorted({*plain.doubts.mixed, *_disagreeing_rows(plain, steady, variances)})
    return plain._replace(doubts=plain.doubts._replace(mixed=tuple(mixed))), NAMED


def _fit_without_drift(
    plain: Fit, slow: int, data: ArrayLike, kept: Array, options: Options
) -> tuple[Fit, Array, bool] | None:
    """That fit, its outputs' variances with the drift, and whether that is rough. None if the waves seem sources.

    They are drift only if every way of filtering them out leads to other sources, and leaves fewer doubts.
    """
    count = len(plain.V)
    if slow > count / 2 and not plain.doubts.mixed:
        return None  # so many slow waves, if they were not sources, would have left doubts
    channels = as_channels(data)
    channels -= plain.white.means

    def fit_on(filtered: Array, in_hiss: bool = False) -> tuple[Fit, Array]:
        other = fit(whiten(filtered, count), options, in_hiss)
        return other, np.array([(row @ channels)[kept].var() for row in other.unmixing])

    rest = _without_baseline(channels, kept)
    if rest is None and len(plain.doubts.mixed) < count / 2:
        return None  # a rough drift spoils most outputs, and a square wave is rough too
    # The steps of a random walk are white noise.
    steady, variances = fit_on(_differences(channels, kept), in_hiss=True) if rest is None else fit_on(rest)
    is_sound = steady.result.status != "failed" and len(steady.V) == count
    has_fewer_doubts = len(steady.doubts.mixed) <= len(plain.doubts.mixed) / 2
    if not (is_sound and has_fewer_doubts and _disagreeing_rows(plain, steady, variances)):
        return None
    # A baseline can swallow a slow source whole. Differences cannot.
    if rest is not None and not _disagreeing_rows(plain, *fit_on(_differences(channels, kept))):
        return None
    return steady, variances, rest is None


def _slow_directions(signals: Array) -> int:
    """How many directions of whitened signals hold something slow. That may be drift, or a source such as breathing."""
    count, samples = signals.shape
    if samples < FEWEST_SAMPLES:
        return 0
    slow = 2 * max(SLOW_CYCLES, samples // SLOW_PERIOD)
    length = max(1, samples // (12 * slow))
    means = signals[:, : samples - samples % length].reshape(count, -1, length).mean(axis=2)
    spectra = fft.dct(means, norm="ortho")[:, 1:] / np.sqrt(means.shape[1])
    lowest, above = spectra[:, :slow], spectra[:, slow : 3 * slow]
    shares, directions = np.linalg.eigh(lowest @ adjoint(lowest))
    shares_above = power(adjoint(directions) @ above).sum(axis=1) / 2
    chance = (1 + np.sqrt(count / slow)) ** 2
    return int(np.sum((shares > SLOW_SHARE) & (shares > CONTRAST * chance / 2 * shares_above)))


def _without_baseline(channels: Array, kept: Array) -> Array | None:
    """The kept samples less the stiffest smooth curve that removes the drift. None if the drift is too rough."""
    widest = min(KNOT_SPACING, max(int(kept.sum()) // FEWEST_PIECES, 30))
    for spacing in (widest, widest // 2, widest // 3):
        if stretches := [channels[:, run.start : run.stop] for run in runs(kept) if len(run) >= spacing]:
            rest = np.hstack([stretch - _baseline(stretch, spacing) for stretch in stretches])
            if rest.shape[1] > kept.sum() / 2 and not _is_rough(rest, spacing):
                return rest
    return None


def _differences(channels: Array, kept: Array) -> Array:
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


def _disagreeing_rows(plain: Fit, steady: Fit, variances: Array) -> tuple[int, ...]:
    """The outputs of `plain` that do not each match an output of `steady`, the fit without drift.

    The latter have unit variance without the slow waves, and `variances` with them. A fast source is judged
    fairly only in the first way, and a slow one only in the second.
    """
    weights = plain.unmixing @ steady.mixing
    parts = np.array([power(weights), power(weights) * variances])
    leaks = 1 - parts.max(axis=2) / parts.sum(axis=2)
    picks = np.where(leaks[0] < 10 ** (-AGREEMENT_DB / 10), *parts.argmax(axis=2))
    is_shared = np.bincount(picks)[picks] > 1
    return tuple(np.flatnonzero(is_shared | (leaks.min(axis=0) > 10 ** (-AGREEMENT_DB / 10))).tolist())
