"""Tell a few loud words from a knock, by their spectra."""

import numpy as np
from scipy import fft

from jdcore.arrays import Array
from jdcore.separation.checking.views import power

# In frames of this length, the logarithm of a voice's spectrum varies by more than CHANGING. That of noise, by less.
FRAME = 256
CHANGING = 0.7
SHORTEST_SPEECH = 4 * FRAME
# A voice is louder than usual in at least so many of 16 bands.
VOICE_BANDS = 5


def is_thump(event: Array, pieces: list[Array]) -> bool:
    """Whether only a few bands are louder than usual. In the others, a voice may be heard through the event."""
    usual = np.median(_band_powers(np.hstack([piece[:, : 2 * FRAME] for piece in pieces])), axis=0)
    return bool(np.sum(np.median(_band_powers(event), axis=0) > 4 * usual) < VOICE_BANDS)


def is_voice(event: Array) -> bool:
    """Whether the spectrum keeps changing its shape. Noise keeps one shape, however it swells and fades."""
    if event.shape[1] < SHORTEST_SPEECH:
        return False
    cells = _band_powers(event)
    levels = np.log(cells + 1e-9 * cells.mean() + 1e-300)
    loudness = levels.mean(axis=1, keepdims=True)
    shapes = (levels - loudness)[loudness[:, 0] >= np.quantile(loudness, 0.25)]  # not the frames around the event
    return bool(shapes.std(axis=0).mean() > CHANGING)


def _band_powers(signals: Array) -> Array:
    """(frames, 16 bands)"""
    frames = signals[:, : min(signals.shape[1] // FRAME, 512) * FRAME].reshape(len(signals), -1, FRAME)
    spectra = power(fft.fft((frames - frames.mean(axis=2, keepdims=True)) * np.hanning(FRAME))).sum(axis=0)
    return np.asarray(spectra[:, : FRAME // 2].reshape(len(spectra), 16, -1).sum(axis=2))
