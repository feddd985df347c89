"""Jobs that apply a result to the samples: to draw them, to play them, and to download them."""

import pickle
from pathlib import Path
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array
from jdcore.files.outputs import CLEANED_FILES, kind_of, separation_content, solution_content
from jdcore.files.writers import recording_file
from jdcore.separation.checking.doubts import LOWEST_AUDIO_RATE
from jdcore.separation.room.filters import filter_in_place
from pages.data.analysis import Analysis, Stretches
from pages.data.reading import ASIDE, Reading

_POINTS = 600


class Excerpt(NamedTuple):
    """A few signals over a stretch of time, thinned for drawing and scaled to a peak of 1."""

    names: list[str]
    times: Array
    values: Array
    unit: str
    sounds: list[bytes | None]
    """For audio, up to 20 seconds of each as a WAV file; None where it is silent."""
    shaded: list[tuple[float, float]]
    """The times at which each bad stretch in view begins and ends."""


def excerpt(reading: Reading, unmixing: Array | None, rows: range, stretch: range, bad: Stretches = ()) -> Excerpt:
    """Some channels, or the sources that `unmixing` makes of them. Of complex signals, the real part.

    The `bad` stretches have no say in the scale, since a burst would flatten all the rest.
    """
    signals = _signals(reading, unmixing, rows, stretch).real
    signals = np.where(np.isfinite(signals), signals, np.nan)
    samples = np.array(stretch)
    in_view = [(start, stop) for start, stop in bad if start < stretch.stop and stop > stretch.start]
    good = _outside(bad, signals, stretch.start)
    low, high = (pick.reduce(good, axis=1, keepdims=True) / 2 for pick in (np.fmin, np.fmax))
    if len(samples) > 2 * _POINTS:  # each stretch's extremes, so that no spike is lost
        starts = np.linspace(0, len(samples), _POINTS, endpoint=False).astype(int)
        extremes = [pick.reduceat(signals, starts, axis=1) for pick in (np.fmin, np.fmax)]
        signals = np.stack(extremes, axis=2).reshape(len(signals), 2 * _POINTS)
        samples = samples[starts].repeat(2)
    scaled = ((signals - (low + high)) / np.where(high > low, high - low, 1)).clip(-1.1, 1.1)
    names = [reading.names[i] if unmixing is None else f"source {i + 1}" for i in rows[: len(signals)]]

    def time(sample: Array) -> Array:
        return sample / reading.rate if reading.rate else sample + 1

    shaded = [(start, stop) for start, stop in time(np.array(in_view) - 0.5).tolist()]
    unit = "seconds" if reading.rate else "sample"
    sounds = _sounds(reading, unmixing, rows, stretch.start, bad)
    return Excerpt(names, time(samples), scaled, unit, sounds, shaded)


def _outside(bad: Stretches, signals: Array, first: int) -> Array:
    """The samples that lie in no bad stretch, or all if there are none. The signals begin at sample `first`."""
    is_good = np.ones(signals.shape[1], dtype=bool)
    for start, stop in bad:
        is_good[max(start - first, 0) : max(stop - first, 0)] = False
    return signals[:, is_good] if is_good.any() else signals


def _sounds(reading: Reading, unmixing: Array | None, rows: range, start: int, bad: Stretches) -> list[bytes | None]:
    """A player's level is set by its peak, so a knock is limited to little more than the rest of the sound."""
    second = int(np.ceil(reading.rate or 0))
    if reading.is_complex or not LOWEST_AUDIO_RATE <= second <= min(reading.shape[1], 1e6):
        return []
    from jdcore.demos.audio import LONGEST_SECONDS, as_sound, wav_bytes  # slow to import

    start = min(start, reading.shape[1] - second)
    signals = _signals(reading, unmixing, rows, range(start, start + LONGEST_SECONDS * second))
    sounds = []
    for signal, good in zip(signals, _outside(bad, signals, start), strict=True):
        good = good[np.isfinite(good)] if np.isfinite(good).any() else np.zeros(1)
        middle = np.median(good)
        peaks = np.maximum.reduceat(np.abs(good - middle), np.arange(0, len(good), second // 20))
        limit = min(peaks.max(), 4 * np.quantile(peaks, 0.9, method="lower") or np.inf)
        limited = np.nan_to_num(signal - middle).clip(-limit, limit)
        sounds.append(wav_bytes(as_sound(limited, reading.rate)) if np.ptp(limited) else None)
    return sounds


def _signals(reading: Reading, unmixing: Array | None, rows: range, stretch: range) -> Array:
    channels = reading.values()[:, stretch.start : stretch.stop]
    picked = slice(rows.start, rows.stop)
    return channels[picked] if unmixing is None else _apply(unmixing[picked], channels)


def _apply(unmixing: Array, channels: Array) -> Array:
    """`unmixing` is a matrix, or a room's filters."""
    if unmixing.ndim == 2:
        return unmixing @ channels
    centred = channels - np.nanmean(channels, axis=1, keepdims=True, dtype=float)
    centred[:, np.isnan(centred).any(axis=0)] = 0
    return filter_in_place(unmixing, centred)


def cleaned_excerpt(
    reading: Reading, found: Analysis, dropped: tuple[int, ...], rows: range, stretch: range, bad: Stretches
) -> Excerpt:
    drawn = excerpt(reading, _cleaner(found, dropped), rows, stretch, bad)
    return drawn._replace(names=list(reading.names[rows.start :][: len(drawn.names)]))


def _cleaner(found: Analysis, dropped: tuple[int, ...]) -> Array:
    """What turns the centred channels into the cleaned ones. In a room, that is the first microphone alone."""
    if found.in_room:
        return np.delete(found.unmixing, dropped, axis=0).sum(axis=0, keepdims=True)
    return np.eye(len(found.mixing)) - found.mixing[:, dropped] @ found.unmixing[dropped, :]


def export(reading: Reading, found: Analysis, file_name: str, dropped: tuple[int, ...] = ()) -> bytes:
    """One of the downloads. A cleaned recording keeps its units, offsets, gaps, times and markers."""
    values = reading.values()
    if not reading.is_recording:
        return solution_content(file_name, found.unmixing, values)
    if file_name not in CLEANED_FILES:
        sources = np.nan_to_num(_apply(found.unmixing, values - found.means), copy=False)
        matrix = None if found.in_room else found.unmixing
        return separation_content(file_name, sources, matrix, reading.rate, reading.names)
    cleaned = _apply(_cleaner(found, dropped), values - found.means)
    cleaned += found.means[: len(cleaned)]
    np.copyto(cleaned, values[: len(cleaned)], where=np.isnan(values).any(axis=0))
    aside = pickle.loads(reading.stored.with_suffix(ASIDE).read_bytes()) if isinstance(reading.stored, Path) else ()
    return recording_file(cleaned, reading.rate, list(reading.names[: len(cleaned)]), kind_of(file_name), *aside)
