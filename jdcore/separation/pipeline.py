"""`separate`: whiten, estimate a matrix set, diagonalize it, refine, and put the sources in order."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from jdcore.algorithms import Method, lookup
from jdcore.arrays import Array, whole_number
from jdcore.driver import Result, diagonalize
from jdcore.separation.channels import as_channels
from jdcore.separation.doubts import doubts, still_mixed
from jdcore.separation.refinement import refined, unit_rows
from jdcore.separation.statistics import ESTIMATORS, make_positive_definite
from jdcore.separation.whitening import apply_in_place, whiten

TOLERANCE = 1e-8
# The refinement takes over from here, so the slow last sweeps would be wasted.
TOLERANCE_BEFORE_REFINING = 1e-2


@dataclass(frozen=True, eq=False)
class Separation:
    """What `separate` found. R is the rank of the data: the number of channels, or fewer.

    Attributes
    ----------
    sources : (R, samples) array
        Zero mean and unit variance, the one that explains most of the channels first.
    unmixing : (R, channels) array
        `sources = unmixing @ (data - data.mean(axis=1, keepdims=True))`.
    whitening : (R, channels) array
        The step before diagonalization. Unrefined, `unmixing` is `result.V @ whitening`, reordered and rescaled.
    matrices : (K, R, R) array
        The set that was diagonalized.
    result : Result
        What `diagonalize` returned for it.
    notes : tuple of str
        Sentences for the user: flat or duplicate channels, a low rank, doubts about the result.
    history : tuple of (R, channels) arrays
        The unmixing before the first sweep and after each, when asked for; otherwise empty.
        These are the algorithm's own work: the refinement comes after the last.
    mixing : (channels, R) array
        How much of each source is in each channel: `data = mixing @ sources + means`.
    means : (channels, 1) array
    refinement_rounds : int
        How many rounds of refinement followed the sweeps; 0 unless the statistics are "auto".
    still_mixed : tuple of int
        The rows of `sources` that are probably not separated.
    """

    sources: Array
    unmixing: Array
    whitening: Array
    matrices: Array
    result: Result
    notes: tuple[str, ...]
    history: tuple[Array, ...]
    mixing: Array
    means: Array
    refinement_rounds: int
    still_mixed: tuple[int, ...]

    def without(self, rows: int | Iterable[int]) -> Array:
        """The data, (channels, samples) in their own units, without these rows of `sources` (counting from 0)."""
        kept = self.mixing.copy()
        count = len(self.sources)
        for row in rows if isinstance(rows, Iterable) else [rows]:
            if whole_number(row, "A source's row", 0) >= count:
                raise ValueError(f"There is no source in row {row}. The rows are 0 to {count - 1}.")
            kept[:, row] = 0
        return kept @ self.sources + self.means


def separate(
    data: ArrayLike,
    method: Method = "cjdi",
    statistics: str = "lags",
    *,
    max_sweeps: int = 100,
    keep_history: bool = False,
    on_sweep: Callable[[int], None] | None = None,
    refine: bool = True,
) -> Separation:
    """Recover independent sources from instantaneous mixtures of them.

    Parameters
    ----------
    data : (channels, samples) array
        Real or complex, at any sample rate, in any units, with any offsets. Real data give real sources.
    method : str or function
        As in `diagonalize`.
    statistics : {"lags", "blocks", "cumulants", "auto"}
        What tells the sources apart: their spectra, when and where in frequency they are loud, or the
        distribution of their values. "auto" uses all three, then refines the result with a model of each source.
    max_sweeps, keep_history, on_sweep
        As in `diagonalize`.
    refine : bool
        False stops "auto" after the sweeps, to show the algorithm's own work.

    Returns
    -------
    Separation

    Raises
    ------
    ValueError
        For missing values (with their position), too few samples, too many channels or an unknown name.
    """
    if not isinstance(statistics, str) or statistics not in ESTIMATORS:
        raise ValueError(f"Unknown statistics {statistics!r}. Choose one of: {', '.join(ESTIMATORS)}.")
    estimator = ESTIMATORS[statistics]
    algorithm = lookup(method)
    channels = as_channels(data)
    if refusal := algorithm.refusal(np.iscomplexobj(channels)):
        raise ValueError(refusal)
    if len(channels) > estimator.most_channels:
        others = [name for name, other in ESTIMATORS.items() if len(channels) <= other.most_channels]
        raise ValueError(
            f"{len(channels)} channels are too many for {statistics}, whose limit is "
            f"{estimator.most_channels}. Use {' or '.join([*others, 'fewer channels'])}."
        )
    white = whiten(channels)
    matrices = estimator.estimate(white.signals)
    if algorithm.needs_definite:
        matrices = make_positive_definite(matrices)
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
    arrangement = _arrangement(V, white.loadings)
    V = arrangement @ V
    mixed = still_mixed(V, white)
    history = () if result.history is None else result.history
    return Separation(
        sources=apply_in_place(V, white.signals),
        unmixing=V @ white.matrix,
        whitening=white.matrix,
        matrices=matrices,
        result=result,
        notes=(*white.notes, *doubts(result, mixed, statistics)),
        history=tuple(arrangement @ unit_rows(step) @ white.matrix for step in history),
        mixing=white.scales * (white.loadings @ np.linalg.pinv(V)),
        means=white.means,
        refinement_rounds=rounds,
        still_mixed=mixed,
    )


def _arrangement(V: Array, loadings: Array) -> Array:
    """The signed permutation that puts strong sources first, each positive in the channel it shows most."""
    mixing = loadings @ np.linalg.pinv(V)
    peaks = mixing[np.abs(mixing).round(9).argmax(axis=0), np.arange(len(V))]
    order = np.argsort(-np.linalg.norm(mixing, axis=0).round(9), kind="stable")
    return np.diag(np.where(peaks, np.sign(peaks), 1))[order]
