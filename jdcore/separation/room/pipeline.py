"""`separate_room`: unmix each frequency, sort the talkers, refine, and filter the recording."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from jdcore.algorithms import Method, lookup
from jdcore.arrays import Array, number_between
from jdcore.separation.channels import as_channels, channel_labels, complete_samples, fewest_samples
from jdcore.separation.checking.doubts import ROOM_MICROPHONES
from jdcore.separation.room.filters import filter_in_place, to_filters
from jdcore.separation.room.frequencies import unmix_frequencies
from jdcore.separation.room.ordering import in_order, talker_order
from jdcore.separation.room.refinement import refine
from jdcore.separation.room.spectra import audible_hertz, short_time_spectra, window_length
from jdcore.separation.room.talkers import distinct_channels, judge_outputs
from jdcore.separation.whitening import apply_in_place
from jdcore.wording import percent

WINDOW_SECONDS = 0.256
SHORTEST_SECONDS = 1
# The share of the progress bar that the joint diagonalizations take. Filtering takes the rest.
_SOLVING = 0.8


@dataclass(frozen=True, eq=False)
class RoomSeparation:
    """What `separate_room` found. There is a talker for each microphone that is neither silent nor a copy.

    Attributes
    ----------
    sources : (talkers, samples) array
        Each talker as the first microphone hears it, echo included, the loudest first. They add up to that
        microphone's signal without its offset.
    notes : tuple of str
        Sentences for the user: channels that are the same, one talker alone, talkers still mixed, a failed method.
    filters : (talkers, microphones, taps) array
        A source is the sum of the microphones, each convolved with its filter. The middle tap has no delay.
    hertz : (frequencies,) array
        The frequency of each joint diagonalization.
    unmixing : (frequencies, talkers, microphones) array
        What the method found for each, before sorting and refining.
    order : (frequencies, talkers) array
        The row of `unmixing` that was given to each talker.
    solved : (frequencies,) array of bool
        False where the method failed.
    still_mixed : bool
        Whether the talkers probably did not come apart, as when there are more of them than microphones.
    """

    sources: Array
    notes: tuple[str, ...]
    filters: Array
    hertz: Array
    unmixing: Array
    order: Array
    solved: Array
    still_mixed: bool = False

    def apply(self, data: ArrayLike) -> Array:
        """Separate another recording, made at the same rate with talkers and microphones in the same places.

        Parameters
        ----------
        data : (microphones, samples) array

        Returns
        -------
        (talkers, samples) array
        """
        channels, _ = _real_channels(data)
        microphones = self.filters.shape[1]
        if len(channels) != microphones:
            raise ValueError(f"These filters are for {microphones} microphones, but the data have {len(channels)}.")
        channels -= channels.mean(axis=1, keepdims=True)
        return filter_in_place(self.filters, channels)


def separate_room(
    data: ArrayLike,
    rate: float,
    method: Method = "cjdi",
    *,
    on_progress: Callable[[float], None] | None = None,
    names: Sequence[str] | None = None,
) -> RoomSeparation:
    """Recover the talkers from a recording made in a room, with its delays and echoes.

    Nobody may move. The filters are learnt from at most about a minute, taken from all over the recording, so
    the memory needed is one copy of the data and a fixed amount more.

    Parameters
    ----------
    data : (microphones, samples) array
        Two to four real channels, at least a second long. Where a value is missing (NaN), all count as silent.
    rate : float
        Samples a second.
    method : str or function
        As in `diagonalize`. It solves one complex problem a frequency.
    on_progress : callable, optional
        Called often with the share of the work done, from 0 to 1. An exception that it raises ends the run.
    names : list of str, optional
        A name for each microphone, which the notes then use in place of its number.

    Returns
    -------
    RoomSeparation

    References
    ----------
    L. Parra and C. Spence, "Convolutive blind separation of non-stationary sources", IEEE Transactions on Speech
    and Audio Processing 8(3), 2000.
    H. Sawada, S. Araki and S. Makino, "Measuring dependence of bin-wise separated signals for permutation
    alignment in frequency-domain BSS", ISCAS, 2007.
    N. Ono, "Stable and fast update rules for independent vector analysis based on auxiliary function technique",
    WASPAA, 2011.

    Examples
    --------
    >>> import numpy as np, jdcore
    >>> from jdcore.demos.cocktail import RATE, load_clip
    >>> first, second = (load_clip(name)[: 4 * RATE] for name in ("train", "weather"))
    >>> data = [first + 0.8 * np.roll(second, 9), second + 0.8 * np.roll(first, 7)]  # each reaches one side late
    >>> found = jdcore.separate_room(data, RATE)
    >>> found.sources.shape, found.still_mixed
    ((2, 64000), False)
    """
    if refusal := lookup(method).refusal(is_complex=True):
        raise ValueError(f"In a room, each frequency's matrices are complex. {refusal}")
    if rate is None:
        raise ValueError("Echoes last a certain time, so a room needs the sample rate. Give it in hertz.")
    rate = number_between(rate, "The sample rate", 64, 1e7)
    channels, missing = _real_channels(data, names)
    _check_size(channels, rate)
    report = on_progress or (lambda share: None)
    report(0.0)

    peaks = _standardize(channels)
    kept, notes = distinct_channels(channels, channel_labels(names, len(channels)))
    if missing:
        notes.insert(0, f"Values are missing in {percent(missing)} of the recording, which was taken for silence.")
    for row, channel in enumerate(kept):
        channels[row] = channels[channel]
    channels = channels[: len(kept)]

    length = window_length(WINDOW_SECONDS, rate)
    spectra = short_time_spectra(channels, length, rate)
    unmixing, failures = unmix_frequencies(spectra, method, lambda share: report(_SOLVING * share))
    order = talker_order(unmixing, spectra)
    del spectra
    refined = refine(in_order(unmixing, order), short_time_spectra(channels, 2 * length, rate))
    filters = to_filters(refined, 2 * length)
    sources = filter_in_place(filters, channels, lambda share: report(_SOLVING + (1 - _SOLVING) * share))

    loudest_first = np.argsort([-(source @ source) for source in sources])
    apply_in_place(np.eye(len(sources))[loudest_first], sources)
    verdict = judge_outputs(sources, rate)
    notes += _failure_notes(failures, len(unmixing)) or verdict.notes
    unit = peaks[kept[0]]
    sources *= unit
    from_data = np.eye(len(peaks))[kept] / peaks
    return RoomSeparation(
        sources=sources,
        notes=tuple(notes),
        filters=np.einsum("tcl,cm->tml", filters[loudest_first], unit * from_data),
        hertz=audible_hertz(length, rate),
        unmixing=unmixing @ from_data,
        order=order[:, loudest_first],
        solved=np.array([frequency not in failures for frequency in range(len(unmixing))]),
        still_mixed=verdict.still_mixed,
    )


def _real_channels(data: ArrayLike, names: Sequence[str] | None = None) -> tuple[Array, float]:
    """The channels with silence where a value is missing, and the share of such samples."""
    channels = as_channels(data)
    if np.iscomplexobj(channels):
        raise ValueError("Microphones record real numbers, but these data are complex. Use the plain separation.")
    is_complete = complete_samples(channels, fewest_samples(*channels.shape), channel_labels(names, len(channels)))
    channels[:, ~is_complete] = channels.mean(axis=1, keepdims=True, where=is_complete)
    return channels, float(1 - is_complete.mean())


def _check_size(channels: Array, rate: float) -> None:
    microphones, samples = channels.shape
    if microphones > ROOM_MICROPHONES:
        raise ValueError(
            f"A room takes 2 to {ROOM_MICROPHONES} microphones, not {microphones}. "
            "Choose as many channels as there are talkers."
        )
    if samples < SHORTEST_SECONDS * rate:
        raise ValueError(
            f"{samples} samples at {rate:g} Hz are less than {SHORTEST_SECONDS} second, too short to tell talkers "
            "from their echoes. Record ten seconds or more, or check the rate."
        )


def _standardize(channels: Array) -> Array:
    """Centre each channel and scale it to a peak of 1, in place. Returns what each was divided by."""
    peaks = np.ones(len(channels))
    for row, channel in enumerate(channels):
        if channel.max() == channel.min():
            channel[:] = 0
            continue
        channel -= channel.mean()
        peaks[row] = max(channel.max(), -channel.min())
        channel /= peaks[row]
    return peaks


def _failure_notes(failures: dict[int, str], frequencies: int) -> list[str]:
    """A few failures are not heard: the refinement starts from whatever they left."""
    share = len(failures) / frequencies
    if share < 0.05:
        return []
    first = next(iter(failures.values()))
    return [f"The method failed at {percent(share)} of the frequencies, so the talkers may still be mixed. {first}"]
