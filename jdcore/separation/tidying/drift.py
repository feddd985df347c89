"""Slow drift: each channel's own is a further source, so there are more sources than channels.

A filter that treats all channels alike leaves the mixing as it is. So the drift can be filtered out for the fit.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from jdcore.arrays import Array
from jdcore.separation.channels import as_channels
from jdcore.separation.checking.crosstalk import TRIFLE
from jdcore.separation.checking.doubts import crosstalk_on
from jdcore.separation.checking.views import power
from jdcore.separation.fitting import Fit, Options, fit, lags_if_better
from jdcore.separation.tidying.hiss_proof import has_only_hiss, hiss_proof_matrices
from jdcore.separation.tidying.slow_waves import differences, has_slow_waves, without_baseline
from jdcore.separation.whitening import whiten

# Two fits agree if the outputs of one, as sums of the other's, have less crosstalk than this.
AGREEMENT = 0.01
# A fit that is doubted in this share of its outputs has nothing to lose by a filter.
NEARLY_ALL = 0.75
# With fixed statistics, more fits would only confirm a drift. Above so many sources that is not worth their time.
MOST_SOURCES_TO_CONFIRM = 16

REMOVED = (
    "The channels drift slowly, so the unmixing was fitted without the drift. The sources still carry it: "
    "a high-pass filter takes it out. A source as slow as the drift cannot be told from it."
)
ONLY_PARTLY = " This drift is rough, so faint sources may still be mixed."
NAMED = 'The channels drift slowly, which spoils these statistics. "auto" fits without the drift.'
SUSPECTED = "The channels hold slow waves. If those are drift, it keeps the sources mixed: high-pass filter them first."


def allow_for_drift(plain: Fit, data: ArrayLike, kept: Array, options: Options) -> tuple[Fit, str]:
    """The fit to report in place of `plain`, which is of the `kept` samples as they are, and a sentence or none."""
    if (count := len(plain.V)) == 1 or plain.result.status == "failed" or not has_slow_waves(plain.white.signals):
        return plain, ""
    is_auto = options.statistics == "auto"
    if not is_auto and count > MOST_SOURCES_TO_CONFIRM:
        return plain, SUSPECTED if plain.doubts.mixed else ""
    auto = options if is_auto else Options(options.method, "auto", on_sweep=options.on_sweep)
    found = _fit_without_drift(plain if is_auto else lags_if_better(fit(plain.white, auto), auto), data, kept, auto)
    if found is None:
        return plain, ""
    steady, variances, is_rough = found
    if is_auto:
        return steady._replace(white=replace(steady.white, notes=plain.white.notes)), REMOVED + is_rough * ONLY_PARTLY
    mixed = sorted({*plain.doubts.mixed, *_disagreeing_rows(plain, steady, variances)})
    return plain._replace(doubts=plain.doubts._replace(mixed=tuple(mixed))), NAMED


def _fit_without_drift(plain: Fit, data: ArrayLike, kept: Array, options: Options) -> tuple[Fit, Array, bool] | None:
    """That fit, its outputs' variances with the drift, and whether that is rough. None if the waves seem sources.

    They are drift only if every way of filtering them out leads to other sources, and `plain` is the worse fit.
    """
    count = len(plain.V)
    channels = as_channels(data)
    channels -= plain.white.means

    def variances(other: Fit) -> Array:
        return np.array([(row @ channels)[kept].var() for row in other.unmixing])

    rest = without_baseline(channels, kept)
    steps = whiten(differences(channels, kept), count)
    level_steps, filtered = (steps, steps) if rest is None else (whiten(np.diff(rest), count), whiten(rest, count))
    if min(len(white.signals) for white in (steps, level_steps, filtered)) < count:
        return None
    if (doubted := len(plain.doubts.mixed)) < NEARLY_ALL * count and has_only_hiss(filtered.signals, everywhere=False):
        return None  # the filter has swallowed a source, and the sensors' noise is left in its place
    on_steps = fit(steps, options)
    if not _disagreeing_rows(plain, on_steps, variances(on_steps)):
        return None  # a baseline can swallow a slow source whole, but differences cannot

    # What is left of a rough drift biases all but the hiss-proof fit, unseen. So straying from that counts too.
    unbiased = fit(level_steps, options, hiss_proof_matrices)

    def error(candidate: Fit) -> float:
        parts = power(candidate.unmixing @ unbiased.mixing)
        strays = np.mean(1 - parts.max(axis=1) / parts.sum(axis=1))
        return float(candidate.doubts.crosstalk.likely + strays / 2) * (1 if candidate.white is filtered else 2)

    steady = min([unbiased, on_steps, *([] if rest is None else [fit(filtered, options)])], key=error)
    crosstalk = steady.doubts.crosstalk
    if steady.result.status == "failed" or not crosstalk.is_below(crosstalk_on(plain.unmixing, filtered).seen):
        return None
    # The filter favours the fit that was made through it. So that must be precise, or clear up most doubts.
    is_clearer = len(steady.doubts.mixed) <= doubted / 2 and doubted >= (count / 2 if rest is None else 1)
    if (crosstalk.likely < TRIFLE or is_clearer) and _disagreeing_rows(plain, steady, variances(steady)):
        return steady, variances(steady), rest is None
    return None


def _disagreeing_rows(plain: Fit, steady: Fit, variances: Array) -> tuple[int, ...]:
    """The outputs of `plain` that do not each match an output of `steady`, the fit without drift.

    The latter have unit variance without the slow waves, and `variances` with them. A fast source is judged
    fairly only in the first way, and a slow one only in the second.
    """
    weights = plain.unmixing @ steady.mixing
    parts = np.array([power(weights), power(weights) * variances])
    leaks = 1 - parts.max(axis=2) / parts.sum(axis=2)
    picks = np.where(leaks[0] < AGREEMENT, *parts.argmax(axis=2))
    is_shared = np.bincount(picks)[picks] > 1
    return tuple(np.flatnonzero(is_shared | (leaks.min(axis=0) > AGREEMENT)).tolist())
