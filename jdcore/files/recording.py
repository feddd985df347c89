"""A multichannel recording, as every reader returns it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np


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
    """

    data: np.ndarray
    rate: float | None
    names: list[str]
    notes: list[str]


def channel_names(names: Sequence[str]) -> list[str]:
    """Number the channels that have no name."""
    return [name.strip() or f"channel {number}" for number, name in enumerate(names, 1)]
