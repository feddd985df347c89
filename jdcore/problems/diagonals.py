"""Bends drawn diagonals (K, N) to a modulus of uniqueness and a condition number, both at once.

Each stage moves the draw as little as it must, so that the result follows the targets continuously:

1. For a higher MOU, the most coherent pair is pulled together.
2. Sizes are clipped to the window that cond(D) allows, and a descent inside it restores the MOU.
3. The weakest source is scaled until cond(D) is exact. That leaves the MOU alone.

Real diagonals cannot change sign at a bounded cond(D) without a small jump.
"""

from functools import lru_cache

import numpy as np

from jdcore.arrays import Array, adjoint
from jdcore.numerics.metrics import coherences, diagonal_condition, modulus_of_uniqueness
from jdcore.problems.descent import Window, descend, spread_out

_TOLERANCE = 0.004  # on log(1 − MOU)
_RESTARTS = 12


def welch_bound(n: int, k: int) -> float:
    """No N vectors of length K have a smaller largest coherence."""
    return float(np.sqrt(max(n - k, 0) / (k * (n - 1))))


def shape_diagonals(drawn: Array, mou: float | None, condition: float | None, positive: bool) -> Array:
    if mou is None and condition is None:
        return drawn.copy()
    return _shape(drawn.tobytes(), drawn.dtype, drawn.shape, mou, condition, positive).copy()


# The other sliders leave the diagonals alone, so they need not wait for the descent again.
@lru_cache(maxsize=256)
def _shape(
    raw: bytes,
    dtype: np.dtype,
    shape: tuple[int, int],
    mou: float | None,
    condition: float | None,
    positive: bool,
) -> Array:
    drawn = np.frombuffer(raw, dtype).reshape(shape)
    k, n = shape
    target = modulus_of_uniqueness(drawn) if mou is None else float(mou)
    held = diagonal_condition(drawn) if condition is None else float(condition)
    window = Window.around(drawn, held, positive)
    shaped = window.clip(drawn) if k == 1 else _with_uniqueness(drawn, target, window)
    if condition is None and k > 1 and _miss(shaped, target) > _TOLERANCE:
        # Nobody asked for the drawn cond(D), so it gives way before the MOU does.
        freer = _with_uniqueness(drawn, target, Window.around(drawn, 1000 * held, positive))
        if _miss(freer, target) < _TOLERANCE:
            return freer

    sizes = np.abs(drawn)
    weakest = (sizes / sizes.max(axis=1, keepdims=True)).min(axis=0).argmin()
    sizes = np.abs(shaped)
    others = sizes[:, np.arange(n) != weakest].max(axis=1)
    shaped[:, weakest] *= (others / sizes[:, weakest]).max() / held
    return shaped


def _miss(diagonals: Array, mou: float) -> float:
    return abs(np.log(max(1 - coherences(diagonals).max(), 1e-15) / max(1 - mou, 1e-15)))


def _with_uniqueness(drawn: Array, mou: float, window: Window) -> Array:
    def attempt(start: Array) -> Array:
        table = coherences(start)
        pair = divmod(int(table.argmax()), len(table))
        if table.max() < mou:
            start = _pulled_together(start, pair, mou, window)
        elif start.dtype.kind == "f" and not window.positive:
            start = descend(start, pair, mou, window, free_signs=True)
        start = window.clip(start)
        return start if _miss(start, mou) < 1e-6 else descend(start, pair, mou, window)

    k, n = drawn.shape
    tries = [attempt(drawn)] if mou >= welch_bound(n, k) else []
    if tries and _miss(tries[0], mou) < _TOLERANCE:
        return tries[0]

    # Out of reach from the draw: come up from the lowest MOU found, which does not depend on the target.
    stream = np.random.default_rng(0)
    start = drawn
    for _ in range(_RESTARTS if drawn.dtype.kind == "f" and drawn.size <= 100 else 1):
        lowest = spread_out(start, window)
        tries.append(attempt(lowest) if coherences(lowest).max() < mou else lowest)
        if _miss(tries[-1], mou) < _TOLERANCE:
            break
        start = drawn + stream.standard_normal(drawn.shape)  # other signs
    return min(tries, key=lambda tried: _miss(tried, mou))


def _pulled_together(diagonals: Array, pair: tuple[int, int], mou: float, window: Window) -> Array:
    """Move two profiles towards each other until, once clipped, their coherence is `mou`.

    A pair is only hard when one profile is near a real multiple of the other, so its relative phase is
    turned to zero on the way.
    """
    i, j = pair
    first, second = diagonals[:, i], diagonals[:, j]
    phase = np.sign(np.vdot(first, second))
    aligned = second * phase.conj()
    middle = (first + aligned) / 2
    spread = np.stack([first - middle, aligned - middle], axis=1)
    middle = np.stack([middle, middle], axis=1)

    def coherence(apart: float) -> float:
        columns = window.clip(middle + apart * spread)
        gram = np.abs(adjoint(columns) @ columns)
        return gram[0, 1] / np.sqrt(gram[0, 0] * gram[1, 1])

    near, far = 0.0, 1.0
    for _ in range(24):  # on the square root, which resolves the close end
        half = (near + far) / 2
        if coherence(half**2) > mou:
            near = half
        else:
            far = half
    apart = near**2
    pulled = diagonals.copy()
    pulled[:, pair] = middle + apart * spread
    pulled[:, j] *= phase ** (apart**2) if diagonals.dtype.kind == "c" else phase
    return pulled
