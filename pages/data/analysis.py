"""Jobs on a `Reading`. What they return does not grow with the number of samples or of matrices."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array, congruence
from jdcore.driver import Result, Status, diagonalize
from jdcore.evaluation.outcomes import crosstalk
from jdcore.files.outputs import SEPARATION_FILES, SOLUTION_FILES, obstacle, separation_content, solution_content
from jdcore.numerics.estimate import worst_crosstalk
from jdcore.numerics.leftover import worded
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
_CURES = {
    "equal": f"Switch on “{EQUAL_WEIGHTS_LABEL}”.",
    "leave_out": "To do without a matrix, type its number under “Leave out”.",
    "jade": "For their eigenvectors, choose JADE under “Algorithms”.",
    "direct": "To get it, choose GEVD under “Algorithms”.",
}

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
    """The top left corners of a few matrices."""
    numbers: tuple[int, ...]
    """Which those are, from 1: any at fault, then the first."""
    mixing: Array = np.empty(0)
    """For a recording, the matrix from sources to centred channels."""
    means: Array = np.empty(0)
    refinement_rounds: int = 0
    bad_stretches: Stretches = ()
    verdict: str = ""
    """For a set of matrices: how much is left off the diagonal, how far to trust V, and the worst pair."""
    estimated_crosstalk: float | None = None
    crosstalk: float | None = None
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
    """For audio, up to 20 seconds of each as a WAV file; None where it is silent."""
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
        names=reading.names,
    )
    return _analysis(method, found.result, found.matrices)._replace(
        notes=tuple(map(naming_controls, found.notes)),
        unmixing=found.unmixing,
        mixing=found.mixing,
        means=found.means,
        refinement_rounds=found.refinement_rounds,
        bad_stretches=found.bad_stretches[:_MOST_STRETCHES],
        is_doubtful=bool(found.still_mixed) or found.has_echoes or found.result.status != "converged",
    )


def naming_controls(text: str) -> str:
    """The library's advice, with this page's controls in place of its arguments and flags."""
    text = text.replace(TRY_THE_ROOM, "If microphones heard this, switch on “Recorded in a room”.")
    return re.sub(r"\(\w+, or --[\w-]+ on the command line\)", "under “More”", text)


def analyse_matrices(
    reading: Reading, method: str, max_sweeps: int, equal_weights: bool = False, left_out: tuple[int, ...] = ()
) -> Analysis:
    """`left_out` counts from 0. Those get a weight of 0, so that the others keep their numbers in the warning."""
    matrices = reading.values()
    keep = matrices.shape[-1] <= _LARGEST_N_WITH_HISTORY
    counts = ~np.isin(range(len(matrices)), left_out)
    weights: Array | str | None = "equal" if equal_weights else None
    scales = np.ones(len(matrices))
    if equal_weights:
        norms = np.linalg.norm(matrices, axis=(1, 2))
        scales = 1 / np.where(norms > 0, norms, np.inf)
    if left_out:
        weights = counts * (scales / scales.max()) ** 2
    result = diagonalize(matrices, method, max_sweeps, keep_history=keep, on_sweep=checkpoint, weights=weights)
    blamed = [k for finding in result.findings for k in finding.matrices]
    order = list(dict.fromkeys([*blamed, *np.flatnonzero(counts).tolist()]))
    warning = worded(result.findings, _CURES)
    analysis = _analysis(method, result, matrices * scales[:, None, None], order)._replace(
        notes=(warning,) if warning else (),
        is_doubtful=bool(warning),
        verdict=result.verdict,
        estimated_crosstalk=float(worst_crosstalk(result.estimated_crosstalk)),
    )
    if reading.mixing is None:
        return analysis
    try:
        G = result.V @ reading.mixing
        return analysis._replace(pi=performance_index(G), crosstalk=crosstalk(G))
    except ValueError as error:
        return analysis._replace(notes=(*analysis.notes, f"The file's A gives no PI: {error}."))


def analyse_room(reading: Reading, method: str) -> RoomAnalysis:
    _refuse_one_channel(reading)
    if reading.rate is None:
        raise ValueError("A room needs the sample rate, and the file does not state it. Give it under Reading options.")
    found = separate_room(reading.values(), reading.rate, method, on_progress=checkpoint, names=reading.names)
    if not found.solved.any():
        raise ValueError(" ".join(found.notes))
    means = np.nanmean(reading.values(), axis=1, keepdims=True, dtype=float)
    return RoomAnalysis(method, found.notes, found.filters, means, int(found.solved.sum()), len(found.solved))


def _refuse_one_channel(reading: Reading) -> None:
    if reading.shape[0] == 1:
        raise ValueError(
            "One channel cannot be separated: each source needs a sensor. Add a file for each further "
            "microphone, or add this sound to the cocktail party."
        )


def _analysis(method: str, result: Result, matrices: Array, order: Sequence[int] = ()) -> Analysis:
    """`order` lists the matrices that count, if not all do, with those to show first."""
    shown = list((order or range(len(matrices)))[:SHOWN_MATRICES])
    first, matrices = matrices[shown], matrices[list(order)] if order else matrices
    steps = {result.sweeps: result.V} if result.history is None else dict(enumerate(result.history))
    shares = []
    for V in steps.values():
        checkpoint()
        shares.append(off_diagonal_share(V, matrices))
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
        numbers=tuple(k + 1 for k in shown),
    )


def excerpt(reading: Reading, unmixing: Array | None, rows: range, stretch: range, bad: Stretches = ()) -> Excerpt:
    """Some channels, or the sources that `unmixing` makes of them. Of complex signals, the real part.

    The `bad` stretches have no say in the scale, since a burst would flatten all the rest.
    """
    signals = _signals(reading, unmixing, rows, stretch).real
    signals = np.where(np.isfinite(signals), signals, np.nan)
    samples = np.array(stretch)
    in_view = [(start, stop) for start, stop in bad if start < stretch.stop and stop > stretch.start]
    good = _outside(bad, signals, stretch.start)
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
    sounds = _sounds(reading, unmixing, rows, stretch.start, bad)
    return Excerpt(names, time(samples), scaled, unit, sounds, shaded)


def _outside(bad: Stretches, signals: Array, first: int) -> Array:
    """The samples that lie in no bad stretch, or all if there are none. The signals begin at sample `first`."""
    is_good = np.ones(signals.shape[1], dtype=bool)
    for start, stop in bad:
        is_good[max(start - first, 0) : max(stop - first, 0)] = False
    return signals[:, is_good] if is_good.any() else signals


def _sounds(reading: Reading, unmixing: Array | None, rows: range, start: int, bad: Stretches) -> list[bytes | None]:
    """A player's level is set by its peak, so a knock is limited to little more than the rest of the sound."""
    second = int(np.ceil(reading.rate or 0))
    if reading.is_complex or not LOWEST_AUDIO_RATE <= second <= min(reading.shape[1], 1e6):
        return []
    from jdcore.demos.audio import LONGEST_SECONDS, as_sound, wav_bytes  # slow to import

    start = min(start, reading.shape[1] - second)
    signals = _signals(reading, unmixing, rows, range(start, start + LONGEST_SECONDS * second))
    sounds = []
    for signal, good in zip(signals, _outside(bad, signals, start), strict=True):
        good = good[np.isfinite(good)] if np.isfinite(good).any() else np.zeros(1)
        middle = np.median(good)
        peaks = np.maximum.reduceat(np.abs(good - middle), np.arange(0, len(good), second // 20))
        limit = min(peaks.max(), 4 * np.quantile(peaks, 0.9, method="lower") or np.inf)
        limited = np.nan_to_num(signal - middle).clip(-limit, limit)
        sounds.append(wav_bytes(as_sound(limited, reading.rate)) if np.ptp(limited) else None)
    return sounds


def _signals(reading: Reading, unmixing: Array | None, rows: range, stretch: range) -> Array:
    channels = reading.values()[:, stretch.start : stretch.stop]
    picked = slice(rows.start, rows.stop)
    return channels[picked] if unmixing is None else apply_unmixing(unmixing[picked], channels)


def apply_unmixing(unmixing: Array, channels: Array) -> Array:
    """`unmixing` is a matrix, or a room's filters."""
    if unmixing.ndim == 2:
        return unmixing @ channels
    centred = channels - np.nanmean(channels, axis=1, keepdims=True, dtype=float)
    centred[:, np.isnan(centred).any(axis=0)] = 0
    return filter_in_place(unmixing, centred)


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
    sources[np.isnan(sources)] = 0  # in a gap, as the command writes them
    return separation_content(file_name, sources, matrix, reading.rate, reading.names)
