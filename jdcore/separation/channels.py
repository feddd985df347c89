"""Turn what the caller passed into a (channels, samples) array, or say why not."""

import numpy as np
from numpy.typing import ArrayLike

from jdcore.arrays import Array

MIN_SAMPLES = 16


def as_channels(data: ArrayLike, expected: int | None = None) -> Array:
    """Return a private float64 or complex128 copy of finite data shaped (channels, samples).

    Data for a result that is already fitted have the `expected` number of channels, and may be of any length.
    """
    try:
        given = np.asarray(data)
        if given.dtype.kind not in "biufcO":
            raise TypeError(given.dtype)
        channels = np.array(given, dtype=complex if np.iscomplexobj(given) else float, order="C")
    except (TypeError, ValueError) as error:
        if isinstance(data, list | tuple) and all(getattr(part, "ndim", 0) == 2 for part in data):
            raise ValueError(
                f"The data are {len(data)} tables, so they look like epochs or trials, but separation needs one. "
                "Join them end to end: np.concatenate(data, axis=1), if each is (channels, samples)."
            ) from error
        raise ValueError(
            "The data are not a table of numbers. Pass an array shaped (channels, samples), "
            "with channels of equal length."
        ) from error
    _check_shape(channels.shape, expected)
    missing = ~np.isfinite(channels)
    if np.ma.isMaskedArray(data):
        missing |= np.ma.getmaskarray(data)
    if missing.any():
        channel, sample = np.unravel_index(missing.argmax(), missing.shape)
        raise ValueError(
            f"Channel {channel + 1}, sample {sample + 1} (counting from 1) is missing, NaN or infinite "
            f"({missing.sum()} in all). Fill in or cut out such samples."
        )
    return channels


def fewest_samples(count: int) -> int:
    return max(MIN_SAMPLES, 2 * count)


def _check_shape(shape: tuple[int, ...], expected: int | None) -> None:
    if len(shape) == 3:
        raise ValueError(
            f"The data have shape {shape}, so they look like epochs or trials, but separation needs one table. "
            "Join them end to end: np.concatenate(data, axis=1) if they are (epochs, channels, samples), as in MNE, or "
            "np.concatenate(data.transpose(2, 0, 1), axis=1) if they are (channels, samples, epochs), as in EEGLAB."
        )
    if expected is not None:
        if len(shape) != 2 or shape[0] != expected:
            cure = "Transpose them (data.T)." if shape[1:] == (expected,) else "Give the same channels, in order."
            raise ValueError(f"The result was fitted on {expected} channels, but the data have shape {shape}. {cure}")
        return
    if len(shape) != 2 or shape[0] < 2:
        raise ValueError(
            f"The data have shape {shape}, but separation needs two or more channels, shaped (channels, samples)."
        )
    count, samples = shape
    if count > samples > 0:
        raise ValueError(
            f"The data have more channels ({count}) than samples ({samples}), so they are probably the "
            "wrong way round. Transpose them (data.T) to the shape (channels, samples)."
        )
    needed = fewest_samples(count)
    if samples < needed:
        raise ValueError(
            f"{samples} samples are too few for {count} channels. Give at least {needed}, and preferably thousands."
        )
