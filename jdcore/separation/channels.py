"""Turn what the caller passed into a (channels, samples) array, or say why not."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from jdcore.arrays import Array

MIN_SAMPLES = 16
_EPOCHS = (
    "so they look like epochs or trials, but separation needs one table. "
    "Join them end to end: np.concatenate(data, axis=1) if they are (epochs, channels, samples), as in MNE, or "
    "np.concatenate(data.transpose(2, 0, 1), axis=1) if they are (channels, samples, epochs), as in EEGLAB."
)


def as_channels(data: ArrayLike, expected: int | None = None) -> Array:
    """Return a private float64 or complex128 copy of data shaped (channels, samples), with NaN for masked values.

    Data for a result that is already fitted have the `expected` number of channels, and may be of any length.
    """
    try:
        given = np.asarray(data)
        if given.dtype.kind not in "biufcO":
            raise TypeError(given.dtype)
        channels = np.array(given, dtype=complex if np.iscomplexobj(given) else float, order="C")
    except (TypeError, ValueError) as error:
        if isinstance(data, list | tuple) and all(getattr(part, "ndim", 0) == 2 for part in data):
            raise ValueError(f"The data are {len(data)} tables, {_EPOCHS}") from error
        raise ValueError(
            "The data are not a table of numbers. Pass an array shaped (channels, samples), "
            "with channels of equal length."
        ) from error
    _check_shape(channels.shape, expected)
    if np.ma.isMaskedArray(data):
        channels[np.ma.getmaskarray(data)] = np.nan
    return channels


def complete_samples(channels: Array, needed: int, labels: list[str] | None = None) -> Array:
    """A mask of the samples that no channel lacks, if there are as many as `needed`. Infinity is refused."""
    is_complete = ~np.isnan(channels).any(axis=0)
    cause = f"missing or NaN, and only {is_complete.sum()} samples are complete where {needed} must be"
    refused = np.isinf(channels) if is_complete.sum() >= needed else np.isnan(channels)
    if refused.any():
        row = refused.sum(axis=1).argmax()
        raise ValueError(
            f"Channel {labels[row] if labels else row + 1}, sample {refused[row].argmax() + 1} (counting from 1) is "
            f"{'infinite' if is_complete.sum() >= needed else cause}. Fill in or cut out such samples."
        )
    return np.asarray(is_complete)


def channel_labels(names: Sequence[str] | None, count: int) -> list[str]:
    """What follows the word "channel" in a note: a number counting from 1, or a name in quotes."""
    names = [str(row + 1) for row in range(count)] if names is None else names
    if isinstance(names, str) or len(names) != count:
        raise ValueError(f"names must be a list with one name for each of the {count} channels.")
    labels = [str(name).removeprefix("channel ") for name in names]
    return [label if label.isdigit() else f'"{name}"' for label, name in zip(labels, names, strict=True)]


def fewest_samples(count: int, samples: int = 0) -> int:
    """What a fit needs. If stretches are left out, that includes a tenth of the recording's `samples`."""
    return max(MIN_SAMPLES, 2 * count, samples // 10)


def _check_shape(shape: tuple[int, ...], expected: int | None) -> None:
    if len(shape) == 3:
        raise ValueError(f"The data have shape {shape}, {_EPOCHS}")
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
    if samples < (needed := fewest_samples(count)):
        raise ValueError(
            f"{samples} samples are too few for {count} channels. Give at least {needed}, and preferably thousands."
        )
