"""A signal as the player takes it: a sound to play, and what to draw of it."""

from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array
from jdcore.demos.audio import RATE, SPECTROGRAM_RANGE_DB, spectrogram, wav_bytes

_MOMENTS = 160


class Track(NamedTuple):
    """One signal, judged as a copy of the sound numbered `wanted` (from 0)."""

    wanted: int
    wav: bytes
    seconds: float
    layers: Array
    """The waveform's height from 0 to 1, split by power among the sounds and, last, the hiss: (layers, moments)."""
    levels: Array
    """The spectrogram, (hertz, moments), from 0 for silence to 255."""
    sir_db: float
    snr_db: float


def make_track(signal: Array, voices: Array, wanted: int, sir_db: float, snr_db: float) -> Track:
    """`voices` is what the signal holds of each sound, (sounds, samples). The rest of it is hiss."""
    parts = np.vstack([voices, signal - voices.sum(axis=0)])
    starts = np.linspace(0, len(signal), _MOMENTS, endpoint=False).astype(int)
    power = np.add.reduceat(parts**2, starts, axis=1)
    total = power.sum(axis=0) + 1e-30
    _, _, levels_db = spectrogram(signal, _MOMENTS)
    return Track(
        wanted=wanted,
        wav=wav_bytes(signal),
        seconds=len(signal) / RATE,
        layers=(power / total * np.sqrt(total / total.max())).round(3),
        levels=np.rint(255 * (1 + levels_db[::2] / SPECTROGRAM_RANGE_DB)).astype(np.uint8),
        sir_db=float(sir_db),
        snr_db=float(snr_db),
    )
