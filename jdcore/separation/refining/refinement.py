"""The step after the sweeps in `statistics="auto"`: estimate the leaks, subtract them, and repeat."""

import numpy as np

from jdcore.arrays import Array, unit_rows
from jdcore.separation.checking.leaks import estimate_leaks, segments
from jdcore.separation.checking.views import power
from jdcore.separation.whitening import Whitened

MOST_ROUNDS = 10
# An estimate with a standard error above VAGUE could undo good sweeps, so it must be EVIDENCE times that error.
VAGUE = 0.025
EVIDENCE = 5.0
# The estimates hold for small leaks, so a large one is taken away over several rounds.
LARGEST_LEAK = 0.3
# Below 1, a step cannot make V singular.
LARGEST_STEP = 0.7
# Done when each output's step has less than this share of the power of its own standard error.
SETTLED = 0.3
# Sound steps shrink fast. One above SMALL_STEP that is still this share of the last is chasing noise.
SHRINKING = 0.5
SMALL_STEP = 0.03


def refined(swept: Array, white: Whitened) -> tuple[Array, int]:
    """Improve a V with unit rows that nearly separates the whitened signals. Also returns the number of rounds.

    An output whose steps do not shrink goes back to its row of `swept`, and stays there.
    """
    V = swept
    given_up = np.zeros(len(V), dtype=bool)
    last_sizes = np.full(len(V), np.inf)
    for rounds in range(1, MOST_ROUNDS + 1):
        leaks = estimate_leaks(V, white, segments(white.signals))
        is_evident = power(leaks.sizes) > EVIDENCE**2 * leaks.variances
        wanted = np.where(is_evident | (leaks.variances < VAGUE**2), leaks.sizes, 0)
        wanted[given_up] = 0
        sizes = np.linalg.norm(wanted, axis=1)
        errors = np.sqrt(leaks.variances.sum(axis=1))

        drifting = (sizes > SHRINKING * last_sizes) & (sizes > np.maximum(errors, SMALL_STEP))
        if drifting.any():
            given_up |= drifting
            V = np.where(drifting[:, None], swept, V)
            last_sizes[:] = np.inf  # the other outputs' leaks have changed with it
            continue

        step = wanted / np.maximum(1, np.abs(wanted) / LARGEST_LEAK)
        step /= max(1, np.linalg.norm(step, 2) / LARGEST_STEP)
        V = unit_rows(V - step @ V)
        if (sizes**2 <= SETTLED * errors**2).all():
            return V, rounds
        last_sizes = np.where((step == wanted).all(axis=1), sizes, np.inf)  # after a shortened step, more must follow
    return V, MOST_ROUNDS
