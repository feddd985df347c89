"""One fit: whiten, estimate a matrix set, diagonalize it, refine, and put the sources in order."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from jdcore.algorithms import Method, lookup
from jdcore.arrays import Array
from jdcore.driver import Result, diagonalize
from jdcore.separation.checking.doubts import Doubts, find_doubts
from jdcore.separation.refining.refinement import refined, unit_rows
from jdcore.separation.refining.resonances import are_resonances, fit_resonances
from jdcore.separation.statistics import ESTIMATORS, Estimator, make_positive_definite
from jdcore.separation.whitening import Whitened

TOLERANCE = 1e-8
# The refinement takes over from here, so the slow last sweeps would be wasted.
TOLERANCE_BEFORE_REFINING = 1e-2


class Options(NamedTuple):
    """As in `separate`."""

    method: Method
    statistics: str
    max_sweeps: int
    keep_history: bool
    on_sweep: Callable[[int], None] | None
    refine: bool


class Fit(NamedTuple):
    white: Whitened
    matrices: Array
    matrix_names: tuple[str, ...]
    result: Result
    V: Array
    """From the whitened signals to the sources, refined and in order."""
    history: tuple[Array, ...]
    """V before the first sweep and after each, in the same order."""
    refinement_rounds: int
    doubts: Doubts

    @property
    def unmixing(self) -> Array:
        return self.V @ self.white.matrix

    @property
    def mixing(self) -> Array:
        return self.white.scales * (self.white.loadings @ np.linalg.pinv(self.V))


def fit(white: Whitened, options: Options, estimator: Estimator | None = None) -> Fit:
    """An `estimator` takes the place of the options' statistics."""
    method, statistics, max_sweeps, keep_history, on_sweep, refine = options
    estimator = estimator or ESTIMATORS[statistics]
    matrices = estimator.estimate(white.signals)
    names = estimator.name(white.signals, len(matrices))
    if lookup(method).needs_definite:
        matrices, names = make_positive_definite(matrices, names)
    has_pairs = len(white.signals) > 1
    if has_pairs:
        tol = TOLERANCE_BEFORE_REFINING if estimator.is_refined else TOLERANCE
        result = diagonalize(matrices, method, max_sweeps, tol, keep_history=keep_history, on_sweep=on_sweep)
    else:
        message = "There is only one source, so nothing was left to separate."
        result = Result(np.eye(1), 0, "converged", message, np.eye(1)[None] if keep_history else None, 1)

    V = unit_rows(result.V)
    rounds = 0
    if refine and estimator.is_refined and has_pairs and result.status != "failed":
        V, rounds = refined(V, white)
        if are_resonances(V, white.signals):
            V = unit_rows(fit_resonances(V, white))
    arrangement = _arrangement(V, white.loadings)
    V = arrangement @ V
    history = () if result.history is None else tuple(arrangement @ unit_rows(step) for step in result.history)
    return Fit(white, matrices, tuple(names), result, V, history, rounds, find_doubts(V, white))


def _arrangement(V: Array, loadings: Array) -> Array:
    """The signed permutation that puts strong sources first, each positive in the channel it shows most."""
    mixing = loadings @ np.linalg.pinv(V)
    peaks = mixing[np.abs(mixing).round(9).argmax(axis=0), np.arange(len(V))]
    order = np.argsort(-np.linalg.norm(mixing, axis=0).round(9), kind="stable")
    return np.diag(np.where(peaks, np.sign(peaks), 1))[order]
