"""The recording among a file's variables, with the names and the rate that are stored beside it."""

import numpy as np

from jdcore.files import limits
from jdcore.files.arrays.epochs import MATLAB_AXES, NUMPY_AXES, Counts, join_epochs, split_epochs
from jdcore.files.arrays.variables import (
    Variable,
    Variables,
    beside,
    choose,
    is_numeric,
    last_name,
    number_beside,
    parts_of,
)
from jdcore.files.errors import BadFile, ambiguous, quoted, shape_text
from jdcore.files.recording import SIGNAL_LAYOUTS, Columns, as_floats
from jdcore.files.timing import Clock, settle_rate

_DATA_NAMES = ("data", "signals", "sources", "x", "trial")
_RATE_NAMES = ("rate", "fs", "srate", "sr", "sfreq", "fsample", "samplerate", "sample_rate", "sampling_rate")
_LABEL_NAMES = ("names", "labels", "label", "channels", "ch_names", "channel_names")
_TIME_NAMES = ("t", "time", "times")
_EVENT_NAMES = ("events", "event", "trialinfo", "y")


def columns_of_variables(
    variables: Variables, kind: str, wanted: str | None, layout: str | None, notes: list[str]
) -> Columns:
    """Arrange the wanted variable, or else the main one, as channels by samples."""
    name, value = choose(variables, wanted, _DATA_NAMES, _could_be_signals, "the recording", prefer_large=True)
    if len(variables) > 1:
        notes.append(f"Read the variable {quoted(name)}.")
    if isinstance(value, list) and len(value) == 1:
        (value,) = value
    counts = _stated_counts(variables, name)
    if isinstance(value, list):
        values = _from_parts(name, value, counts.channels, layout, notes)
    elif np.squeeze(value).ndim <= 2:
        values = _from_table(value if value.ndim == 2 else np.atleast_2d(np.squeeze(value)), counts, layout, notes)
    elif np.squeeze(value).ndim == 3 and (not _is_stack_of_squares(value) or any(counts) or layout):
        usual = MATLAB_AXES if kind.startswith("mat") else NUMPY_AXES
        values = join_epochs(split_epochs(np.squeeze(value), counts, usual, layout, notes), notes)
    else:
        raise BadFile(
            f"{quoted(name)} is {shape_text(value.shape)}, which is not plainly a recording or its epochs. "
            "Save a 2-D array of channels by samples."
        )
    limits.check_columns(*values.shape)
    in_epochs = values.shape[1] not in np.shape(parts_of(value)[0])
    rate = _stored_rate(variables, name, None if in_epochs else values.shape[1], notes)
    return Columns(as_floats(values), stored_names(variables, name, len(values)), [rate] if rate else [])


def _could_be_signals(name: str, value: Variable) -> bool:
    if last_name(name) in _TIME_NAMES and isinstance(value, list):
        return False
    if not isinstance(value, list):
        return np.squeeze(value).ndim in (2, 3)
    if len(value) == 1:
        return value[0].size > 1
    return _are_channels(value) or bool(_shared_axes(value))


def _are_channels(parts: list[np.ndarray]) -> bool:
    return all(np.squeeze(part).shape == (parts[0].size,) for part in parts)


def _shared_axes(parts: list[np.ndarray]) -> list[int]:
    """The axes along which all these 2-D parts are equally long, as their channels would be."""
    if any(part.ndim != 2 or min(part.shape) < 2 for part in parts):
        return []
    return [axis for axis in (0, 1) if len({part.shape[axis] for part in parts}) == 1]


def _is_stack_of_squares(array: np.ndarray) -> bool:
    first, middle, last = np.squeeze(array).shape
    return middle in (first, last)


def _from_table(array: np.ndarray, counts: Counts, layout: str | None, notes: list[str]) -> np.ndarray:
    rows, columns = array.shape
    if layout is None:
        if rows == columns > 1:
            raise ambiguous("the array is square, so the channels could lie either way", "layout", SIGNAL_LAYOUTS)
        layout = "rows" if rows < columns or (rows, columns) == (counts.channels, counts.samples) else "columns"
        notes.append(f"The array is {shape_text(array.shape)}: its {layout} were taken as the channels.")
    return array if layout == "rows" else array.T


def _from_parts(
    name: str, parts: list[np.ndarray], channels: int | None, layout: str | None, notes: list[str]
) -> np.ndarray:
    """The entries of a cell array are channels if they are 1-D, and epochs if they are 2-D."""
    if channels == 1 and all(part.size == max(part.shape, default=1) for part in parts):
        return join_epochs([part.reshape(1, -1) for part in parts], notes)
    if _are_channels(parts):
        return np.stack([part.ravel() for part in parts])
    axes = _shared_axes(parts)
    shape = parts[0].shape
    if not axes or (len(axes) == 2 and shape[0] == shape[1] and not (channels or layout)):
        raise BadFile(f"the parts of {quoted(name)} are not channels of one length, nor epochs. Save one 2-D array.")
    if layout is not None and len(axes) == 2:
        axis = 0 if layout == "rows" else 1
    else:
        axis = min(axes, key=lambda axis: (shape[axis] != channels, shape[axis]))
    return join_epochs([part if axis == 0 else part.T for part in parts], notes)


def _stated_counts(variables: Variables, name: str) -> Counts:
    channels = number_beside(variables, name, ["nbchan"])
    if labels := _label_lists(variables, name):
        channels = channels or len(labels[0])
    samples = number_beside(variables, name, ["pnts"])
    if times := _times(variables, name):
        samples = samples or times[0].times.size
    epochs = number_beside(variables, name, ["trials"])
    for events in beside(variables, name, _EVENT_NAMES).values():
        if isinstance(events, np.ndarray) and events.size > 1:
            epochs = epochs or max(events.shape)
    return Counts(*(int(count) if count else None for count in (channels, samples, epochs)))


def _label_lists(variables: Variables, name: str) -> list[list[str]]:
    found = (parts_of(value) for value in beside(variables, name, _LABEL_NAMES).values())
    texts = (parts for parts in found if all(part.dtype.kind == "U" for part in parts))
    return [[str(text).strip() for part in parts for text in part.ravel()] for parts in texts]


def stored_names(variables: Variables, name: str, channels: int) -> list[str]:
    """The names beside this variable, or empty ones."""
    return next((labels for labels in _label_lists(variables, name) if len(labels) == channels), [""] * channels)


def _times(variables: Variables, name: str) -> list[Clock]:
    """The times stored beside this variable; of epochs, those of the first."""
    return [
        Clock(as_floats(parts_of(value)[0]).real.ravel().astype(float), "", f"The variable {quoted(key)}")
        for key, value in beside(variables, name, _TIME_NAMES).items()
        if is_numeric(value) and parts_of(value)[0].size > 1
    ]


def _stored_rate(variables: Variables, name: str, samples: int | None, notes: list[str]) -> float | None:
    """Times count only if there is one for each of the `samples`. For epochs, which have their own, pass None."""
    stated = number_beside(variables, name, _RATE_NAMES)
    if stated:
        notes.append(f"The rate, {stated:g} Hz, is stored beside the data.")
    clocks = [clock for clock in _times(variables, name) if samples in (None, len(clock.times))]
    return settle_rate([stated] if stated else [], clocks[:1], notes)
