"""Moves diagonals towards a modulus of uniqueness while their sizes stay inside a window."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array, adjoint

# From the table of coherences to a cost and its derivative in each of them.
Cost = Callable[[Array], tuple[float, Array]]


class Window(NamedTuple):
    """The sizes that each matrix's diagonal entries may take, as columns (K, 1)."""

    low: Array
    high: Array
    positive: bool

    @classmethod
    def around(cls, drawn: Array, condition: float, positive: bool) -> "Window":
        sizes = np.abs(drawn)
        high = np.minimum(sizes.max(axis=1), condition * np.sqrt((sizes**2).mean(axis=1)))[:, None]
        return cls(high / condition, high, positive)

    def clip(self, diagonals: Array) -> Array:
        sizes = np.clip(np.abs(diagonals), self.low, self.high)
        if self.positive:
            return sizes
        return np.sign(np.where(diagonals == 0, 1, diagonals)) * sizes


def descend(start: Array, pair: tuple[int, int], mou: float, window: Window, free_signs: bool = False) -> Array:
    """Bring the coherence of `pair` to `mou`, and every other one to `mou` or less."""
    # Keeps the logarithm of a far smaller gap from swamping the rest.
    softening = 0.1 * (1 - mou) + 1e-15
    goal = np.log(1 - mou + softening)

    def cost(table: Array) -> tuple[float, Array]:
        gaps = np.maximum(1 - table, 0) + softening
        errors = goal - np.log(gaps)
        counted = np.maximum(errors, 0)
        counted[pair] = counted[pair[::-1]] = errors[pair]
        return float(np.vdot(counted, counted)), 2 * counted / gaps

    return _minimize(cost, start, window, free_signs, steps=400, enough=1e-7)


def spread_out(start: Array, window: Window) -> Array:
    """Diagonals with about the lowest modulus of uniqueness that a local search finds."""

    def soft_maximum(sharpness: float) -> Cost:
        def cost(table: Array) -> tuple[float, Array]:
            top = table.max()
            weights = np.exp(sharpness * (table - top))
            return top + np.log(weights.sum()) / sharpness, weights / weights.sum()

        return cost

    if start.dtype.kind == "f" and not window.positive:
        start = _minimize(soft_maximum(20), start, window, free_signs=True, steps=40)
    start = window.clip(start)
    for sharpness in (20, 100, 1000):
        start = _minimize(soft_maximum(sharpness), start, window, free_signs=False, steps=100)
    return start


def _minimize(cost: Cost, start: Array, window: Window, free_signs: bool, steps: int, enough: float = -np.inf) -> Array:
    """Projected gradient descent with Barzilai–Borwein steps.

    SciPy's bounded minimizers know boxes but not the rings that complex entries live in, and importing
    them would delay the first page.
    """
    signs = np.sign(start)

    def project(diagonals: Array) -> Array:
        if free_signs:
            return np.clip(diagonals, -window.high, window.high)
        if start.dtype.kind == "c":
            return window.clip(diagonals)
        return signs * np.clip(signs * diagonals, window.low, window.high)

    def evaluate(diagonals: Array) -> tuple[float, Array]:
        norms = np.sqrt(np.vecdot(diagonals.T, diagonals.T).real)
        unit = diagonals / norms
        gram = adjoint(unit) @ unit
        np.fill_diagonal(gram, 0)
        table = np.abs(gram)
        value, slopes = cost(table)
        pull = unit @ (slopes / np.maximum(table, 1e-300) * gram) - unit * (slopes * table).sum(axis=0)
        return value, 2 * pull / norms

    best = current = project(start)
    value, gradient = evaluate(current)
    values = [value]
    rate = np.inf
    # Short steps follow the flow, which keeps the result continuous in the targets.
    reach = 0.15 * float(window.high.mean())
    for _ in range(steps):
        if value <= enough or (len(values) > 30 and min(values[-30:]) > 0.99 * min(values[:-30]) and enough > 0):
            break
        rate = min(rate, reach / max(np.abs(gradient).max(), 1e-300))
        for _ in range(20):
            trial = project(current - rate * gradient)
            trial_value, trial_gradient = evaluate(trial)
            if trial_value < max(values[-5:]):
                break
            rate /= 4
        else:
            break
        move = trial - current
        bend = np.vdot(move, trial_gradient - gradient).real
        rate = np.vdot(move, move).real / bend if bend > 0 else np.inf
        current, value, gradient = trial, trial_value, trial_gradient
        if value < min(values):
            best = current
        values.append(value)
    return best
