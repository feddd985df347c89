"""Two voices at two microphones, and the tables that a window takes of them."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from jdcore.arrays import Array
from jdcore.demos.audio import RATE
from jdcore.demos.cocktail import equally_loud, load_clip

MIXING = np.array([[1.0, 1.2], [1.0, 0.5]])
"""Both microphones hear both voices well, and neither belongs to one of them."""
WINDOW = RATE // 2
"""In samples."""


def two_voices() -> Array:
    """A recipe and a train announcement, shape (2, samples), each of unit power."""
    return equally_loud({name: load_clip(name) for name in ("recipe", "train")})


def tables(signals: Array, step: int = WINDOW) -> Array:
    """The average product of each two signals, for windows that start `step` samples apart: shape (windows, 2, 2)."""
    windows = sliding_window_view(signals, WINDOW, axis=1)[:, ::step]
    return np.einsum("iwt,jwt->wij", windows, windows) / WINDOW


def telling_windows(voices: Array) -> list[int]:
    """The window in which the voices are most nearly equally loud, and the one in which they are least so."""
    imbalance = np.abs(np.log(_balance(voices)))
    return [int(imbalance.argmin()), int(imbalance.argmax())]


def evening_gains(voices: Array, alike: float) -> Array:
    """A volume for each voice in each window, shape (2, windows), that makes them rise and fall together.

    At `alike` = 0 the voices stay as they are. At 1 they are equally loud in every window.
    """
    return _balance(voices) ** (alike * np.array([[-0.25], [0.25]]))


def with_gains(voices: Array, gains: Array) -> Array:
    return voices * np.repeat(gains, WINDOW, axis=1)


def _balance(voices: Array) -> Array:
    """In each window, the first voice's power over the second's."""
    powers = tables(voices).diagonal(axis1=1, axis2=2)
    return powers[:, 0] / powers[:, 1]
