"""Read a file of unknown content in a worker process, and hand back only a small description of it."""

import uuid
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from jdcore.arrays import Array
from jdcore.files.errors import AmbiguousFile
from jdcore.files.matrices import MATRIX_LAYOUTS, MatrixSet, load_matrix_set
from jdcore.files.recording import Recording, channel_names
from jdcore.files.signals import SIGNAL_LAYOUTS, load_signals
from pages.pool import checkpoint

# A bare table that is longer than this, and not made of symmetric blocks, is taken for a recording.
_LONGEST_TABLE_OF_MATRICES = 300
_MOST_CHOICES, _LONGEST_NAME = 200, 200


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

    @property
    def is_recording(self) -> bool:
        return len(self.shape) == 2

    def values(self) -> Array:
        """The numbers, mapped from the disk if they are there."""
        return np.asarray(np.load(self.stored, "r")) if isinstance(self.stored, Path) else self.stored


def read_upload(name: str, source: bytes | Path, holds: str | None, options: Mapping[str, Any]) -> Reading | Question:
    """Read a file, or say what must be settled first.

    Parameters
    ----------
    name : str
    source : bytes or Path
        The content, or a file in a private folder. The numbers are then left in that folder too, so that
        they are parsed once and never pass through the server.
    holds : {"recording", "matrices", None}
        None lets the content decide.
    options : mapping
        Keywords of `load_signals` or `load_matrix_set`.
    """
    content = source.read_bytes() if isinstance(source, Path) else source
    try:
        found = _read(name, content, holds, options)
    except AmbiguousFile as error:
        return Question(str(error), error.option, error.choices[:_MOST_CHOICES])
    del content
    checkpoint()
    values = found.data if isinstance(found, Recording) else found.matrices
    stored: Array | Path = values
    if isinstance(source, Path):
        stored = source.with_name(f"{uuid.uuid4().hex}.npy")
        np.save(stored, np.ascontiguousarray(values))
    reading = Reading(stored, values.shape, np.iscomplexobj(values), found.notes)
    if isinstance(found, Recording):
        return reading._replace(names=tuple(text[:_LONGEST_NAME] for text in found.names), rate=found.rate)
    doubt = Question(found.doubt, "layout", MATRIX_LAYOUTS) if found.doubt else None
    notes = [note for note in found.notes if note != found.doubt]
    return reading._replace(notes=notes, mixing=found.mixing, doubt=doubt)


def _read(name: str, content: bytes, holds: str | None, options: Mapping[str, Any]) -> Recording | MatrixSet:
    def as_recording() -> Recording:
        return load_signals(name, content, **options)

    def as_matrices() -> MatrixSet:
        return load_matrix_set(name, content, **{k: v for k, v in options.items() if k not in ("time", "rate")})

    layout = options.get("layout")
    if holds == "matrices" or (holds is None and layout in MATRIX_LAYOUTS):
        return as_matrices()
    if holds == "recording" or layout in SIGNAL_LAYOUTS or options.keys() & {"time", "rate"}:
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
        elif not isinstance(recording, AmbiguousFile):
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
        chosen.notes.append(f"These numbers could also be {other}. If so, say what the file holds.")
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
