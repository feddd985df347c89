"""Jobs that run one algorithm on a `Reading`. What they return does not grow with the samples or the matrices."""

import re
from typing import NamedTuple

import numpy as np

from jdcore.algorithms import TABLE
from jdcore.arrays import Array, congruence
from jdcore.driver import Result, diagonalize
from jdcore.evaluation.outcomes import crosstalk
from jdcore.numerics.estimate import worst_crosstalk
from jdcore.numerics.leftover import worded
from jdcore.numerics.metrics import off_diagonal_share, performance_index
from jdcore.separation import separate
from jdcore.separation.checking.doubts import TRY_THE_ROOM
from jdcore.separation.room import separate_room
from jdcore.wording import counted, percent, short
from pages.data.reading import Reading
from pages.pool import checkpoint

SHOWN_N = 64
_SHOWN_MATRICES = 4
_LARGEST_N_WITH_HISTORY = 128
_MOST_STRETCHES = 500
_ENDINGS = {"converged": "settled", "max_sweeps": "still moving", "failed": "failed"}
_CURES = {
    "equal": "Switch on “Equal weights”.",
    "leave_out": "To do without a matrix, type its number under “Leave out”.",
    "jade": "For their eigenvectors, choose JADE under “Algorithms”.",
    "direct": "To get it, choose GEVD under “Algorithms”.",
}

Stretches = tuple[tuple[int, int], ...]


class Analysis(NamedTuple):
    """One algorithm on one file."""

    method: str
    summary: str
    """What came of it, in a sentence or two."""
    notes: tuple[str, ...]
    is_doubtful: bool
    """Whether the notes warn of the result."""
    cells: dict[str, str]
    """Its row of the table, by column."""
    unmixing: Array
    """V; or the matrix from centred channels to sources; or a room's filters, (talkers, microphones, taps)."""
    means: Array = np.empty(0)
    mixing: Array = np.empty(0)
    is_refined: bool = False
    bad_stretches: Stretches = ()
    curve: tuple[Array, Array] | None = None
    """For a set of matrices, sweeps and the off-diagonal share after each."""
    pairs: tuple[Array, Array, list[int]] | None = None
    """The top left corners of a few matrices before and after, and their numbers. Any at fault come first."""

    @property
    def in_room(self) -> bool:
        return self.unmixing.ndim == 3


def analyse_recording(
    reading: Reading,
    method: str,
    statistics: str,
    max_sweeps: int,
    refine: bool = True,
    n_sources: int | None = None,
    tidy: bool = True,
) -> Analysis:
    found = separate(
        _channels(reading),
        method,
        statistics,
        max_sweeps=max_sweeps,
        on_sweep=checkpoint,
        refine=refine,
        n_sources=n_sources,
        rate=reading.rate,
        tidy=tidy,
        names=reading.names,
    )
    result, rounds = found.result, found.refinement_rounds
    before, after = (off_diagonal_share(V, found.matrices) for V in (np.eye(len(result.V)), result.V))
    summary = (
        f"In {counted(result.sweeps, 'sweep')}, {TABLE[method].label} took the off-diagonal share from "
        f"{short(before)} to {short(after)} and found {counted(len(found.unmixing), 'source')}."
    )
    summary += f" Then came {counted(rounds, 'round')} of refinement." if rounds else ""
    notes = tuple(map(naming_controls, found.notes))
    bad = found.bad_stretches[:_MOST_STRETCHES]
    is_doubtful = bool(found.still_mixed or bad) or found.has_echoes or result.status != "converged"
    cells = _cells(result, after)
    return Analysis(
        method, summary, notes, is_doubtful, cells, found.unmixing, found.means, found.mixing, rounds > 0, bad
    )


