"""The step after the sweeps in `statistics="auto"`: estimate the leaks, subtract them, and repeat."""

import numpy as np

from jdcore.arrays import Array
from jdcore.separation.leaks import estimate_leaks, segments
from jdcore.separation.views import power
from jdcore.separation.whitening import Whitened

MOST_ROUNDS = 10
# An estimate with a standard error above VAGUE could undo good sweeps, so it must be EVIDENCE times that error.
VAGUE = 0.06
EVIDENCE = 2.0
# The estimates hold for small leaks, so a large one is taken away over several rounds.
LARGEST_LEAK = 0.3
# Below 1, a step cannot make V singular.
LARGEST_STEP = 0.7
# Done when each output's step has less than this share of the power of its own standard error.
SETTLED = 0.3


def refined(V: Array, white: Whitened) -> tuple[Array, int]:
    """Improve a V with unit rows that nearly separates the whitened signals. Also returns the number of rounds."""
    for rounds in range(1, MOST_ROUNDS + 1):
        leaks = estimate_leaks(V, white, segments(white.signals))
        is_evident = power(leaks.sizes) > EVIDENCE**2 * leaks.variances
        step = np.where(is_evident | (leaks.variances < VAGUE**2), leaks.sizes, 0)
        step /= np.maximum(1, np.abs(step) / LARGEST_LEAK)
        step /= max(1, np.linalg.norm(step, 2) / LARGEST_STEP)
        V = unit_rows(V - step @ V)
        if (power(step).sum(axis=1) <= SETTLED * leaks.variances.sum(axis=1)).all():
            return V, rounds
    return V, MOST_ROUNDS


def unit_rows(V: Array) -> Array:
    """On whitened signals, unit rows give unit variance."""
    return V / np.linalg.norm(V, axis=1, keepdims=True)
