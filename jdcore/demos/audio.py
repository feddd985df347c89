"""Sounds at the cocktail party's sample rate: in from any recording, out as WAV or as data to plot."""

import io
from fractions import Fraction

import numpy as np
import soundfile
from numpy.typing import ArrayLike
from scipy import signal

from jdcore.arrays import Array

RATE = 16_000
SHORTEST_SECONDS = 1
LONGEST_SECONDS = 20
# Comfortable and alike for every player; lowered where a peak would clip.
PLAYBACK_RMS = 0.1
PLAYBACK_PEAK = 0.98
SPECTROGRAM_RANGE_DB = 70


def as_sound(data: ArrayLike, rate: float | None) -> Array:
    """Bring a recording, (samples,) or (channels, samples), to mono at `RATE`; keep its first 20 seconds."""
    if rate is None or not 1000 <= rate <= 1e6:
        raise ValueError("The recording has no audio sample rate (1 kHz to 1 MHz). Use a sound file, such as WAV.")
    channels = np.atleast_2d(np.asarray(data))
    if channels.ndim != 2 or channels.dtype.kind not in "iuf" or not 0 < len(channels) <= channels.shape[1]:
        raise ValueError("A sound must be real numbers, shaped (samples,) or (channels, samples).")
    if channels.shape[1] < SHORTEST_SECONDS * rate:
        raise ValueError(f"The sound is shorter than {SHORTEST_SECONDS} second. Record a few seconds.")
    mono = channels[:, : int(LONGEST_SECONDS * rate)].mean(axis=0, dtype=float)
    if not np.isfinite(mono).all():
        raise ValueError(f"Sample {np.isfinite(mono).argmin() + 1} is NaN or infinite. Save the sound again.")
    if np.ptp(mono) == 0:
        raise ValueError("The sound is silent. Check the microphone and record it again.")
    mono /= np.abs(mono).max()
    ratio = Fraction(RATE / rate).limit_denominator(1000)
    return signal.resample_poly(mono - mono.mean(), ratio.numerator, ratio.denominator)


def sixteen_bit(sounds: Array) -> Array:
    """Each signal rounded to 16-bit steps, at a comfortable level and never clipped."""
    scale = np.maximum(sounds.std(axis=-1) / PLAYBACK_RMS, np.abs(sounds).max(axis=-1) / PLAYBACK_PEAK)
    return np.rint(sounds * (32767 / np.where(scale, scale, 1))[..., None])


def wav_bytes(sound: Array) -> bytes:
    """One signal as a mono 16-bit WAV file."""
    file = io.BytesIO()
    soundfile.write(file, sixteen_bit(sound).astype(np.int16), RATE, "PCM_16", format="WAV")
    return file.getvalue()


def waveform(sound: Array, points: int = 400) -> tuple[Array, Array, Array]:
    """Seconds, and the lowest and highest value in each of `points` stretches, scaled to a peak of 1."""
    starts = np.linspace(0, len(sound), points, endpoint=False).astype(int)
    scaled = sound / (np.abs(sound).max() or 1.0)
    return starts / RATE, np.minimum.reduceat(scaled, starts), np.maximum.reduceat(scaled, starts)


def spectrogram(sound: Array, columns: int = 200) -> tuple[Array, Array, Array]:
    """Seconds, hertz (to 4 kHz) and levels (hertz, seconds) from -70 dB to 0 dB at the loudest point."""
    hertz, seconds, power = signal.spectrogram(sound, RATE, window="hann", nperseg=512, noverlap=384)
    shown = hertz <= 4000
    starts = np.unique(np.linspace(0, len(seconds), columns, endpoint=False).astype(int))
    power = np.add.reduceat(power[shown], starts, axis=1) / np.diff(starts, append=len(seconds))
    floor = 10 ** (-SPECTROGRAM_RANGE_DB / 10)
    return seconds[starts], hertz[shown], 10 * np.log10(np.maximum(power / (power.max() or 1.0), floor))
