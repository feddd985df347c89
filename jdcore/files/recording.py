"""A recording as a reader finds it in a file, and as the user gets it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

SIGNAL_LAYOUTS = ("columns", "rows")


@dataclass
class Columns:
    """Every series of numbers in a file, before it is known which of them are signals."""

    values: np.ndarray
    """Shape (columns, samples)."""
    names: list[str]
    """Empty where the file gives none."""
    stated_rates: list[float] = field(default_factory=list)
    units: dict[int, str] = field(default_factory=dict)
    clocks: list[int] = field(default_factory=list)
    """Columns that were written as times of day, now seconds since midnight."""
    triggers: list[int] = field(default_factory=list)
    """Columns that the format itself says are not measurements."""
    is_sound: bool = False
    """Every column of a sound file is a signal, whatever it looks like."""
    texts: dict[str, np.ndarray] = field(default_factory=dict)
    """Columns that may hold words or times of day, as they were written."""


@dataclass(frozen=True, eq=False)
class Recording:
    """Signals read from a file.

    Attributes
    ----------
    data : ndarray, shape (channels, samples)
        Real or complex floats. Missing values are NaN.
    rate : float or None
        Samples per second, if known.
    names : list of str
        One for each channel. They are the file's own text: escape them before display.
    notes : list of str
        What was assumed or left out, in sentences that may quote the file.
    available : list of str
        All that the `channels` option can choose, in the order of its numbers: the signals, then the
        columns that are left out by default.
    times, markers : dict of str to ndarray
        The time columns, and the other columns that are no signals, by name. Words and dates stay text.
    """

    data: np.ndarray
    rate: float | None
    names: list[str]
    notes: list[str]
    available: list[str] = field(default_factory=list)
    times: dict[str, np.ndarray] = field(default_factory=dict)
    markers: dict[str, np.ndarray] = field(default_factory=dict)


def channel_names(names: Sequence[str]) -> list[str]:
    """Number the channels that have no name."""
    return [name.strip() or f"channel {number}" for number, name in enumerate(names, 1)]


def as_floats(array: np.ndarray) -> np.ndarray:
    """Convert to C-ordered floats. Single precision stays: it tells the solvers what is only rounding."""
    dtype = array.dtype.char
    if dtype not in "fF":
        dtype = "D" if np.iscomplexobj(array) else "d"
    with np.errstate(invalid="ignore", over="ignore"):
        return np.require(array, dtype, ["C", "W", "E"])
