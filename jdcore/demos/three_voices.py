"""Three made-up voices that take turns being loud, and the snapshots that a sliding window takes of them."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from jdcore.arrays import Array

WINDOW = 120
"""In samples. It holds whole periods of each voice, and no two of them share a harmonic."""
_LENGTH = 4 * WINDOW
_STEP = 6


def three_voices() -> Array:
    """A smooth, a square and a sawtooth wave, shape (3, samples)."""
    time = (np.arange(_LENGTH) + 0.5) / WINDOW
    smooth = np.sqrt(2) * np.sin(2 * np.pi * 3 * time)
    square = np.tanh(20 * np.sin(2 * np.pi * 2 * time))
    sawtooth = np.sqrt(3) * (2 * (4 * time % 1) - 1)
    loudest_at = np.array([[0.4], [2.0], [3.6]])
    loudness = 1.2 + 1.9 * np.exp(-(((time - loudest_at) / 1.1) ** 2))
    return loudness * np.array([smooth, square, sawtooth])


def record(voices: Array, mixing: Array) -> Array:
    """What the microphones hear, at the voices' overall loudness."""
    recordings = mixing @ voices
    return recordings * voices.std() / recordings.std()


def snapshots(signals: Array) -> Array:
    """The average product of each two signals, for each place of the window: shape (places, 3, 3)."""
    windows = sliding_window_view(signals, WINDOW, axis=1)[:, ::_STEP]
    return np.einsum("ipt,jpt->pij", windows, windows) / WINDOW
