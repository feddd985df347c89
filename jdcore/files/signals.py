"""Recordings from files of every supported kind: a reader finds the columns, and the channels are chosen."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from jdcore.files.arrays.columns import columns_of_variables
from jdcore.files.arrays.variables import read_variables
from jdcore.files.channels import choose_channels
from jdcore.files.errors import Doubt, check_option
from jdcore.files.kinds import ARRAY_KINDS
from jdcore.files.recorders.audio import read_audio
from jdcore.files.recorders.edf import read_edf
from jdcore.files.recorders.through_mne import eeglab_header, read_brainvision, read_eeglab, read_fif
from jdcore.files.recording import SIGNAL_LAYOUTS, Recording
from jdcore.files.source import Content, FilePath, opened
from jdcore.files.text.cells import DECIMAL_MARKS
from jdcore.files.text.columns import columns_of_table
from jdcore.files.text.table import read_table
from jdcore.files.text.workbook import lines_of


def load_signals(
    path: FilePath,
    content: Content | None = None,
    *,
    companions: Mapping[str, Content] | None = None,
    channels: Iterable[str | int] | None = None,
    variable: str | None = None,
    layout: str | None = None,
    time: str | int | None = None,
    rate: float | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Recording:
    r"""Read a recording: a sound, EDF, BDF, BrainVision, EEGLAB, FieldTrip, FIF, text, .xlsx, .npy, .npz or .mat.

    The result has `data` (channels, samples), `rate`, `names`, and `notes` on what was assumed or left out.

    Parameters
    ----------
    path : str or path
        The file, or only its name when `content` is given.
    content : bytes, optional
        An upload. No file of the user's is then opened.
    companions : mapping of str to bytes, optional
        The files uploaded with a header, by name: its .eeg or .fdt.
    channels : list of str or int, optional
        The channels to take, by name or by number (from 1, as in `Recording.available`). This can also
        bring back a column that was left out. By default all signals are taken.
    variable : str, optional
        The variable of an .npz or .mat file, or the sheet of a workbook.
    layout : {"columns", "rows"}, optional
        Where the channels are. By default a header decides, or else the longer side is time.
    time : str or int, optional
        The name or number (from 1) of the time column, or "none" to keep every column as a channel.
    rate : float, optional
        Samples per second, in place of what the file says. In an EDF or BDF file with several rates, it
        picks the channels to read.
    decimal : {".", ","}, optional
        The decimal mark of a text file.
    encoding : str, optional
        The encoding of a text file.

    Raises
    ------
    ValueError
        If the file is damaged or too large; `AmbiguousFile` if an option must settle how to read it.

    Examples
    --------
    >>> import jdcore
    >>> recording = jdcore.load_signals("eeg.csv", b"time (ms),C3,C4 \n 0,1.5,-2 \n 4,0.5,3 \n 8,2.5,1")
    >>> recording.names, recording.rate, recording.data.shape
    (['C3', 'C4'], 250.0, (2, 3))
    """
    check_option("layout", layout, SIGNAL_LAYOUTS)
    check_option("decimal", decimal, DECIMAL_MARKS)
    if rate is not None and not 0 < (rate := float(rate)) < math.inf:
        raise ValueError(f"The rate must be a positive number of samples per second, not {rate:g}.")
    wanted = None if channels is None else [channels] if isinstance(channels, str | int) else list(channels)
    if wanted == [] or not all(isinstance(channel, str | int | np.integer) for channel in wanted or ()):
        raise ValueError("The channels option must be a list of one or more names or numbers.")
    notes: list[str] = []
    with opened(path, content, companions) as source, np.errstate(all="ignore"):
        if source.kind == "audio":
            columns = read_audio(source.stream, notes)
        elif source.kind == "edf":
            columns = read_edf(source.stream, rate, wanted or [], notes)
        elif source.kind == "brainvision":
            columns = read_brainvision(source, notes)
        elif source.kind == "fif":
            columns = read_fif(source, notes)
        elif source.kind in ARRAY_KINDS:
            variables = read_variables(source.stream, source.kind)
            if variable is None and (header := eeglab_header(variables)):
                columns = read_eeglab(variables, header, source, notes)
            else:
                columns = columns_of_variables(variables, source.kind, variable, layout, notes)
        else:
            table = read_table(lines_of(source, variable, encoding, notes), decimal, notes, forgiving=True)
            columns = columns_of_table(table, layout, notes)
        recording = choose_channels(columns, wanted, None if time is None else str(time), notes)
    if rate is not None and rate != recording.rate:
        notes[:] = [note for note in notes if not (isinstance(note, Doubt) and note.option == "rate")]
        notes.append(f"The rate was set to {rate:g} Hz by the rate option.")
    return replace(recording, rate=rate or recording.rate)
