"""Jobs on a `Reading`. What they return does not grow with the number of samples or of matrices."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array, congruence
from jdcore.driver import Result, Status, diagonalize
from jdcore.files.outputs import SEPARATION_FILES, SOLUTION_FILES, obstacle, separation_content, solution_content
from jdcore.numerics.leftover import EQUAL_WEIGHTS
from jdcore.numerics.metrics import off_diagonal_share, performance_index
from jdcore.separation import separate
from jdcore.separation.checking.doubts import LOWEST_AUDIO_RATE, TRY_THE_ROOM
from jdcore.separation.room import separate_room
from jdcore.separation.room.filters import filter_in_place
from pages.data.reading import Reading
from pages.pool import checkpoint

SHOWN_MATRICES = 4
SHOWN_N = 64
_LARGEST_N_WITH_HISTORY = 128
_POINTS = 600
_MOST_STRETCHES = 500
EQUAL_WEIGHTS_LABEL = "Equal weights"
_SWITCH_ON_THE_ROOM = "If microphones heard this, switch on “Recorded in a room”."

Stretches = tuple[tuple[int, int], ...]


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
    means: Array = np.empty(0)
    refinement_rounds: int = 0
    bad_stretches: Stretches = ()
    worst_share: float | None = None
    """For a set of matrices, the largest off-diagonal share of any one."""
    is_doubtful: bool = False
    """Whether the notes warn of the result."""


class RoomAnalysis(NamedTuple):
    """One algorithm on a recording with echoes."""

    method: str
    notes: tuple[str, ...]
    unmixing: Array
    """The filters, (talkers, microphones, taps)."""
    means: Array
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
    shaded: list[tuple[float, float]]
    """The times at which each bad stretch in view begins and ends."""


def analyse_recording(
    reading: Reading,
    method: str,
    statistics: str,
    max_sweeps: int,
    refine: bool = True,
    n_sources: int | None = None,
    tidy: bool = True,
) -> Analysis:
    _refuse_one_channel(reading)
    found = separate(
        reading.values(),
        method,
        statistics,
        max_sweeps=max_sweeps,
        keep_history=(n_sources or reading.shape[0]) <= _LARGEST_N_WITH_HISTORY,
        on_sweep=checkpoint,
        refine=refine,
        n_sources=n_sources,
        rate=reading.rate,
        tidy=tidy,
    )
    return _analysis(method, found.result, found.matrices)._replace(
        notes=tuple(note.replace(TRY_THE_ROOM, _SWITCH_ON_THE_ROOM) for note in found.notes),
        unmixing=found.unmixing,
        mixing=found.mixing,
        means=found.means,
        refinement_rounds=found.refinement_rounds,
        bad_stretches=found.bad_stretches[:_MOST_STRETCHES],
        is_doubtful=bool(found.still_mixed) or found.has_echoes or found.result.status != "converged",
    )


def analyse_matrices(reading: Reading, method: str, max_sweeps: int, equal_weights: bool = False) -> Analysis:
    matrices = reading.values()
    keep = matrices.shape[-1] <= _LARGEST_N_WITH_HISTORY
    weights = "equal" if equal_weights else None
    result = diagonalize(matrices, method, max_sweeps, keep_history=keep, on_sweep=checkpoint, weights=weights)
    if equal_weights:  # the shares are then of the set that was solved
        norms = np.linalg.norm(matrices, axis=(1, 2), keepdims=True)
        matrices = matrices / np.where(norms > 0, norms, 1)
    warning = result.warning.replace(EQUAL_WEIGHTS, f"Switch on “{EQUAL_WEIGHTS_LABEL}”")
    analysis = _analysis(method, result, matrices)._replace(
        notes=(warning,) if warning else (), is_doubtful=bool(warning), worst_share=float(result.off_diagonal.max())
    )
    if reading.mixing is None:
        return analysis
    try:
        return analysis._replace(pi=performance_index(result.V @ reading.mixing))
    except ValueError as error:
        return analysis._replace(notes=(*analysis.notes, f"The file's A gives no PI: {error}."))


def analyse_room(reading: Reading, method: str) -> RoomAnalysis:
    _refuse_one_channel(reading)
    if reading.rate is None:
        raise ValueError("A room needs the sample rate, and the file does not state it. Give it under Reading options.")
    found = separate_room(reading.values(), reading.rate, method, on_progress=checkpoint)
    if not found.solved.any():
        raise ValueError(" ".join(found.notes))
    means = reading.values().mean(axis=1, keepdims=True, dtype=float)
    return RoomAnalysis(method, found.notes, found.filters, means, int(found.solved.sum()), len(found.solved))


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
        result.ending,
        notes=(),
        unmixing=result.V,
        sweeps=np.array(list(steps)),
        shares=np.array(shares),
        untouched_share=off_diagonal_share(np.eye(len(result.V)), matrices),
        pi=None,
        before=first[:, :SHOWN_N, :SHOWN_N].copy(),
        after=congruence(result.V, first)[:, :SHOWN_N, :SHOWN_N].copy(),
    )


def excerpt(reading: Reading, unmixing: Array | None, rows: range, stretch: range, bad: Stretches = ()) -> Excerpt:
    """Some channels, or the sources that `unmixing` makes of them. Of complex signals, the real part.

    The `bad` stretches have no say in the scale, since a burst would flatten all the rest.
    """
    signals = _signals(reading, unmixing, rows, stretch).real
    signals = np.where(np.isfinite(signals), signals, np.nan)
    samples = np.array(stretch)
    in_view = [(start, stop) for start, stop in bad if start < stretch.stop and stop > stretch.start]
    is_good = np.ones(len(samples), dtype=bool)
    for start, stop in in_view:
        is_good[max(start - stretch.start, 0) : stop - stretch.start] = False
    good = signals[:, is_good] if is_good.any() else signals
    low, high = (pick.reduce(good, axis=1, keepdims=True) / 2 for pick in (np.fmin, np.fmax))
    if len(samples) > 2 * _POINTS:  # each stretch's extremes, so that no spike is lost
        starts = np.linspace(0, len(samples), _POINTS, endpoint=False).astype(int)
        extremes = [pick.reduceat(signals, starts, axis=1) for pick in (np.fmin, np.fmax)]
        signals = np.stack(extremes, axis=2).reshape(len(signals), 2 * _POINTS)
        samples = samples[starts].repeat(2)
    scaled = ((signals - (low + high)) / np.where(high > low, high - low, 1)).clip(-1.1, 1.1)
    names = [reading.names[i] if unmixing is None else f"source {i + 1}" for i in rows[: len(signals)]]

    def time(sample: Array) -> Array:
        return sample / reading.rate if reading.rate else sample + 1

    shaded = [(start, stop) for start, stop in time(np.array(in_view) - 0.5).tolist()]
    unit = "seconds" if reading.rate else "sample"
    return Excerpt(names, time(samples), scaled, unit, _sounds(reading, unmixing, rows, stretch.start), shaded)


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


def export(reading: Reading, found: Separated, file_name: str) -> bytes:
    """One of `downloads`."""
    values = reading.values()
    if not reading.is_recording:
        return solution_content(file_name, found.unmixing, values)
    matrix = None if isinstance(found, RoomAnalysis) else found.unmixing
    sources = apply_unmixing(found.unmixing, values - found.means)
    return separation_content(file_name, sources, matrix, reading.rate, reading.names)
