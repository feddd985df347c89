"""A recording that was cut into epochs, joined again."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jdcore.files.errors import ambiguous, shape_text
from jdcore.files.recording import SIGNAL_LAYOUTS


class Axes(NamedTuple):
    """Which axis of a 3-D array is which."""

    channel: int
    time: int
    epoch: int


class Counts(NamedTuple):
    """How many of each the file's other variables say there are."""

    channels: int | None
    samples: int | None
    epochs: int | None


MATLAB_AXES = Axes(channel=0, time=1, epoch=2)
NUMPY_AXES = Axes(channel=1, time=2, epoch=0)


def join_epochs(epochs: Sequence[np.ndarray], notes: list[str]) -> np.ndarray:
    """Put epochs of (channels, samples) end to end, and say that the time axis has seams."""
    if len(epochs) > 1:
        notes.append(f"Joined {len(epochs):,} epochs end to end.")
    return np.concatenate(epochs, axis=1)


def split_epochs(
    array: np.ndarray, counts: Counts, usual: Axes, layout: str | None, notes: list[str]
) -> list[np.ndarray]:
    """The epochs of a 3-D array. What the file says of its axes decides, then its values, then custom."""
    options = [usual, *itertools.starmap(Axes, itertools.permutations(range(3)))]
    for meaning, count in zip(Axes._fields, counts, strict=True):
        options = [axes for axes in options if array.shape[getattr(axes, meaning)] == count] or options
    time = _time_axis(array, list(dict.fromkeys(axes.time for axes in options)))
    options = [axes for axes in options if axes.time == time]
    axes = options[0]
    cure = ""
    if len(set(options)) > 1:
        by_layout = dict(zip(("rows", "columns"), sorted(set(options)), strict=True))
        if layout is not None:
            axes = by_layout[layout]
        elif _likeness(array, axes.epoch) > max(2 * _likeness(array, axes.channel), 0.01):
            first, second = (array.shape[option.channel] for option in by_layout.values())
            cause = f"the {shape_text(array.shape)} epochs could have {first} channels (rows) or {second} (columns)"
            raise ambiguous(cause, "layout", SIGNAL_LAYOUTS)
        other = next(name for name, option in by_layout.items() if option != axes)
        cure = f" If it has {array.shape[axes.epoch]} channels, set the layout option to {other}."
    meanings = " × ".join(f"{name}s" for _, name in sorted(zip(axes, ("channel", "sample", "epoch"), strict=True)))
    notes.append(f"The {shape_text(array.shape)} array was taken as {meanings}.{cure}")
    return list(array.transpose(axes.epoch, axes.channel, axes.time))


def _time_axis(array: np.ndarray, candidates: list[int]) -> int:
    """The longest axis, unless the values run far more smoothly along another that is not short."""
    longest = max(candidates, key=lambda axis: array.shape[axis])
    corner = array[:64, :64, :64].real.astype(float)

    def roughness(axis: int) -> float:
        return float(np.mean(np.diff(corner, axis=axis) ** 2) / np.mean(corner.var(axis=axis)))

    smoothest = min((axis for axis in candidates if array.shape[axis] >= 16), key=roughness, default=longest)
    return smoothest if roughness(longest) > 1.5 and roughness(smoothest) < 1 else longest


def _likeness(array: np.ndarray, axis: int) -> float:
    """The mean squared correlation between slices, beyond chance. Channels share their sources; epochs do not."""
    slices = np.moveaxis(array, axis, 0)[:32].real
    flat = slices.reshape(len(slices), -1)[:, :50_000]
    correlations = np.corrcoef(flat)[np.triu_indices(len(flat), 1)]
    return float(np.mean(np.nan_to_num(correlations) ** 2) - 1 / flat.shape[1])
