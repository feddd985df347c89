"""The recording among a file's variables, with the names and the rate that are stored beside it."""

import numpy as np

from jdcore.files import limits
from jdcore.files.arrays import variables as stored
from jdcore.files.arrays.epochs import MATLAB_AXES, NUMPY_AXES, Counts, join_epochs, split_epochs
from jdcore.files.arrays.variables import Variable, Variables, beside, count_of, last_name, number_beside, parts_of
from jdcore.files.errors import BadFile, ambiguous, quoted, shape_text
from jdcore.files.recording import SIGNAL_LAYOUTS, Columns, as_floats
from jdcore.files.roles import guess_layout
from jdcore.files.timing import Clock, settle_rate

_DATA_NAMES = ("data", "signals", "sources", "x", "trial")
_RATE_NAMES = ("rate", "fs", "srate", "sr", "sfreq", "fsample", "samplerate", "sample_rate", "sampling_rate")
_LABEL_NAMES = ("names", "labels", "label", "channels", "ch_names", "channel_names")
_TIME_NAMES = ("t", "time", "times")
_EVENT_NAMES = ("events", "event", "trialinfo", "y")
_SETUP_STRUCTS = {"grad", "elec", "opto", "hdr", "cfg"}  # FieldTrip describes the sensors and the analysis in these.
_DWARFS = 5  # times as many values
_SMALL = 1000  # values: a table of events or of positions, rather than a recording


def columns_of_variables(
    variables: Variables, kind: str, wanted: str | None, layout: str | None, notes: list[str]
) -> Columns:
    """Arrange the wanted variable, or else the main one, as channels by samples."""
    name = wanted or _main_variable(variables)
    value = stored.numbers_of(variables, name)
    if len(variables) > 1:
        notes.append(f"Read the variable {quoted(name)}.")
    if isinstance(value, list) and len(value) == 1:
        (value,) = value
    counts = _stated_counts(variables, name)
    shape = () if isinstance(value, list) else np.squeeze(value).shape
    if isinstance(value, list):
        values = _from_parts(name, value, counts.channels, layout, notes)
    elif len(shape) <= 2:
        values = _from_table(value if value.ndim == 2 else np.atleast_2d(np.squeeze(value)), counts, layout, notes)
    elif len(shape) == 3 and (shape[1] not in shape[::2] or any(counts) or layout):  # not a bare stack of squares
        usual = MATLAB_AXES if kind.startswith("mat") else NUMPY_AXES
        values = join_epochs(split_epochs(np.squeeze(value), counts, usual, layout, notes), notes)
    else:
        cause = f"{quoted(name)} is {shape_text(value.shape)}, which is not plainly a recording or its epochs"
        raise BadFile(f"{cause}. Save a 2-D array of channels by samples.")
    limits.check_columns(*values.shape)
    stated = number_beside(variables, name, _RATE_NAMES)
    if stated:
        notes.append(f"The rate, {stated:g} Hz, is stored beside the data.")
    in_epochs = values.shape[1] not in np.shape(parts_of(value)[0])  # Their times are those of one epoch.
    clocks = [clock for clock in _times(variables, name) if in_epochs or len(clock.times) == values.shape[1]]
    rate = settle_rate([stated] if stated else [], clocks[:1], notes)
    return Columns(as_floats(values), stored_names(variables, name, len(values)), [rate] if rate else [])


def _main_variable(everything: Variables) -> str:
    """The variable with a usual name, or else by far the largest. Where another has a claim, the user is asked."""
    variables = {name: value for name, value in everything.items() if not _SETUP_STRUCTS & {*name.split(".")[:-1]}}
    usual = (*_DATA_NAMES, "avg") if stored.named(variables, ["dimord"]) else _DATA_NAMES
    fitting = stored.candidates(variables or everything, _could_be_signals, "the recording")
    likely = stored.named(fitting, usual) or fitting
    name = max(likely, key=lambda key: count_of(likely[key]))
    size = count_of(likely[name])
    timed = [key for key in likely if _stated_counts(variables, key).samples in parts_of(likely[key])[0].shape]
    if sum(count_of(value) * _DWARFS > size for value in likely.values()) > 1 or (timed and name not in timed):
        raise ambiguous("several variables could be the recording", "variable", list(fitting))
    is_usual = last_name(name) in usual
    if name in variables and not (is_usual and (timed or size >= _SMALL)):
        unread = [key for key in stored.unread_names(variables) if size < _SMALL or last_name(key) in usual]
        stored.ask_if_overshadowed(name, size, variables, "the recording", unread if size and not is_usual else [])
    return name


def _could_be_signals(name: str, value: Variable) -> bool:
    if not isinstance(value, list):
        return np.squeeze(value).ndim in (2, 3)
    fits = value[0].size > 1 if len(value) == 1 else _are_channels(value) or bool(_shared_axes(value))
    return fits and last_name(name) not in _TIME_NAMES


def _are_channels(parts: list[np.ndarray]) -> bool:
    return all(np.squeeze(part).shape == (parts[0].size,) for part in parts)


def _shared_axes(parts: list[np.ndarray]) -> list[int]:
    """The axes along which all these 2-D parts are equally long, as their channels would be."""
    if any(part.ndim != 2 or min(part.shape) < 2 for part in parts):
        return []
    return [axis for axis in (0, 1) if len({part.shape[axis] for part in parts}) == 1]


def _from_table(array: np.ndarray, counts: Counts, layout: str | None, notes: list[str]) -> np.ndarray:
    rows, columns = array.shape
    if layout is None:
        if rows == columns > 1:
            raise ambiguous("the array is square, so the channels could lie either way", "layout", SIGNAL_LAYOUTS)
        if counts.samples in array.shape:
            layout = "rows" if counts.samples == columns else "columns"
        elif counts.channels in array.shape and (counts.channels or 0) <= limits.MAX_CHANNELS:
            layout = "rows" if counts.channels == rows else "columns"
    return array if (layout or guess_layout(array, notes)) == "rows" else array.T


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
    for labels in _label_lists(variables, name):
        if 2 * len(set(labels)) > len(labels):  # Labels that mostly repeat are the classes of samples or trials.
            channels = channels or len(labels)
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
        if stored.is_numeric(value) and parts_of(value)[0].size > 1
    ]
