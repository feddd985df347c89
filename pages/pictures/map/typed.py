"""Symmetric 2×2 matrices that a visitor has typed, one on each line."""

import re
from fractions import Fraction

Entries = tuple[float, float, float]
"""Top left, corner, bottom right."""

EXAMPLE = "2 1; 1 3"
MOST = 50
_SIZES = (Fraction(1, 10**9), 10**9)
_POSITIONS = ("top left", "top right", "bottom left", "bottom right")
_NUMBER = re.compile(r"[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?)", re.IGNORECASE)


def parse_matrices(text: str) -> tuple[Entries, ...]:
    """Raises a ValueError that names the matrix and the entry at fault. Brackets and commas are allowed."""
    lines = [line for line in text.replace("−", "-").splitlines() if line.strip()]
    if len(lines) > MOST:
        raise ValueError(f"These are {len(lines)} matrices, and the map takes at most {MOST}.")
    return tuple(_parse_matrix(line, f"Matrix {number}") for number, line in enumerate(lines, 1))


def spell_matrices(matrices: tuple[Entries, ...]) -> str:
    return "\n".join(f"{first!r} {corner!r}; {corner!r} {second!r}" for first, corner, second in matrices)


def _parse_matrix(line: str, name: str) -> Entries:
    words = re.sub(r"[\[\](){},;]", " ", line).split()
    if len(words) != 4:
        raise ValueError(
            f"{name} needs 4 entries and has {len(words)}. Type each matrix on one line, row by row and with "
            f"decimal points, such as {EXAMPLE}"
        )
    first, upper, lower, second = (
        _parse_entry(word, f"{name}, {position}") for word, position in zip(words, _POSITIONS, strict=True)
    )
    if upper != lower:
        raise ValueError(f"{name} is not symmetric: top right is {words[1]}, but bottom left is {words[2]}.")
    if first == upper == second == 0:
        raise ValueError(f"{name} is all zeros, so it is diagonal everywhere. Leave it out.")
    return first, upper, second


def _parse_entry(word: str, name: str) -> float:
    if len(word) > 40 or not _NUMBER.fullmatch(word) or re.search(r"/0+$", word):
        raise ValueError(f"{name}: “{word[:20]}” is not a real number.")
    value = Fraction(word)
    low, high = _SIZES
    if value and not low <= abs(value) <= high:
        raise ValueError(f"{name}: {word} is out of range. An entry is 0, or between 1e-9 and 1e9 in size.")
    return float(value)
