"""The files that a result is offered as, by the commands and on the page, and how one reaches the disk."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from jdcore.arrays import congruence
from jdcore.files.writers import matrix_csv, separation_file, solution_file, wav_obstacle

# Of two files with one extension, the first is what `--out any.csv` means.
SOLUTION_FILES = ("solution.npz", "solution.mat", "V.csv", "diagonalized.csv")
SEPARATION_FILES = ("separation.npz", "separation.mat", "sources.csv", "sources.wav", "unmixing.csv")

LARGEST_CSV = 5_000_000
"""Values, about 100 MB of text. A larger CSV file is written only when it is asked for by name."""


def kind_of(path: str | Path) -> str:
    """The extension, in lower case and without its dot."""
    return Path(path).suffix.lower().removeprefix(".")


def solution_content(file_name: str, V: np.ndarray, matrices: np.ndarray) -> bytes:
    """One of `SOLUTION_FILES`."""
    if file_name == "diagonalized.csv":
        return matrix_csv(congruence(V, matrices))
    return solution_file(V, matrices, kind_of(file_name))


def separation_content(
    file_name: str, sources: np.ndarray, unmixing: np.ndarray, rate: float | None, names: Sequence[str]
) -> bytes:
    """One of `SEPARATION_FILES`."""
    if file_name == "unmixing.csv":
        return matrix_csv(unmixing, list(names))
    return separation_file(sources, unmixing, rate, list(names), kind_of(file_name))


def obstacle(file_name: str, values: int, is_complex: bool, rate: float | None) -> str | None:
    """Say why this file is not offered for data of so many values, or return None if it is."""
    if file_name == "sources.wav":
        return wav_obstacle(np.zeros(0, complex if is_complex else float), rate)
    if file_name in ("sources.csv", "diagonalized.csv") and values > LARGEST_CSV:
        return f"Over {LARGEST_CSV:,} values are too many for CSV. Take .npz or .mat."
    return None


def write_whole(path: Path, content: bytes) -> None:
    """Write so that a failure or a kill leaves either the old file or the new one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f".{path.name}.unfinished")
    try:
        unfinished.write_bytes(content)
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)
