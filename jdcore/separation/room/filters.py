"""From an unmixing at each frequency to filters in time, and a recording through them."""

from collections.abc import Callable

import numpy as np
from scipy import fft, signal

from jdcore.arrays import Array
from jdcore.separation.room.spectra import stretch


def as_first_microphone_hears(unmixing: Array) -> Array:
    """Scale each output to its part of the first microphone's signal, so that the outputs add up to that."""
    return np.linalg.inv(unmixing)[:, 0, :, None] * unmixing


def to_filters(unmixing: Array, length: int) -> Array:
    """(talkers, microphones, taps), with no delay at the middle tap, from the frequencies of a window of `length`."""
    bins, count, _ = unmixing.shape
    response = np.zeros((length // 2 + 1, count, count), complex)
    response[:bins] = as_first_microphone_hears(unmixing)
    response[bins:, :, 0] = 1 / count  # what nobody can hear is shared out equally
    periodic = fft.irfft(response, length, axis=0).transpose(1, 2, 0)
    # This taper is what windowing each frame, unmixing it and windowing it again would do on average.
    window = signal.get_window("hann", length)
    taper = signal.correlate(window, window) / (window @ window)
    return periodic[:, :, np.arange(1 - length, length)] * taper


def filter_in_place(filters: Array, channels: Array, on_progress: Callable[[float], None] | None = None) -> Array:
    """The talkers, in the memory of `channels`, which a long recording has only once."""
    talkers, _, taps = filters.shape
    samples = channels.shape[1]
    reach = taps // 2
    size = fft.next_fast_len(min(samples + 2 * reach, 4 * taps), real=True)
    step = size - 2 * reach
    response = fft.rfft(filters, size)
    before = np.zeros((len(channels), reach))  # the inputs just behind `start`, which are overwritten by now
    for start in range(0, samples, step):
        heard = np.hstack([before, stretch(channels, start, step + reach)])
        before = heard[:, step : step + reach]
        outputs = fft.irfft(np.einsum("tmf,mf->tf", response, fft.rfft(heard)), size)[:, 2 * reach :]
        stop = min(start + step, samples)
        channels[:talkers, start:stop] = outputs[:, : stop - start]
        if on_progress:
            on_progress(stop / samples)
    return channels[:talkers]
