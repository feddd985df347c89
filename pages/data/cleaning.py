"""Jobs that give a recording's channels without some of its sources."""

from pathlib import Path

import numpy as np

from jdcore.arrays import Array
from jdcore.files.outputs import cleaned_content
from pages.data.analysis import Excerpt, RoomAnalysis, Separated, apply_unmixing, excerpt, hand_over
from pages.data.reading import Reading


def cleaned_excerpt(
    reading: Reading, found: Separated, dropped: tuple[int, ...], rows: range, stretch: range
) -> Excerpt:
    drawn = excerpt(reading, _cleaner(found, dropped), rows, stretch)
    return drawn._replace(names=list(reading.names[rows.start :][: len(drawn.names)]))


def export_cleaned(reading: Reading, found: Separated, dropped: tuple[int, ...], file_name: str) -> bytes | Path:
    """One of `CLEANED_FILES`, in the recording's own units and with its offsets."""
    values = reading.values()
    cleaner = _cleaner(found, dropped)
    means = values.mean(axis=1, keepdims=True, dtype=cleaner.dtype)
    cleaned = apply_unmixing(cleaner, values - means)
    cleaned += means[: len(cleaned)]
    return hand_over(reading, cleaned_content(file_name, cleaned, reading.rate, reading.names[: len(cleaned)]))


def _cleaner(found: Separated, dropped: tuple[int, ...]) -> Array:
    """What turns the centred channels into the cleaned ones. In a room, that is the first microphone alone."""
    kept = np.delete(found.unmixing, dropped, axis=0)
    if isinstance(found, RoomAnalysis):
        return kept.sum(axis=0, keepdims=True)
    return np.delete(found.mixing, dropped, axis=1) @ kept