def analyse_room(reading: Reading, method: str) -> Analysis:
    channels = _channels(reading)
    if reading.rate is None:
        raise ValueError("A room needs the sample rate, and the file does not state it. Give it under Reading options.")
    found = separate_room(channels, reading.rate, method, on_progress=checkpoint, names=reading.names)
    if not (solved := found.solved.sum()):
        raise ValueError(" ".join(found.notes))
    summary = (
        f"{TABLE[method].label} solved {solved} small problems, one for each frequency, and found "
        f"{counted(len(found.filters), 'source')}. Each is as the first microphone hears it, echo included."
    )
    cells = {"Frequencies solved": f"{solved} of {len(found.solved)}", "Status": "done"}
    means = np.nanmean(channels, axis=1, keepdims=True, dtype=float)
    return Analysis(method, summary, found.notes, True, cells, found.filters, means)


def analyse_matrices(
    reading: Reading, method: str, max_sweeps: int, equal_weights: bool = False, left_out: tuple[int, ...] = ()
) -> Analysis:
    """`left_out` counts from 0. Those get a weight of 0, so that the others keep their numbers in the warning."""
    matrices = reading.values()
    keep = matrices.shape[-1] <= _LARGEST_N_WITH_HISTORY
    norms = np.linalg.norm(matrices, axis=(1, 2)).astype(float) if equal_weights else np.ones(len(matrices))
    norms[[*left_out]] = 0
    scales = 1 / np.where(norms > 0, norms, np.inf)
    weights = (scales / scales.max()) ** 2 if left_out else "equal" if equal_weights else None
    result = diagonalize(matrices, method, max_sweeps, keep_history=keep, on_sweep=checkpoint, weights=weights)
    steps = {result.sweeps: result.V} if result.history is None else dict(enumerate(result.history))
    solved = matrices * scales[:, None, None]
    shares = []
    for V in steps.values():
        checkpoint()
        shares.append(off_diagonal_share(V, solved))
    blamed = [k for finding in result.findings for k in finding.matrices]
    shown = list(dict.fromkeys([*blamed, *np.flatnonzero(scales).tolist()]))[:_SHOWN_MATRICES]
    before, after = (few[:, :SHOWN_N, :SHOWN_N].copy() for few in (solved[shown], congruence(result.V, solved[shown])))
    notes: tuple[str, ...] = (worded(result.findings, _CURES),) if result.findings else ()
    cells = _cells(result, shares[-1], *notes)
    if result.status != "failed":
        cells["Estimated crosstalk"] = percent(float(worst_crosstalk(result.estimated_crosstalk)))
        cells["Status"] += ", with a warning" if notes else ""
        if reading.mixing is not None:
            try:
                G = result.V @ reading.mixing
                cells |= {"PI": short(performance_index(G)), "True crosstalk": percent(crosstalk(G))}
            except ValueError as error:
                notes += (f"The file's A gives no PI: {error}.",)
    summary = f"{TABLE[method].label}: {result.verdict}"
    curve, pairs = (np.array(list(steps)), np.array(shares)), (before, after, [k + 1 for k in shown])
    return Analysis(method, summary, notes, bool(notes), cells, result.V, curve=curve, pairs=pairs)


def naming_controls(text: str) -> str:
    """The library's advice, with this page's controls in place of its arguments and flags."""
    text = text.replace(TRY_THE_ROOM, "If microphones heard this, switch on “Recorded in a room”.")
    return re.sub(r"\(\w+, or --[\w-]+ on the command line\)", "under “More”", text)


def _channels(reading: Reading) -> Array:
    if reading.shape[0] == 1:
        raise ValueError(
            "One channel cannot be separated: each source needs a sensor. Add a file for each further "
            "microphone, or add this sound to the cocktail party."
        )
    return reading.values()


def _cells(result: Result, share: float, *causes: str) -> dict[str, str]:
    cells = {"Off-diagonal share": short(share), "Sweeps": str(result.sweeps), "Status": _ENDINGS[result.status]}
    if result.status != "converged":
        cells["Why"] = " ".join([result.ending, *causes]) if result.status == "failed" else result.ending
    return cells
