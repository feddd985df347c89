"""BrainVision, FIF and EEGLAB's .fdt, through MNE.

These formats name other files, and MNE would open whatever they name. So it only ever sees copies in a
private folder, under names that are chosen here.
"""

import math
import re
import shutil
import struct
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from jdcore.files import limits
from jdcore.files.arrays.columns import stored_names
from jdcore.files.arrays.epochs import join_epochs, note_joined
from jdcore.files.arrays.variables import Variables, number_beside
from jdcore.files.decoding import read_lines
from jdcore.files.errors import BadFile, damaged, quoted_list
from jdcore.files.recording import Columns
from jdcore.files.source import Content, Source, in_brief, open_content, size_of

_NOT_MEASURED = ("stim", "syst", "chpi", "ias", "exci")  # MNE's types of channel
_LONGEST_HEADER = 1_000_000

# The few FIF tags that are looked at here.
_DIRECTORY_POINTER = 101
_BLOCK_START = 104
_NOTHING = 108
_OTHER_FILE = (117, 118)
_RAW_BLOCKS = {102, 112, 119}
_EPOCHS_BLOCK = 373


class EeglabHeader(NamedTuple):
    """A .set file whose samples lie in another file."""

    samples_file: str
    names: list[str]
    rate: float
    epochs: int
    samples_per_epoch: int | None


def read_brainvision(source: Source, notes: list[str]) -> Columns:
    """Read the samples that a .vhdr header names, in the header's units. Its markers are not needed."""
    limits.check(size_of(source.stream), _LONGEST_HEADER, "bytes in a header")
    lines = read_lines(source.stream, None, [])
    header = "".join(line for line in lines if not line.lower().startswith("codepage"))  # It is UTF-8 from here on.
    named = re.search(r"(?im)^ *DataFile *=(.+)", header)
    if not named:
        raise BadFile("it names no DataFile, as a BrainVision header does. Check its extension, or save it again.")
    samples = source.companion(named[1], notes)
    with _mne_folder("BrainVision") as (mne, folder):
        (folder / "header.vhdr").write_text(header, encoding="utf-8")
        _copy(samples, folder / "samples.eeg")
        overrides = {"data_fname": "samples.eeg", "marker_fname": False}
        raw = mne.io.read_raw_brainvision(folder / "header.vhdr", overrides=overrides)
        columns = _columns_of_raw(raw, notes)
    columns.values /= [[channel["range"]] for channel in raw.info["chs"]]  # MNE gives volts.
    declared = re.search(r"(?im)^DataPoints *= *(\d+)", header)
    if declared and int(declared[1]) > raw.n_times:
        if re.search(r"(?im)^DataOrientation *= *VECTORIZED", header):  # Each channel would start in the last.
            raise damaged(f"{int(declared[1]):,} samples are declared and {raw.n_times:,} follow")
        notes.append(f"The samples are cut off: {raw.n_times:,} of {int(declared[1]):,} are whole, and were read.")
    if re.search(r"(?im)^SegmentationType *= *(MARKERBASED|FIXTIME)", header):
        notes.append("The recording is in epochs, which were joined end to end.")
    return columns


def eeglab_header(variables: Variables) -> EeglabHeader | None:
    """Recognise a .set file without samples. One with samples is read as any MATLAB file is."""
    for name in ("EEG.data", "data"):
        value = variables.get(name)
        channels = number_beside(variables, name, ["nbchan"])
        rate = number_beside(variables, name, ["srate"])
        if isinstance(value, np.ndarray) and value.dtype.kind == "U" and value.size == 1 and channels and rate:
            limits.check_columns(int(channels), 1)
            epochs = int(number_beside(variables, name, ["trials"]) or 1)
            samples = int(number_beside(variables, name, ["pnts"]) or 0) or None
            return EeglabHeader(value.item(), stored_names(variables, name, int(channels)), rate, epochs, samples)
    return None


