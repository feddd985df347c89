"""Whether one algorithm's mean is below another's, judged on the same problems."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array

RESAMPLES = 2000
FEWEST_RUNS = 5
"""Resampling fewer says nothing about the spread."""
RESOLUTION = 1.001
"""Two methods with one answer differ by less than this factor, since each stops a little short of it."""
_TINY = 1e-40


class Ratio(NamedTuple):
    """One mean over another, with its 95 % interval."""

    value: float
    low: float
    high: float

    @property
    def clearly_below(self) -> bool:
        return self.high < 1 / RESOLUTION

    @property
    def clearly_above(self) -> bool:
        return self.low > RESOLUTION


def ratio_of_means(first: Array, second: Array) -> Ratio:
    """A paired bootstrap: the runs are drawn again with replacement, the same ones for both.

    The arrays have shape (runs,) or (runs, noise levels). The levels' ratios are combined by their geometric
    mean, which is the average gap between two curves on a logarithmic axis.
    """
    runs = len(first)
    first, second = first.reshape(runs, -1), second.reshape(runs, -1)
    value = float(_ratios(np.ones((1, runs)), first, second)[0])
    if runs < FEWEST_RUNS:
        return Ratio(value, 0, np.inf)
    low, high = np.percentile(_ratios(_draws(runs), first, second), [2.5, 97.5])
    return Ratio(value, float(low), float(high))


def height(means: Array) -> Array:
    """The geometric mean along the last axis."""
    return np.exp(np.log(np.maximum(means, _TINY)).mean(axis=-1))


def _ratios(counts: Array, first: Array, second: Array) -> Array:
    return height(counts @ first) / height(counts @ second)


@lru_cache(maxsize=4)
def _draws(runs: int) -> Array:
    """How often each resample takes each run. They are seeded, so that a study always gets the same verdicts."""
    resamples = min(RESAMPLES, max(20_000_000 // runs, 200))  # bounds the memory of a very long study
    return np.random.default_rng(0).multinomial(runs, np.full(runs, 1 / runs), resamples).astype(float)
