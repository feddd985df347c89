"""Slow drift: each channel's own is a further source, so there are more sources than channels.

A filter that treats all channels alike leaves the mixing as it is. So the drift can be filtered out for the fit.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from jdcore.arrays import Array
from jdcore.separation.channels import as_channels
from jdcore.separation.checking.views import power
from jdcore.separation.fitting import Fit, Options, fit
from jdcore.separation.tidying.hiss_proof import HISS_PROOF, has_only_hiss_somewhere, second_opinion
from jdcore.separation.tidying.slow_waves import differences, slow_directions, without_baseline
from jdcore.separation.whitening import whiten

# Two fits agree if the outputs of one, as sums of the other's, have this SIR.
AGREEMENT_DB = 20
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
    count = len(plain.V)
    slow = slow_directions(plain.white.signals) if count > 1 and plain.result.status != "failed" else 0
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

    They are drift only if every way of filtering them out leads to other sources, and `plain` is the worse fit.
    """
    count = len(plain.V)
    channels = as_channels(data)
    channels -= plain.white.means

    def variances(other: Fit) -> Array:
        return np.array([(row @ channels)[kept].var() for row in other.unmixing])

    rest = without_baseline(channels, kept)
    steps = whiten(differences(channels, kept), count)
    level_steps = steps if rest is None else whiten(np.diff(rest), count)
    levelled = None if rest is None else whiten(rest, count)
    if any(white and len(white.signals) < count for white in (steps, level_steps, levelled)):
        return None
    doubted = len(plain.doubts.mixed)
    if doubted < NEARLY_ALL * count and has_only_hiss_somewhere((levelled or steps).signals):
        return None  # the filter has swallowed a source, and the sensors' noise is left in its place
    opinion = second_opinion(level_steps)
    is_refuted = opinion.refutes(plain.unmixing)
    if not is_refuted and slow > count / 2 and not doubted:
        return None  # so many slow waves, if they were not sources, would have left doubts
    if not is_refuted and rest is None and doubted < count / 2:
        return None  # a rough drift spoils most outputs, and a square wave is rough too
    on_steps = fit(steps, options)
    if not _disagreeing_rows(plain, on_steps, variances(on_steps)):
        return None  # a baseline can swallow a slow source whole, but differences cannot

    # The most precise fit comes first. What is left of a rough drift can bias all but the last.
    candidates = [fit(levelled, options), on_steps] if levelled else [on_steps]
    confirmed = [each for each in candidates if opinion.confirms(each.unmixing)]
    steady = confirmed[0] if confirmed else fit(level_steps, options, HISS_PROOF)
    is_better = steady.result.status != "failed" and (is_refuted or len(steady.doubts.mixed) <= doubted / 2)
    if is_better and _disagreeing_rows(plain, steady, variances(steady)):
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
    picks = np.where(leaks[0] < 10 ** (-AGREEMENT_DB / 10), *parts.argmax(axis=2))
    is_shared = np.bincount(picks)[picks] > 1
    return tuple(np.flatnonzero(is_shared | (leaks.min(axis=0) > 10 ** (-AGREEMENT_DB / 10))).tolist())