def read_eeglab(header: EeglabHeader, source: Source, notes: list[str]) -> Columns:
    """Read the .fdt that a .set header names, in microvolts. Epochs follow one another there."""
    from scipy.io import savemat

    if not header.samples_file.lower().endswith(".fdt"):
        raise BadFile("its samples are not in an .fdt file. Save it again from a recent EEGLAB.")
    with _mne_folder("EEGLAB") as (mne, folder):
        size = _copy(source.companion(header.samples_file, notes), folder / "samples.fdt")
        channels = len(header.names)
        samples = header.epochs * header.samples_per_epoch if header.samples_per_epoch else size // (4 * channels)
        if size != 4 * channels * samples:
            raise BadFile(
                f"it describes {4 * channels * samples:,} bytes of samples, and its .fdt has {size:,}. "
                "That file is cut off, or belongs to another recording."
            )
        fields = {"data": "samples.fdt", "nbchan": channels, "pnts": samples, "srate": header.rate, "chanlocs": []}
        savemat(folder / "header.set", {"EEG": fields}, appendmat=False)
        volts = _columns_of_raw(mne.io.read_raw_eeglab(folder / "header.set"), notes).values
    note_joined(header.epochs, notes)
    volts *= 1e6
    return Columns(volts.astype(np.float32), header.names, [header.rate])


def read_fif(source: Source, notes: list[str]) -> Columns:
    """Read a continuous or an epoched recording, in SI units."""
    with _mne_folder("FIF") as (mne, folder):
        path = folder / "recording.fif"
        with path.open("w+b") as copy:
            shutil.copyfileobj(source.stream, copy)
            blocks = _detach_fif(copy, notes)
        if blocks & _RAW_BLOCKS:
            return _columns_of_raw(mne.io.read_raw_fif(path, allow_maxshield="yes"), notes)
        if _EPOCHS_BLOCK not in blocks:
            raise BadFile("this FIF file holds neither a continuous recording nor epochs. Open the one that does.")
        limits.check_values(path.stat().st_size // 8)
        epochs = mne.read_epochs(path, proj=False)
        return _columns(join_epochs(list(epochs.get_data(copy=False)), notes), epochs.info, notes)


def _detach_fif(file: BinaryIO, notes: list[str]) -> set[int]:
    """Blank the tags that point to other files, or to a directory that could. Return the kinds of block."""
    size = size_of(file)
    blocks = set()
    is_split = False
    position = 0
    while position < size:
        file.seek(position)
        kind, _, length, following, value = struct.unpack(">iiIii", file.read(20).ljust(20, b"\0"))
        end = position + 16 + length
        if end > size or 0 < following < end:
            raise damaged("a tag runs past its end")
        if kind == _BLOCK_START:
            blocks.add(value)
        elif kind == _DIRECTORY_POINTER:
            file.seek(position + 16)
            file.write(struct.pack(">i", -1))
        elif kind in _OTHER_FILE:
            file.seek(position)
            file.write(struct.pack(">i", _NOTHING))
            is_split = True
        if following < 0:
            break
        position = following or end
    if is_split:
        notes.append("The file refers to others, as the parts of a split recording do. Only this one was read.")
    return blocks


@contextmanager
def _mne_folder(format_name: str) -> Iterator[tuple[Any, Path]]:
    """MNE, kept quiet, and an empty folder. It also refuses some intact files, so its errors are not called damage."""
    import mne

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, mne.use_log_level("error"):
        try:
            yield mne, Path(folder)
        except (BadFile, MemoryError):
            raise
        except Exception as error:
            reason = in_brief(error).replace(folder, "")
            raise BadFile(f"MNE cannot read it as {format_name} ({reason}). Export it again, or as EDF.") from error


def _copy(content: Content, target: Path) -> int:
    with open_content(content) as stream, target.open("wb") as copy:
        size = size_of(stream)
        limits.check_unpacked(size)
        shutil.copyfileobj(stream, copy)
    return size


def _columns_of_raw(raw: Any, notes: list[str]) -> Columns:
    limits.check_columns(len(raw.ch_names), int(raw.n_times))
    return _columns(raw.get_data(), raw.info, notes)


def _columns(values: np.ndarray, info: Any, notes: list[str]) -> Columns:
    if not 0 < info["sfreq"] < math.inf:
        raise damaged("its sampling rate is not positive")
    if info["bads"]:
        notes.append(f"The file marks {quoted_list(info['bads'])} as bad. The channels option can leave them out.")
    triggers = [i for i, kind in enumerate(info.get_channel_types()) if kind in _NOT_MEASURED]
    return Columns(values, list(info["ch_names"]), [float(info["sfreq"])], triggers=triggers)
