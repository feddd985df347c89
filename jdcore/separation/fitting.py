"""One fit: whiten, estimate a matrix set, diagonalize it, refine, and put the sources in order."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from jdcore.algorithms import Method, lookup
from jdcore.arrays import Array, unit_rows
from jdcore.driver import Result, diagonalize
from jdcore.separation.checking.crosstalk import TRIFLE
from jdcore.separation.checking.doubts import Doubts, find_doubts
from jdcore.separation.refining.refinement import refined
from jdcore.separation.refining.resonances import are_resonances, fit_resonances
from jdcore.separation.statistics import ESTIMATORS, make_positive_definite, name_matrices
from jdcore.separation.whitening import Whitened

TOLERANCE = 1e-8
# The refinement takes over from here, so the slow last sweeps would be wasted.
TOLERANCE_BEFORE_REFINING = 1e-2


class Options(NamedTuple):
    """As in `separate`."""

    method: Method
    statistics: str
    max_sweeps: int = 100
    keep_history: bool = False
    on_sweep: Callable[[int], None] | None = None
    refine: bool = True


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


def fit(white: Whitened, options: Options, estimate: Callable[[Array], Array] | None = None) -> Fit:
    """The matrices of `estimate` take the place of the options' statistics, and are not refined."""
    method, statistics, max_sweeps, keep_history, on_sweep, refine = options
    is_refined = statistics == "auto" and estimate is None
    matrices = (estimate or ESTIMATORS[statistics].estimate)(white.signals)
    names = name_matrices(statistics, white.signals, len(matrices))
    if lookup(method).needs_definite:
        matrices, names = make_positive_definite(matrices, names)
    if has_pairs := len(white.signals) > 1:
        tol = TOLERANCE_BEFORE_REFINING if is_refined else TOLERANCE
        result = diagonalize(matrices, method, max_sweeps, tol, keep_history=keep_history, on_sweep=on_sweep)
    else:
        message = "There is only one source, so nothing was left to separate."
        result = Result(np.eye(1), 0, "converged", message, np.eye(1)[None] if keep_history else None, 1)

    V, rounds = unit_rows(result.V), 0
    if refine and is_refined and has_pairs and result.status != "failed":
        V, rounds = refined(V, white)
        if are_resonances(V, white.signals):
            V = unit_rows(fit_resonances(V, white))
    arrangement = _arrangement(V, white.loadings)
    V = arrangement @ V
    history = () if result.history is None else tuple(arrangement @ unit_rows(step) for step in result.history)
    return Fit(white, matrices, tuple(names), result, V, history, rounds, find_doubts(V, white))


def lags_if_better(auto: Fit, options: Options) -> Fit:
    """Blocks and cumulants mislead where sources fade together, or have only a few cycles. Lags do not."""
    if auto.doubts.crosstalk.likely <= TRIFLE or are_resonances(auto.V, auto.white.signals):
        return auto  # nothing is left, or it has used all that the spectra tell
    on_lags = fit(auto.white, options._replace(statistics="lags", on_sweep=None))
    is_better = on_lags.result.status != "failed" and on_lags.doubts.crosstalk.is_below(auto.doubts.crosstalk.likely)
    return on_lags if is_better else auto


def _arrangement(V: Array, loadings: Array) -> Array:
    """The signed permutation that puts strong sources first, each positive in the channel it shows most."""
    mixing = loadings @ np.linalg.pinv(V)
    peaks = mixing[np.abs(mixing).round(9).argmax(axis=0), np.arange(len(V))]
    order = np.argsort(-np.linalg.norm(mixing, axis=0).round(9), kind="stable")
    return np.diag(np.where(peaks, np.sign(peaks), 1))[order]
