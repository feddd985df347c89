"""The files that a result is offered as, by the commands and on the page, and how one reaches the disk."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from jdcore.arrays import congruence
from jdcore.files.writers import matrix_csv, separation_file, solution_file, wav_obstacle

# Of two files with one extension, the first is what `--out any.csv` means.
SOLUTION_FILES = ("solution.npz", "solution.mat", "V.csv", "diagonalized.csv")
SEPARATION_FILES = ("separation.npz", "separation.mat", "sources.csv", "sources.wav", "unmixing.csv")
CLEANED_FILES = ("cleaned.npz", "cleaned.mat", "cleaned.csv", "cleaned.wav")

LARGEST_CSV = 5_000_000
"""Values, about 100 MB of text. A larger CSV file is written only when it is asked for by name."""


class LockedFile(PermissionError):
    """Another program holds the file open, as Excel does on Windows."""


def kind_of(path: str | Path) -> str:
    """The extension, in lower case and without its dot."""
    return Path(path).suffix.lower().removeprefix(".")


def solution_content(file_name: str, V: np.ndarray, matrices: np.ndarray) -> bytes:
    """One of `SOLUTION_FILES`."""
    if file_name == "diagonalized.csv":
        return matrix_csv(congruence(V, matrices))
    return solution_file(V, matrices, kind_of(file_name))


def separation_content(
    file_name: str, sources: np.ndarray, unmixing: np.ndarray | None, rate: float | None, names: Sequence[str]
) -> bytes:
    """One of `SEPARATION_FILES`."""
    if file_name == "unmixing.csv":
        if unmixing is None:
            raise ValueError("No single matrix unmixes this recording, so there is no unmixing.csv.")
        return matrix_csv(unmixing, list(names))
    return separation_file(sources, unmixing, rate, list(names), kind_of(file_name))


def obstacle(file_name: str, values: int, is_complex: bool, rate: float | None) -> str | None:
    """Say why this file is not offered for data of so many values, or return None if it is."""
    if kind_of(file_name) == "wav":
        return wav_obstacle(is_complex, rate)
    if file_name in ("sources.csv", "cleaned.csv", "diagonalized.csv") and values > LARGEST_CSV:
        return f"Over {LARGEST_CSV:,} values are too many for CSV. Take .npz or .mat."
    return None


def write_whole(path: Path, content: bytes) -> None:
    """Write so that a failure or a kill leaves either the old file or the new one.

    Raises
    ------
    LockedFile
        If the old file cannot be replaced. It stays as it was.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f".{path.name}.unfinished")
    try:
        unfinished.write_bytes(content)
        try:
            unfinished.replace(path)
        except PermissionError:
            raise LockedFile(
                f"{path} is open in another program, or is read-only, and was left as it was. "
                "Close it there, and run the command again."
            ) from None
    finally:
        unfinished.unlink(missing_ok=True)
