"""Symmetric 2×2 matrices that a visitor has typed."""

import re
from contextlib import suppress

import numpy as np

from jdcore.files.text.typed import Typed, typed_matrices

Entries = tuple[float, float, float]
"""Top left, corner, bottom right."""

EXAMPLE = "2 1; 1 3"
MOST = 50


def parse_matrices(text: str) -> tuple[Entries, ...]:
    """Raises a ValueError that names the line at fault."""
    found = _read(text)
    if len(found) > MOST:
        raise ValueError(f"These are {len(found)} matrices, and the map takes at most {MOST}.")
    return tuple(map(_entries, found))


def spell_matrices(matrices: tuple[Entries, ...]) -> str:
    return "\n".join(f"{first!r} {corner!r}; {corner!r} {second!r}" for first, corner, second in matrices)


def _read(text: str) -> list[Typed]:
    try:
        return typed_matrices(text, 2)
    except ValueError as fault:
        # Four entries on every line can mean only one thing, however they are punctuated.
        bare = re.sub(r"[\[\](){},;]", " ", text)
        with suppress(ValueError):
            if all(len(line.split()) in (0, 4) for line in bare.splitlines()):
                return typed_matrices(bare, 2)
        raise ValueError(re.sub("^line", "On line", str(fault))) from None


def _entries(typed: Typed) -> Entries:
    name = f"The matrix on line {typed.line}"
    if np.iscomplexobj(typed.values):
        raise ValueError(f"{name} is complex, and the map has room only for real ones.")
    first, upper, lower, second = entries = typed.values.ravel().tolist()
    if any(entry and not 1e-9 <= abs(entry) <= 1e9 for entry in entries):
        raise ValueError(f"{name} has an entry out of range. An entry is 0, or between 1e-9 and 1e9 in size.")
    if upper != lower:
        raise ValueError(f"{name} is not symmetric: top right is {upper:.15g}, but bottom left is {lower:.15g}.")
    if not any(entries):
        raise ValueError(f"{name} is all zeros, so it is diagonal everywhere. Leave it out.")
    return first, upper, second
