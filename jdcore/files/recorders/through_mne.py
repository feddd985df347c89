"""BrainVision and FIF, through MNE, and EEGLAB's .fdt.

These formats name other files, and MNE would open whatever they name. So it only ever sees copies in a
private folder, under names that are chosen here.
"""

import itertools
import math
import re
import shutil
import struct
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from jdcore.files import limits
from jdcore.files.arrays.columns import stored_names
from jdcore.files.arrays.epochs import join_epochs
from jdcore.files.arrays.variables import Variables, number_beside
from jdcore.files.decoding import read_lines
from jdcore.files.errors import BadFile, damaged, quoted_list
from jdcore.files.recording import Columns
from jdcore.files.source import Source, in_brief, open_content, size_of

_NOT_MEASURED = ("stim", "syst", "chpi", "ias", "exci")  # MNE's types of channel
_LONGEST_HEADER = 1_000_000
_EEGLAB_SIZES = ("nbchan", "trials", "pnts", "srate")

# The few FIF tags that are looked at here.
_DIRECTORY_POINTER = 101
_BLOCK_START = 104
_NOTHING = 108
_OTHER_FILE = (117, 118)
_RAW_BLOCKS = {102, 112, 119}
_EPOCHS_BLOCK = 373


def read_brainvision(source: Source, notes: list[str]) -> Columns:
    """Read the samples that a .vhdr header names, in the header's units. Markers and positions are not needed."""
    limits.check(size_of(source.stream), _LONGEST_HEADER, "bytes in a header")
    lines = read_lines(source.stream, None, [])
    header = "".join(line for line in lines if not line.lower().startswith("codepage"))  # It is UTF-8 from here on.
    named = re.search(r"(?im)^ *DataFile *=(.+)", header)
    if not named:
        raise BadFile("it names no DataFile, as a BrainVision header does. Check its extension, or save it again.")
    # The V-Amp recorder stores one channel more than its header lists, and MNE knows that by the extension.
    is_vamp = source.path.suffix.lower() == ".ahdr" or bool(re.search(r"(?im)^MarkerFile=.*\.amrk", header))
    with _mne_folder("BrainVision") as (mne, folder):
        path = folder / ("header.ahdr" if is_vamp else "header.vhdr")
        path.write_text(re.sub(r"(?ms)^\[Coordinates\].*?(?=^\[|\Z)", "", header), encoding="utf-8")
        with open_content(source.companion(named[1], notes)) as stream, (folder / "samples.eeg").open("wb") as copy:
            limits.check_unpacked(size := size_of(stream))
            shutil.copyfileobj(stream, copy)
        raw = mne.io.read_raw_brainvision(path, overrides={"data_fname": "samples.eeg", "marker_fname": False})
        columns = _columns_of_raw(raw, notes)
    _check_size(header, size, len(raw.ch_names) + is_vamp, int(raw.n_times), notes)
    columns.values /= [[channel["range"]] for channel in raw.info["chs"]]  # MNE gives volts.
    # Where the size fits either way, values that run far more smoothly with another count of channels give it away.
    stored, n = columns.values[:, :5000].T.ravel(), len(columns.values)
    roughness = {k: np.abs(stored[k:] - stored[:-k]).sum() for k in (n - 1, n, n + 1) if k > 1}
    if n > 1 and len(stored) > 100 * n and 2 * min(roughness.values()) < roughness[n]:
        raise BadFile(f"its header lists {n} channels, but the samples hold another number. Export it again.")
    if re.search(r"(?im)^SegmentationType *= *(MARKERBASED|FIXTIME)", header):
        notes.append("The recording is in epochs, which were joined end to end.")
    return columns


def _check_size(header: str, size: int, channels: int, samples: int, notes: list[str]) -> None:
    """With a wrong count of channels, every sample would land in the wrong one."""
    points = re.search(r"(?im)^DataPoints *= *(\d+)", header)
    declared = int(points[1]) if points else 0
    bits = re.search(r"(?ims)^DataFormat *= *BINARY.*^BinaryFormat *= *\w+_(16|32)", header)
    values = size // (int(bits[1]) // 8) if bits else channels * samples
    if values == channels * (declared or samples):
        return
    sizes = f"its header lists {channels} channels of {declared or samples:,} samples, and {values:,} values follow"
    other_counts = [declared] if declared else [n for n in (channels - 1, channels + 1) if n > 1]
    if any(values % n == 0 for n in other_counts) or re.search(r"(?im)^DataOrientation *= *VECTORIZED", header):
        raise BadFile(f"{sizes}. The samples are cut off, or belong to another header. Export the recording again.")
    notes.append(f"The recording may be cut off: {sizes}. The {samples:,} whole samples were read.")


def eeglab_header(variables: Variables) -> str | None:
    """Recognise a .set file without samples, and give the variable that names their file."""
    for name in ("EEG.data", "data"):
        value = variables.get(name)
        names_a_file = isinstance(value, np.ndarray) and value.dtype.kind == "U" and value.size == 1
        if names_a_file and all(number_beside(variables, name, [field]) for field in ("nbchan", "srate")):
            return name
    return None


def read_eeglab(variables: Variables, name: str, source: Source, notes: list[str]) -> Columns:
    """Read the .fdt that this variable names, in microvolts. Epochs follow one another there."""
    file = np.asarray(variables[name]).item()
    if not file.lower().endswith(".fdt"):
        raise BadFile("its samples are not in an .fdt file. Save it again from a recent EEGLAB.")
    channels, epochs, points, rate = (number_beside(variables, name, [field]) or 0 for field in _EEGLAB_SIZES)
    with open_content(source.companion(file, notes)) as stream:
        size = size_of(stream)
        samples = int((epochs or 1) * points or size // (4 * channels))
        if size != 4 * channels * samples:
            sizes = f"it describes {4 * channels * samples:,.0f} bytes of samples, and its .fdt has {size:,}"
            raise BadFile(f"{sizes}. That file is cut off, or belongs to another recording.")
        limits.check_columns(int(channels), samples)
        values = np.frombuffer(stream.read(), "<f4").reshape(samples, -1).T
    values = join_epochs(np.array_split(values, min(int(epochs), samples) or 1, axis=1), notes)
    return Columns(values, stored_names(variables, name, len(values)), [rate])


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
    ends: dict[int, int] = {}
    while position < size:  # Each tag names the next, which may lie anywhere in the file.
        file.seek(position)
        kind, _, length, following, value = struct.unpack(">iiIii", file.read(20).ljust(20, b"\0"))
        end = position + 16 + length
        if end > size or position in ends:
            raise damaged("a tag runs past its end, or the tags form a loop")
        ends[position] = end
        limits.check(len(ends), 10 * limits.MAX_VARIABLES, "tags")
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
    if any(ends[start] > later for start, later in itertools.pairwise(sorted(ends))):
        raise damaged("its tags overlap")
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
