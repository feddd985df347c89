"""Read a file of unknown content in a worker process, and hand back only a small description of it."""

import pickle
import uuid
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from jdcore.arrays import Array
from jdcore.files import limits
from jdcore.files.errors import AmbiguousFile, Doubt, quoted
from jdcore.files.matrices import MATRIX_LAYOUTS, MatrixSet, NotMatrices, load_matrix_set
from jdcore.files.microphones import join_microphones
from jdcore.files.recording import SIGNAL_LAYOUTS, Recording, channel_names
from jdcore.files.signals import load_signals
from jdcore.files.source import Content
from pages.common.server import storage
from pages.common.server.budget import BUDGET
from pages.pool import checkpoint

ASIDE = ".aside"
"""The suffix of the file, beside a stored recording, that holds its `times` and `markers`."""
# A bare table that is longer than this, and not made of symmetric blocks, is taken for a recording.
_LONGEST_TABLE_OF_MATRICES = 300
_MOST_CHOICES = 200
_LONGEST_NAME = 200
_RECORDING_OPTIONS = {"time", "rate", "channels"}


class Question(NamedTuple):
    """The file can be read in several ways, and one of `choices` for `option` settles it."""

    text: str
    option: str
    choices: tuple[str, ...]


class Reading(NamedTuple):
    """A recording, (channels, samples), or a set of matrices, (K, N, N)."""

    stored: Array | Path
    shape: tuple[int, ...]
    is_complex: bool
    notes: list[str]
    names: tuple[str, ...] = ()
    rate: float | None = None
    mixing: Array | None = None
    doubt: Question | None = None
    available: tuple[str, ...] = ()
    """What the channel picker offers."""
    files: tuple[str, ...] = ()
    """The files that were joined, if each held one microphone."""

    @property
    def is_recording(self) -> bool:
        return len(self.shape) == 2

    def values(self) -> Array:
        """The numbers, mapped from the disk if they are there."""
        if not isinstance(self.stored, Path):
            return self.stored
        try:
            return np.asarray(np.load(self.stored, "r"))
        except FileNotFoundError:  # The visitor left, or chose another file, while this job was waiting.
            raise ValueError("The server no longer has this file. Upload it again.") from None


def read_upload(
    name: str,
    source: Content,
    holds: str | None,
    options: Mapping[str, Any],
    companions: Mapping[str, Content] | None = None,
    others: Sequence[tuple[str, Content]] = (),
) -> Reading | Question:
    """Read a file, or say what must be settled first.

    A `source` that is a path lies in a private folder. The numbers are left there too, so that they are parsed once
    and never pass through the server. `holds` is "recording", "matrices", or None to let the content decide, and
    `options` are the reader's keywords. If the file holds one channel, it is joined with those `others` that do.
    """
    try:
        with limits.within(BUDGET):
            microphones = _microphones([(name, source), *others], options) if others and holds != "matrices" else []
            found: Recording | MatrixSet
            if microphones:
                found = join_microphones(microphones, options.get("channels"))
            else:
                found = _read(name, source, holds, options, companions or {})
    except AmbiguousFile as error:
        return Question(str(error), error.option, error.choices[:_MOST_CHOICES])
    checkpoint()
    values = found.data if isinstance(found, Recording) else found.matrices
    stored: Array | Path = values
    if isinstance(source, Path):
        stored = source.with_name(f"{uuid.uuid4().hex}.npy")
        aside = pickle.dumps((found.times, found.markers) if isinstance(found, Recording) else ())
        storage.check_room(values.nbytes + len(aside))
        try:
            stored.with_suffix(ASIDE).write_bytes(aside)
            np.save(stored, np.ascontiguousarray(values))
        except OSError as error:
            raise ValueError(f"The server could not store the numbers ({error.strerror}). Upload it again.") from None
    asking = next((note for note in found.notes if isinstance(note, Doubt) and note.choices), None)
    doubt = Question(str(asking), asking.option, asking.choices[:_MOST_CHOICES]) if asking else None
    notes = [str(note) for note in found.notes if note is not asking]
    reading = Reading(stored, values.shape, np.iscomplexobj(values), notes, doubt=doubt)
    if isinstance(found, Recording):
        reading = reading._replace(files=tuple(name for name, _ in microphones))
        return reading._replace(names=_shortened(found.names), rate=found.rate, available=_shortened(found.available))
    return reading._replace(mixing=found.mixing)


