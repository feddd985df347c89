"""Jobs on a `Reading`. What they return does not grow with the number of samples or of matrices."""

import math
import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array, congruence
from jdcore.driver import Result, Status, diagonalize
from jdcore.files.outputs import SEPARATION_FILES, SOLUTION_FILES, obstacle, separation_content, solution_content
from jdcore.numerics.metrics import off_diagonal_share, performance_index
from jdcore.separation import separate
from jdcore.separation.room import separate_room
from jdcore.separation.room.filters import filter_in_place
from pages.data.reading import Reading
from pages.pool import checkpoint

SHOWN_MATRICES = 4
SHOWN_N = 64
_LARGEST_N_WITH_HISTORY = 128
_POINTS = 600
LOWEST_AUDIO_RATE = 4000


class Analysis(NamedTuple):
    """One algorithm on one file."""

    method: str
    status: Status
    message: str
    notes: tuple[str, ...]
    unmixing: Array
    """V for a set of matrices; for a recording, the matrix from centred channels to sources."""
    sweeps: Array
    shares: Array
    """The off-diagonal share after each of `sweeps`."""
    untouched_share: float
    pi: float | None
    before: Array
    after: Array
    """The top left corners of the first few matrices."""
    mixing: Array = np.empty(0)
    """For a recording, the matrix from sources to centred channels."""
    refinement_rounds: int = 0
    is_doubtful: bool = False
    """Whether the notes warn of the result."""


class RoomAnalysis(NamedTuple):
    """One algorithm on a recording with echoes."""

    method: str
    notes: tuple[str, ...]
    unmixing: Array
    """The filters, (talkers, microphones, taps)."""
    solved: int
    frequencies: int


Separated = Analysis | RoomAnalysis


class Excerpt(NamedTuple):
    """A few signals over a stretch of time, thinned for drawing and scaled to a peak of 1."""

    names: list[str]
    times: Array
    values: Array
    unit: str
    sounds: list[bytes | None]
    """For audio, up to 20 seconds of each as a WAV file; None where it is silent or has gaps."""


def analyse(reading: Reading, method: str, statistics: str, max_sweeps: int, refine: bool = True) -> Analysis:
    """Separate a recording or diagonalize a set of matrices."""
    values = reading.values()
    keep = values.shape[-2] <= _LARGEST_N_WITH_HISTORY
    if reading.is_recording:
        _refuse_one_channel(reading)
        found = separate(
            values, method, statistics, max_sweeps=max_sweeps, keep_history=keep, on_sweep=checkpoint, refine=refine
        )
        return _analysis(method, found.result, found.matrices)._replace(
            notes=found.notes,
            unmixing=found.unmixing,
            mixing=found.mixing,
            refinement_rounds=found.refinement_rounds,
            is_doubtful=bool(found.still_mixed) or found.result.status != "converged",
        )
    result = diagonalize(values, method, max_sweeps, keep_history=keep, on_sweep=checkpoint)
    analysis = _analysis(method, result, values)
    if reading.mixing is None:
        return analysis
    try:
        return analysis._replace(pi=performance_index(result.V @ reading.mixing))
    except ValueError as error:
        return analysis._replace(notes=(f"The file's A gives no PI: {error}.",))


def analyse_room(reading: Reading, method: str) -> RoomAnalysis:
    _refuse_one_channel(reading)
    if reading.rate is None:
        raise ValueError("A room needs the sample rate, and the file does not state it. Give it under Reading options.")
    found = separate_room(reading.values(), reading.rate, method, on_progress=checkpoint)
    if not found.solved.any():
        raise ValueError(" ".join(found.notes))
    return RoomAnalysis(method, found.notes, found.filters, int(found.solved.sum()), len(found.solved))


def _refuse_one_channel(reading: Reading) -> None:
    if reading.shape[0] == 1:
        raise ValueError(
            "One channel cannot be separated: each source needs a sensor. Bring two or more channels, "
            "or add this sound to the cocktail party."
        )


def _analysis(method: str, result: Result, matrices: Array) -> Analysis:
    steps = {result.sweeps: result.V} if result.history is None else dict(enumerate(result.history))
    shares = []
    for V in steps.values():
        checkpoint()
        shares.append(off_diagonal_share(V, matrices))
    first = matrices[:SHOWN_MATRICES]
    return Analysis(
        method,
        result.status,
        result.message,
        notes=(),
        unmixing=result.V,
        sweeps=np.array(list(steps)),
        shares=np.array(shares),
        untouched_share=off_diagonal_share(np.eye(len(result.V)), matrices),
        pi=None,
        before=first[:, :SHOWN_N, :SHOWN_N].copy(),
        after=congruence(result.V, first)[:, :SHOWN_N, :SHOWN_N].copy(),
    )


