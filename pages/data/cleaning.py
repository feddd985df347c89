"""Jobs that give a recording's channels without some of its sources."""

import pickle

import numpy as np

from jdcore.arrays import Array
from jdcore.files.outputs import kind_of
from jdcore.files.writers import recording_file
from pages.data.analysis import Excerpt, RoomAnalysis, Separated, Stretches, apply_unmixing, excerpt
from pages.data.reading import Reading


def cleaned_excerpt(
    reading: Reading, found: Separated, dropped: tuple[int, ...], rows: range, stretch: range, bad: Stretches
) -> Excerpt:
    drawn = excerpt(reading, _cleaner(found, dropped), rows, stretch, bad)
    return drawn._replace(names=list(reading.names[rows.start :][: len(drawn.names)]))


def export_cleaned(reading: Reading, found: Separated, dropped: tuple[int, ...], file_name: str) -> bytes:
    """One of `CLEANED_FILES`, in the recording's own units, and with its offsets, gaps, times and markers."""
    values = reading.values()
    cleaned = apply_unmixing(_cleaner(found, dropped), values - found.means)
    cleaned += found.means[: len(cleaned)]
    np.copyto(cleaned, values[: len(cleaned)], where=np.isnan(values).any(axis=0))
    aside = pickle.loads(reading.aside if isinstance(reading.aside, bytes) else reading.aside.read_bytes())
    return recording_file(cleaned, reading.rate, list(reading.names[: len(cleaned)]), kind_of(file_name), *aside)


def _cleaner(found: Separated, dropped: tuple[int, ...]) -> Array:
    """What turns the centred channels into the cleaned ones. In a room, that is the first microphone alone."""
    if isinstance(found, RoomAnalysis):
        return np.delete(found.unmixing, dropped, axis=0).sum(axis=0, keepdims=True)
    return np.eye(len(found.mixing)) - found.mixing[:, dropped] @ found.unmixing[dropped, :]
