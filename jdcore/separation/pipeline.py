"""`separate`: check the data, leave out bad stretches, fit, and fit again if the channels drift."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from jdcore.algorithms import Method, lookup
from jdcore.arrays import Array, number_between, whole_number
from jdcore.driver import Result
from jdcore.separation.channels import as_channels, channel_labels, complete_samples, fewest_samples
from jdcore.separation.checking.doubts import advice
from jdcore.separation.fitting import Options, fit, lags_if_better
from jdcore.separation.statistics import ESTIMATORS
from jdcore.separation.tidying.drift import allow_for_drift
from jdcore.separation.tidying.gaps import runs
from jdcore.separation.tidying.stretches import screen
from jdcore.separation.whitening import apply_in_place, whiten


@dataclass(frozen=True, eq=False)
class Separation:
    """What `separate` found. R is the number of sources: the rank of the data, or `n_sources` if that is less.

    Attributes
    ----------
    sources : (R, samples) array
        The one that explains most of the channels comes first. Outside `bad_stretches`, each has zero mean
        and unit variance. Where a channel's value is missing, all are zero.
    unmixing : (R, channels) array
        `sources = unmixing @ (data - means)`.
    whitening : (R, channels) array
        The step before diagonalization. Unrefined, `unmixing` is `result.V @ whitening`, reordered and rescaled.
    matrices : (K, R, R) array
        The set that was diagonalized.
    result : Result
        What `diagonalize` returned for it.
    notes : tuple of str
        Sentences for the user: bad stretches, drift, flat or duplicate channels, doubts about the result.
    history : tuple of (R, channels) arrays
        The unmixing before the first sweep and after each, when asked for; otherwise empty.
        These are the algorithm's own work: the refinement comes after the last.
    mixing : (channels, R) array
        How much of each source is in each channel: `data = mixing @ sources + means`, apart from what
        `n_sources` left out.
    means : (channels, 1) array
        Each channel's mean outside `bad_stretches`.
    refinement_rounds : int
        How many rounds of refinement followed the sweeps; 0 unless "auto" kept its own fit.
    still_mixed : tuple of int
        The rows of `sources` that are probably not separated.
    bad_stretches : tuple of (start, stop)
        The samples `data[:, start:stop]` that the fit left out: gaps, bursts and faults of one channel.
    has_echoes : bool
        Whether the recording seems to come from a room, so that `separate_room` would suit it better.
    matrix_names : tuple of str
        A heading for each of `matrices`, such as "lag 3", "block 2, band 5" or, for "auto", "combination 1".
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
    bad_stretches: tuple[tuple[int, int], ...] = ()
    has_echoes: bool = False
    matrix_names: tuple[str, ...] = ()
    _data: Array | None = field(default=None, repr=False)
    """Kept only if the sources cannot rebuild it, because `n_sources` left out directions or values are missing."""

    def transform(self, data: ArrayLike) -> Array:
        """The sources in new data from the same sensors, by the unmixing and the means that were fitted.

        Parameters
        ----------
        data : (channels, samples) array
            Of any length. Where a value is missing (NaN), the sources are zero.

        Returns
        -------
        (R, samples) array
        """
        channels = as_channels(data, len(self.means))
        is_complete = complete_samples(channels, min(1, channels.shape[1]))
        return np.where(is_complete, self.unmixing @ (channels - self.means), 0)

    def without(self, rows: int | Iterable[int], data: ArrayLike | None = None) -> Array:
        """The channels, in their own units, without some sources. Whatever `n_sources` left out stays in them.

        A sample with a missing value is returned as it was given.

        Parameters
        ----------
        rows : int or list of int
            Rows of `sources`, counting from 0.
        data : (channels, samples) array, optional
            New data from the same sensors, to clean in place of those that were fitted. They are not modified.

        Returns
        -------
        (channels, samples) array

        Examples
        --------
        >>> import numpy as np, jdcore
        >>> hum, noise = 10 * np.sin(np.arange(5000)), np.random.default_rng(0).laplace(size=5000)
        >>> data = np.array([hum + noise, hum - noise])
        >>> found = jdcore.separate(data[:, :4000], statistics="auto")
        >>> cleaned = found.without([0], data=data[:, 4000:])
        >>> bool(np.abs(cleaned[0] - noise[4000:]).max() < 0.1)
        True
        """
        count = len(self.sources)
        is_dropped = np.zeros(count, dtype=bool)
        for row in rows if isinstance(rows, Iterable) else [rows]:
            if whole_number(row, "A source's row", 0) >= count:
                raise ValueError(f"There is no source in row {row}. The rows are 0 to {count - 1}.")
            is_dropped[row] = True
        if data is None:
            data = self._data
        if data is None:
            return self.mixing * ~is_dropped @ self.sources + self.means
        return as_channels(data, len(self.means)) - self.mixing[:, is_dropped] @ self.transform(data)[is_dropped]