def _microphones(files: Sequence[tuple[str, Content]], options: Mapping[str, Any]) -> list[tuple[str, Recording]]:
    """The files of one channel, in the order of their names, if the first file is one of several such."""
    found = []
    for name, content in files:
        checkpoint()
        recording = _tried(partial(load_signals, name, content, **{**options, "channels": None}))
        if isinstance(recording, Recording) and len(recording.names) == 1:
            found.append((name, recording))
            limits.check_values(sum(recording.data.size for _, recording in found))
        elif not found:
            break
        else:
            why = recording if isinstance(recording, ValueError) else f"it has {len(recording.names)} channels."
            found[0][1].notes.append(f"Not joined with {quoted(name)}: {why}")
    return sorted(found, key=lambda file: file[0]) if len(found) > 1 else []


def _shortened(names: list[str]) -> tuple[str, ...]:
    return tuple(name[:_LONGEST_NAME] for name in names)


def _read(
    name: str, content: Content, holds: str | None, options: Mapping[str, Any], companions: Mapping[str, Content]
) -> Recording | MatrixSet:
    def as_recording() -> Recording:
        return load_signals(name, content, companions=companions, **options)

    def as_matrices() -> MatrixSet:
        return load_matrix_set(name, content, **{k: v for k, v in options.items() if k not in _RECORDING_OPTIONS})

    layout = options.get("layout")
    if holds == "matrices" or (holds is None and layout in MATRIX_LAYOUTS):
        return as_matrices()
    if holds == "recording" or layout in SIGNAL_LAYOUTS or options.keys() & _RECORDING_OPTIONS:
        return as_recording()
    return _whichever_fits(as_recording, as_matrices)


def _whichever_fits(
    as_recording: Callable[[], Recording], as_matrices: Callable[[], MatrixSet]
) -> Recording | MatrixSet:
    """A table of N columns can be either, so the guess is noted."""
    recording = _tried(as_recording)
    labelled = isinstance(recording, Recording) and _is_labelled(recording)
    if isinstance(recording, Recording) and labelled and recording.data.size > 1_000_000:
        return recording  # too slow to parse twice, and hardly in doubt
    checkpoint()
    matrices = _tried(as_matrices)
    if isinstance(recording, ValueError):
        if isinstance(matrices, MatrixSet):
            if not (isinstance(recording, AmbiguousFile) and _could_be_signals(matrices, labelled=False)):
                return matrices
        elif isinstance(recording, AmbiguousFile):
            if isinstance(matrices, AmbiguousFile) and {*recording.choices} < {*matrices.choices}:
                raise matrices  # Its question also offers the variables together.
        else:
            if isinstance(matrices, NotMatrices):
                raise recording
            if isinstance(matrices, AmbiguousFile) or str(matrices) == str(recording):
                raise matrices
            raise ValueError(f"As a recording, {recording}\nAs matrices, {matrices}")
        raise recording
    if isinstance(matrices, ValueError):
        if isinstance(matrices, AmbiguousFile) and not labelled and _is_short(recording.data.shape[1]):
            raise matrices
        return recording
    chosen = recording if _could_be_signals(matrices, labelled) else matrices
    if matrices.flat and not labelled:
        other = "a set of matrices" if chosen is recording else "a recording"
        chosen.notes.append(f"These numbers could also be {other}. If so, say that under “Reading options”.")
    return chosen


def _tried(read: Callable[[], Any]) -> Any:
    try:
        return read()
    except ValueError as error:
        return error


def _is_labelled(recording: Recording) -> bool:
    return recording.rate is not None or recording.names != channel_names([""] * len(recording.names))


def _is_short(length: int) -> bool:
    return length <= _LONGEST_TABLE_OF_MATRICES


def _could_be_signals(found: MatrixSet, labelled: bool) -> bool:
    k, n, _ = found.matrices.shape
    sizes = np.abs(found.matrices[:100])
    symmetric = n > 1 and np.abs(sizes - sizes.swapaxes(1, 2)).max() <= 1e-6 * sizes.max()
    return found.flat and not symmetric and (labelled or not _is_short(k * n))
