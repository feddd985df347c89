"""Which outputs are probably still mixed, and what to tell the user about a run."""

import numpy as np

from jdcore.arrays import Array
from jdcore.driver import Result
from jdcore.separation.leaks import estimate_leaks, segments
from jdcore.wording import listed

# An output is doubted when its likely SIR is below this. It is mixed below 10 dB, and estimates of large leaks run low.
DOUBTED_DB = 14
# Of a long recording, only so many segments are checked, spread over its length.
CHECKED_SEGMENTS = 4


def still_mixed(V: Array, signals: Array) -> tuple[int, ...]:
    """The rows of V whose outputs hold large leaks, or are so like another that leaks would not show."""
    stretches = segments(signals)
    picked = np.unique(np.linspace(0, len(stretches) - 1, CHECKED_SEGMENTS).round().astype(int))
    leaks = estimate_leaks(V, [stretches[number] for number in picked])
    return tuple(np.flatnonzero(leaks.expected_power() > 10 ** (-DOUBTED_DB / 10)).tolist())


def doubts(result: Result, mixed: tuple[int, ...], statistics: str) -> list[str]:
    """Sentences for the user; none if all looks well."""
    notes = []
    if result.status == "failed":
        notes.append(f"{result.message} Try another method.")
    if result.status == "max_sweeps":
        notes.append(
            f"The method had not settled by sweep {result.sweeps}. "
            "Raise the sweep limit (max_sweeps, or --max-sweeps on the command line)."
        )
    if mixed:
        if statistics == "auto":
            advice = "The recording may be too short or noisy, have echoes, or hold more sources than channels."
        else:
            advice = f'The statistics "auto" use more clues than "{statistics}": try them.'
        notes.append(f"{_named(mixed)} may still be mixed. {advice}")
    return notes


def _named(rows: tuple[int, ...]) -> str:
    """Source 2, or Sources 1, 3 and 5 to 9, counting from 1."""
    numbers = np.array(rows) + 1
    names = []
    for run in np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1):
        names += [f"{run[0]} to {run[-1]}"] if len(run) > 3 else map(str, run)
    return f"Source {names[0]}" if len(rows) == 1 else f"Sources {listed(names)}"
