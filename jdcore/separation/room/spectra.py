"""Short-time spectra, in which an echo shorter than the window is only a complex gain."""

import numpy as np
from scipy import fft, signal

from jdcore.arrays import Array

# Windows overlap by three quarters, so this many frames start within one window's length. They form a block.
FRAMES_A_BLOCK = 4
HIGHEST_HERTZ = 24_000
# Frequencies × channels × frames. This bounds the memory: in stereo, it is 78 seconds at 16 kHz and 26 at 48 kHz.
MOST_CELLS = 5_000_000
# A block with less than this share of the recording's mean power is a pause.
PAUSE = 0.01


def window_length(seconds: float, rate: float) -> int:
    """About that many seconds, in samples: a length that divides into frames and transforms quickly."""
    hop = max(round(seconds * rate / FRAMES_A_BLOCK), 4)
    return FRAMES_A_BLOCK * fft.next_fast_len(hop, real=True)


def audible_hertz(length: int, rate: float) -> Array:
    """The frequencies of a window of `length` samples, as far as anyone can hear."""
    hertz = fft.rfftfreq(length, 1 / rate)
    return hertz[hertz <= HIGHEST_HERTZ]


def short_time_spectra(channels: Array, length: int, rate: float) -> Array:
    """(frequencies, channels, frames) under a Hann window. A long recording gives blocks from all over it."""
    bins = len(audible_hertz(length, rate))
    hop = length // FRAMES_A_BLOCK
    blocks = _chosen_blocks(channels, length, MOST_CELLS // (bins * len(channels) * FRAMES_A_BLOCK))
    centres = (blocks[:, None] + hop * np.arange(FRAMES_A_BLOCK)).ravel()
    window = signal.get_window("hann", length)
    spectra = np.empty((bins, len(channels), len(centres)), complex)
    for frame, centre in enumerate(centres.tolist()):
        spectra[:, :, frame] = fft.rfft(window * stretch(channels, centre - length // 2, length))[:, :bins].T
    return spectra


def stretch(channels: Array, start: int, length: int) -> Array:
    """A copy of `length` samples from `start`, with silence before and after the recording."""
    samples = np.zeros((len(channels), length))
    lead = max(-start, 0)
    inside = channels[:, start + lead : start + length]
    samples[:, lead : lead + inside.shape[1]] = inside
    return samples


def _chosen_blocks(channels: Array, length: int, most: int) -> Array:
    """Where the blocks start: all of them, or at most `most`, spread evenly over those that are no pause."""
    starts = np.arange(0, channels.shape[1], length)
    if len(starts) <= most:
        return starts
    power = np.array([np.square(channels[:, start : start + length]).sum() for start in starts])
    sounding = starts[power >= PAUSE * power.mean()]
    if len(sounding) <= most:
        return np.sort(starts[np.argsort(power)[-most:]])
    return sounding[np.linspace(0, len(sounding) - 1, most).astype(int)]


def bands(spectra: Array) -> list[slice]:
    """Runs of neighbouring frequencies, short enough for their spectra to stay in the processor's cache."""
    width = max(30_000 // spectra[0].size, 32)
    return [slice(start, min(start + width, len(spectra))) for start in range(0, len(spectra), width)]