def separate(
    data: ArrayLike,
    method: Method = "cjdi",
    statistics: str = "lags",
    *,
    max_sweeps: int = 100,
    keep_history: bool = False,
    on_sweep: Callable[[int], None] | None = None,
    refine: bool = True,
    n_sources: int | None = None,
    rate: float | None = None,
    tidy: bool = True,
    names: Sequence[str] | None = None,
) -> Separation:
    """Recover independent sources from instantaneous mixtures of them.

    Parameters
    ----------
    data : (channels, samples) array
        Real or complex, at any sample rate, in any units, with any offsets. Real data give real sources.
        Missing values (NaN or masked) are a gap, which the fit leaves out.
    method : str or function
        The joint diagonalizer: a name from `ALGORITHMS`, or your own function, as in `diagonalize`.
    statistics : {"lags", "blocks", "cumulants", "auto"}
        What tells the sources apart: their spectra, when and where in frequency they are loud, or the
        distribution of their values. "auto" uses all three, then refines the result with a model of each source.
        It keeps the fit on lags instead if that has less crosstalk.
    max_sweeps : int
        The most sweeps that the method may take.
    keep_history : bool
        Whether to keep the unmixing after every sweep.
    on_sweep : function, optional
        Called with the number of each sweep. Data that may drift are fitted again, counting from 0 again.
    refine : bool
        False stops "auto" after the sweeps, to show the algorithm's own work.
    n_sources : int, optional
        Separate only so many directions: the strongest, once every channel is scaled to unit variance.
    rate : float, optional
        Samples a second. It changes only the notes, which then give times in seconds too.
    tidy : bool
        False fits on the data as they are, without looking for bad stretches or drift, and refuses missing values.
    names : list of str, optional
        A name for each channel, which the notes then use in place of its number.

    Returns
    -------
    Separation

    Raises
    ------
    ValueError
        For infinite or too many missing values, too few samples, too many channels or an unknown name.

    Examples
    --------
    >>> import numpy as np, jdcore
    >>> tone, noise = np.sin(np.arange(5000)), np.random.default_rng(0).laplace(size=5000)
    >>> data = np.array([3 * tone + noise, 2 * tone - noise])
    >>> data[:, 2000:2100] = 0  # the recorder dropped out
    >>> found = jdcore.separate(data, statistics="auto")
    >>> found.bad_stretches
    ((2000, 2100),)
    >>> bool(np.corrcoef(found.sources[0, :2000], tone[:2000])[0, 1] > 0.999)
    True
    """
    options = Options(method, statistics, max_sweeps, keep_history, on_sweep, refine)
    channels = _checked(data, options, n_sources)
    if rate is not None:
        rate = number_between(rate, "The sample rate", 1e-12, 1e15)
    labels = channel_labels(names, len(channels))
    is_complete = complete_samples(channels, fewest_samples(*channels.shape) if tidy else channels.shape[1], labels)
    kept, notes = screen(channels, is_complete, rate, labels, n_sources) if tidy else (is_complete, [])
    channels = channels if kept.all() else np.compress(kept, channels, axis=1)
    plain = fit(whiten(channels, n_sources, labels), options)  # overwrites the channels, which may be long
    del channels
    if statistics == "auto" and refine:
        plain = lags_if_better(plain, options)
    best, drift_note = allow_for_drift(plain, data, kept, options) if tidy else (plain, "")

    means = plain.white.means
    centred = as_channels(data)
    centred -= means
    sources = apply_in_place(best.unmixing, centred)
    sizes = np.array([[source[kept].std()] for source in sources])
    sources /= sizes
    sources[:, ~is_complete] = 0
    has_echoes = best.doubts.has_echoes(len(means), len(kept), rate)
    return Separation(
        sources=sources,
        unmixing=best.unmixing / sizes,
        whitening=best.white.matrix,
        matrices=best.matrices,
        result=best.result.without_estimate(),  # matrices from one recording share their errors
        notes=(
            *notes,
            *best.white.notes,
            *filter(None, [drift_note]),
            *advice(best.result, best.doubts.mixed, statistics, has_echoes),
        ),
        history=tuple(step @ best.white.matrix / sizes for step in best.history),
        mixing=best.mixing * sizes.T,
        means=means,
        refinement_rounds=best.refinement_rounds,
        still_mixed=best.doubts.mixed,
        bad_stretches=tuple((run.start, run.stop) for run in runs(~kept)),
        has_echoes=has_echoes,
        matrix_names=best.matrix_names,
        _data=as_channels(data) if not is_complete.all() or (n_sources and n_sources < len(means)) else None,
    )


def _checked(data: ArrayLike, options: Options, n_sources: int | None) -> Array:
    """A private copy of the channels, if the options suit them."""
    statistics = options.statistics
    if not isinstance(statistics, str) or statistics not in ESTIMATORS:
        raise ValueError(f"Unknown statistics {statistics!r}. Choose one of: {', '.join(ESTIMATORS)}.")
    channels = as_channels(data)
    if refusal := lookup(options.method).refusal(np.iscomplexobj(channels)):
        raise ValueError(refusal)
    count = len(channels) if n_sources is None else whole_number(n_sources, "n_sources", 1)
    if count > len(channels):
        raise ValueError(f"{len(channels)} channels cannot give {count} sources. Ask for {len(channels)} at most.")
    if count > (limit := ESTIMATORS[statistics].most_channels):
        others = [name for name, other in ESTIMATORS.items() if count <= other.most_channels]
        raise ValueError(
            f"{count} {'sources' if n_sources else 'channels'} are too many for {statistics}, whose limit is {limit}. "
            f"Use {' or '.join([*others, 'fewer sources (n_sources, or --n-sources on the command line)'])}."
        )
    return channels
