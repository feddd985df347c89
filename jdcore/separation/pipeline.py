"""`separate`: whiten, estimate a matrix set, diagonalize it, and put the sources in order."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from jdcore.algorithms import Method, lookup
from jdcore.arrays import Array, congruence
from jdcore.driver import Result, diagonalize
from jdcore.numerics.metrics import modulus_of_uniqueness
from jdcore.separation.channels import as_channels
from jdcore.separation.statistics import ESTIMATORS, make_positive_definite
from jdcore.separation.whitening import apply_in_place, whiten

# Above this modulus of uniqueness, what tells two sources apart is mostly estimation error.
AMBIGUOUS_MOU = 0.995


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
        The step before diagonalization: `unmixing` is `result.V @ whitening`, rows reordered and rescaled.
    matrices : (K, R, R) array
        The set that was diagonalized.
    result : Result
        What `diagonalize` returned for it.
    notes : tuple of str
        Sentences for the user: flat or duplicate channels, a low rank, doubts about the result.
    history : tuple of (R, channels) arrays
        The unmixing before the first sweep and after each, when asked for; otherwise empty.
    """

    sources: Array
    unmixing: Array
    whitening: Array
    matrices: Array
    result: Result
    notes: tuple[str, ...]
    history: tuple[Array, ...]


def separate(
    data: ArrayLike,
    method: Method = "cjdi",
    statistics: str = "lags",
    *,
    max_sweeps: int = 100,
    keep_history: bool = False,
    on_sweep: Callable[[int], None] | None = None,
) -> Separation:
    """Recover independent sources from instantaneous mixtures of them.

    Parameters
    ----------
    data : (channels, samples) array
        Real or complex, at any sample rate, in any units, with any offsets. Real data give real sources.
    method : str or function
        As in `diagonalize`.
    statistics : {"lags", "blocks", "cumulants"}
        What tells the sources apart: their spectra, when and where in frequency they are loud, or the
        distribution of their values.
    max_sweeps, keep_history, on_sweep
        As in `diagonalize`.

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
    estimated = estimator.estimate(white.signals)
    matrices = make_positive_definite(estimated) if algorithm.needs_definite else estimated
    if len(white.signals) > 1:
        result = diagonalize(matrices, method, max_sweeps, keep_history=keep_history, on_sweep=on_sweep)
    else:
        message = "There is only one source, so nothing was left to separate."
        result = Result(np.eye(1), 0, "converged", message, np.eye(1)[None] if keep_history else None, 1)
    arrangement = _arrangement(_unit_rows(result.V), white.loadings)
    rotation = arrangement @ _unit_rows(result.V)
    history = () if result.history is None else result.history
    return Separation(
        sources=apply_in_place(rotation, white.signals),
        unmixing=rotation @ white.matrix,
        whitening=white.matrix,
        matrices=matrices,
        result=result,
        notes=(*white.notes, *_doubts(result, estimated, statistics)),
        history=tuple(arrangement @ _unit_rows(V) @ white.matrix for V in history),
    )


def _unit_rows(V: Array) -> Array:
    """On whitened signals, unit rows give unit variance."""
    return V / np.linalg.norm(V, axis=1, keepdims=True)


def _arrangement(V: Array, loadings: Array) -> Array:
    """The signed permutation that puts strong sources first, each positive in the channel it shows most."""
    mixing = loadings @ np.linalg.pinv(V)
    peaks = mixing[np.abs(mixing).round(9).argmax(axis=0), np.arange(len(V))]
    order = np.argsort(-np.linalg.norm(mixing, axis=0).round(9), kind="stable")
    return np.diag(np.where(peaks, np.sign(peaks), 1))[order]


def _doubts(result: Result, matrices: Array, statistics: str) -> list[str]:
    if result.status == "failed":
        return [f"{result.message} The sources may still be mixed; try another method."]
    if result.status == "max_sweeps":
        return [f"The method had not settled by sweep {result.sweeps}, so some sources may still be mixed."]
    diagonals = np.einsum("kii->ki", congruence(result.V, matrices))
    if len(result.V) > 1 and modulus_of_uniqueness(diagonals) > AMBIGUOUS_MOU:
        others = " or ".join(name for name in ESTIMATORS if name != statistics)
        return [f"At least two sources have nearly the same {statistics} and may still be mixed. Try {others}."]
    return []
