"""Recordings from files of every supported kind."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from jdcore.files import limits
from jdcore.files.audio import read_audio
from jdcore.files.cells import DECIMAL_MARKS
from jdcore.files.decoding import read_lines
from jdcore.files.edf import read_edf
from jdcore.files.errors import BadFile, ambiguous, check_option, quoted, quoted_list, shape_text
from jdcore.files.recording import Recording, channel_names
from jdcore.files.source import FilePath, opened
from jdcore.files.table import Table, read_table
from jdcore.files.timing import find_time, rate_from
from jdcore.files.variables import (
    ARRAY_KINDS,
    Variable,
    Variables,
    as_floats,
    choose,
    is_numeric,
    named,
    read_variables,
)
from jdcore.files.workbook import sheet_lines

SIGNAL_LAYOUTS = ("columns", "rows")

_DATA_NAMES = ("data", "signals", "sources", "x")
_RATE_NAMES = ("rate", "fs", "srate", "sr", "sfreq", "fsample", "samplerate", "sample_rate", "sampling_rate")
_LABEL_NAMES = ("names", "labels", "label", "channels", "ch_names", "channel_names")
_STATED_RATE = re.compile(
    r"\b(?:sampl(?:e|ing)[ _]?(?:rate|frequency)|fs)\W{1,5}(?:hz\W{1,5})?"
    r"(\d+(?:\.\d+)?) ?(?:(k?)hz|[,;\s]*$)",
    re.I,
)


def load_signals(
    path: FilePath,
    content: bytes | None = None,
    *,
    variable: str | None = None,
    layout: str | None = None,
    time: str | int | None = None,
    rate: float | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Recording:
    """Read a recording from WAV, FLAC, EDF, text, .xlsx, .npy, .npz or .mat.

    Parameters
    ----------
    path : str or path
        The file, or only its name when `content` is given.
    content : bytes, optional
        An upload. Nothing is then read from or written to the disk.
    variable : str, optional
        The variable of an .npz or .mat file, or the sheet of a workbook.
    layout : {"columns", "rows"}, optional
        Where the channels are. By default a header decides, or else the longer side is time.
    time : str or int, optional
        The name or number (from 1) of the time column, or "none" to keep every column as a channel.
    rate : float, optional
        Samples per second, in place of what the file says. In an EDF file with several rates, it
        picks the channels to read.
    decimal : {".", ","}, optional
        The decimal mark of a text file.
    encoding : str, optional
        The encoding of a text file.

    Returns
    -------
    Recording
        `data` (channels, samples), `rate`, `names`, and `notes` on what was assumed.

    Raises
    ------
    ValueError
        If the file is damaged or too large; `AmbiguousFile` if an option must settle how to read it.
    """
    check_option("layout", layout, SIGNAL_LAYOUTS)
    check_option("decimal", decimal, DECIMAL_MARKS)
    if rate is not None and not 0 < (rate := float(rate)) < math.inf:
        raise ValueError(f"The rate must be a positive number of samples per second, not {rate:g}.")
    time = None if time is None else str(time)
    notes: list[str] = []
    with opened(path, content) as (stream, kind), np.errstate(all="ignore"):
        if kind == "audio":
            recording = read_audio(stream)
        elif kind == "edf":
            recording = read_edf(stream, rate)
        elif kind in ARRAY_KINDS:
            recording = _from_variables(read_variables(stream, kind), variable, layout, time)
        else:
            lines = sheet_lines(stream, variable, notes) if kind == "xlsx" else read_lines(stream, encoding, notes)
            recording = _from_table(read_table(lines, decimal, notes), layout, time, notes)
        if not recording.data.size:
            raise BadFile("the file holds no samples of any channel. Check what was saved.")
    if not (known := np.isfinite(recording.data)).all():
        sample, channel = divmod(int(known.T.argmin()), len(known))
        recording.notes.append(
            f"{known.size - known.sum():,} value(s) are missing or infinite, the first in "
            f"{quoted(recording.names[channel])} at sample {sample + 1}."
        )
    if rate is not None and rate != recording.rate:
        recording.notes.append(f"The rate was set to {rate:g} Hz by the rate option.")
        return replace(recording, rate=rate)
    return recording


def _from_table(table: Table, layout: str | None, time: str | None, notes: list[str]) -> Recording:
    form, values = table.form, table.values
    if table.interruptions:
        line, text = table.interruptions[0]
        if line < table.last_line:
            raise BadFile(f"line {line}, {quoted(text)}, interrupts the numbers. Remove it, or start it with #.")
        notes.append(f"Skipped the text below the data, from line {line}: {quoted(text)}.")
    used = ~np.isnan(values).all(axis=0)
    used[form.clocks] = True
    if layout is None:
        headed = bool(form.clocks) or (bool(form.names) and not table.row_labels)
        layout = "rows" if len(values) < used.sum() and not headed else "columns"
    names = form.names or [""] * form.width
    if layout == "rows":
        notes.append("Each row was taken as a channel. If each column is one, set the layout option to columns.")
        numbering = values[1:, 0] if np.isnan(values[0, 0]) else values[:, 0]
        has_corner = len(numbering) < len(values) or form.names[:1] == [""]
        if has_corner and used[0] and np.array_equal(numbering, np.arange(len(numbering))):
            used[0] = False
            notes.append("The first column numbers the channels and is not a sample.")
        labels = table.row_labels[: len(values)] or [""] * len(values)
        return _without_time(values[:, used], labels, labels, [], time, notes)
    limits.check_recording(int(used.sum()) - 2, len(values))
    if not form.names and _is_numbered_header(values[:, used]):
        names = ["" if np.isnan(value) else f"{value.real:g}" for value in values[0]]
        values = values[1:]
        notes.append("The first row numbers the columns and was taken as the header.")
    if left_out := [names[i] or f"column {i + 1}" for i in np.flatnonzero(~used) if names[i] or i in form.words]:
        notes.append(f"Left out {quoted_list(left_out)}: no numbers there.")
    kept = np.flatnonzero(used).tolist()
    with_units = [f"{names[i]} {form.units[i]}" if form.units else names[i] for i in kept]
    clocks = [kept.index(i) for i in form.clocks]
    columns = values.T if used.all() else values.T[used]
    recording = _without_time(columns, [names[i] for i in kept], with_units, clocks, time, notes)
    stated = next(filter(None, map(_STATED_RATE.search, form.preamble)), None)
    if recording.rate is None and stated and (rate := float(stated[1]) * (1000 if stated[2] else 1)):
        notes.append(f"The rate, {rate:g} Hz, is stated above the data.")
        return replace(recording, rate=rate)
    return recording


def _is_numbered_header(values: np.ndarray) -> bool:
    """Recognise the 0, 1, 2 that pandas writes for columns without names."""
    if len(values) < 3 or values.shape[1] < 2:
        return False
    first, below = values[0], values[1:100]
    corner = bool(np.isnan(first[0]))
    numbers = first[1:] if corner else first
    counts = len(numbers) > 1 and numbers[0] in (0, 1) and (np.diff(numbers) == 1).all()
    return bool(counts and (corner or len(numbers) > 3 or (below != below.round()).mean() > 0.4))


def _without_time(
    columns: np.ndarray,
    names: Sequence[str],
    with_units: Sequence[str],
    clocks: Sequence[int],
    time: str | None,
    notes: list[str],
) -> Recording:
    limits.check(len(columns), limits.MAX_CHANNELS + 2, "columns", "Save fewer channels, or check the layout")
    if time in names:
        time = str(names.index(time) + 1)
    dropped, rate = find_time(columns, with_units, clocks, time, notes)
    kept = [i for i in range(len(columns)) if i not in dropped]
    limits.check_recording(len(kept), columns.shape[1])
    data = as_floats(columns[kept] if dropped else columns)
    return Recording(data, rate, channel_names([names[i] for i in kept]), notes)


def _could_be_signals(name: str, value: Variable) -> bool:
    if isinstance(value, list):
        return len(value) == 1 or all(np.squeeze(part).shape == (value[0].size,) for part in value)
    return np.squeeze(value).ndim == 2


def _from_variables(variables: Variables, wanted: str | None, layout: str | None, time: str | None) -> Recording:
    name, value = choose(variables, wanted, _DATA_NAMES, _could_be_signals, "the recording")
    notes = [f"Read the variable {quoted(name)}."] if len(variables) > 1 else []
    if isinstance(value, list):
        if not _could_be_signals(name, value):
            raise BadFile(f"the parts of {quoted(name)} are not channels of one length. Save one 2-D array.")
        if len(value) == 1:
            value = value[0]
        else:
            value = np.stack([part.ravel() for part in value])
            layout = "rows"
    array = value if value.ndim == 2 else np.atleast_2d(np.squeeze(value))
    if array.ndim > 2:
        raise BadFile(f"{quoted(name)} is {shape_text(value.shape)}. Save a 2-D array of channels by samples.")
    if layout is None:
        if array.shape[0] == array.shape[1] > 1:
            raise ambiguous("the array is square, so the channels could lie either way", "layout", SIGNAL_LAYOUTS)
        layout = "rows" if array.shape[0] < array.shape[1] else "columns"
        notes.append(f"The array is {shape_text(array.shape)}: its {layout} were taken as the channels.")
    array = array if layout == "rows" else array.T
    limits.check_recording(len(array) - 2, array.shape[1])
    names = _stored_names(variables, len(array))
    rate = _stored_rate(variables, array.shape[1], notes)
    recording = _without_time(as_floats(array), names, names, [], time, notes)
    return replace(recording, rate=rate or recording.rate)


def _stored_names(variables: Variables, channels: int) -> list[str]:
    for value in named(variables, _LABEL_NAMES).values():
        parts = value if isinstance(value, list) else [value]
        if sum(part.size for part in parts) == channels and all(part.dtype.kind == "U" for part in parts):
            return [str(text) for part in parts for text in part.ravel()]
    return [""] * channels


def _stored_rate(variables: Variables, samples: int, notes: list[str]) -> float | None:
    for name, value in named(variables, (*_RATE_NAMES, "t", "time", "times")).items():
        if isinstance(value, list) or not is_numeric(value):
            continue
        numbers = as_floats(value).real.ravel().astype(float)
        if named({name: value}, _RATE_NAMES):
            if numbers.size == 1 and 0 < numbers[0] < math.inf:
                notes.append(f"The rate, {numbers[0]:g} Hz, is the variable {quoted(name)}.")
                return float(numbers[0])
        elif numbers.size == samples:
            return rate_from(numbers, "", f"The variable {quoted(name)}", notes)
    return None