def excerpt(reading: Reading, unmixing: Array | None, rows: range, stretch: range) -> Excerpt:
    """Some channels, or the sources that `unmixing` makes of them. Of complex signals, the real part."""
    signals = _signals(reading, unmixing, rows, stretch).real
    samples = np.array(stretch)
    if len(samples) > 2 * _POINTS:  # each stretch's extremes, so that no spike is lost
        starts = np.linspace(0, len(samples), _POINTS, endpoint=False).astype(int)
        extremes = [pick.reduceat(signals, starts, axis=1) for pick in (np.fmin, np.fmax)]
        signals = np.stack(extremes, axis=2).reshape(len(signals), 2 * _POINTS)
        samples = samples[starts].repeat(2)
    signals = np.where(np.isfinite(signals), signals, np.nan)
    low, high = (pick.reduce(signals, axis=1, keepdims=True) / 2 for pick in (np.fmin, np.fmax))
    scaled = (signals - (low + high)) / np.where(high > low, high - low, 1)
    names = [reading.names[i] if unmixing is None else f"source {i + 1}" for i in rows[: len(signals)]]
    times = samples / reading.rate if reading.rate else samples + 1
    unit = "seconds" if reading.rate else "sample"
    return Excerpt(names, times, scaled, unit, _sounds(reading, unmixing, rows, stretch.start))


def _sounds(reading: Reading, unmixing: Array | None, rows: range, start: int) -> list[bytes | None]:
    second = int(np.ceil(reading.rate or 0))
    if reading.is_complex or not LOWEST_AUDIO_RATE <= second <= min(reading.shape[1], 1e6):
        return []
    from jdcore.demos.audio import LONGEST_SECONDS, as_sound, wav_bytes  # slow to import

    start = min(start, reading.shape[1] - second)
    return [
        wav_bytes(as_sound(signal, reading.rate)) if 0 < np.ptp(signal) < np.inf else None
        for signal in _signals(reading, unmixing, rows, range(start, start + LONGEST_SECONDS * second))
    ]


def _signals(reading: Reading, unmixing: Array | None, rows: range, stretch: range) -> Array:
    channels = reading.values()[:, stretch.start : stretch.stop]
    picked = slice(rows.start, rows.stop)
    return channels[picked] if unmixing is None else apply_unmixing(unmixing[picked], channels)


def apply_unmixing(unmixing: Array, channels: Array) -> Array:
    """`unmixing` is a matrix, or a room's filters."""
    if unmixing.ndim == 2:
        return unmixing @ channels
    return filter_in_place(unmixing, channels - channels.mean(axis=1, keepdims=True, dtype=float))


def downloads(reading: Reading) -> dict[str, str | None]:
    """The files that `export` writes, each with what stands in its way, if anything."""
    return obstacles(reading, SEPARATION_FILES if reading.is_recording else SOLUTION_FILES)


def obstacles(reading: Reading, files: Sequence[str]) -> dict[str, str | None]:
    return {name: obstacle(name, math.prod(reading.shape), reading.is_complex, reading.rate) for name in files}


def export(reading: Reading, unmixing: Array, file_name: str) -> bytes | Path:
    """One of `downloads`."""
    return hand_over(reading, _content(reading, unmixing, file_name))


def hand_over(reading: Reading, content: bytes) -> bytes | Path:
    """The content itself, or a new file with it beside the reading's own."""
    if not isinstance(reading.stored, Path):
        return content
    target = reading.stored.with_name(uuid.uuid4().hex)
    target.write_bytes(content)
    return target


def _content(reading: Reading, unmixing: Array, file_name: str) -> bytes:
    values = reading.values()
    if not reading.is_recording:
        return solution_content(file_name, unmixing, values)
    means = values.mean(axis=1, keepdims=True, dtype=unmixing.dtype)
    matrix = unmixing if unmixing.ndim == 2 else None
    return separation_content(file_name, apply_unmixing(unmixing, values - means), matrix, reading.rate, reading.names)
