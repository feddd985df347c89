"""The ways in which a file is refused, and the wording their messages share."""

from collections.abc import Iterable, Sequence
from typing import Self


class BadFile(ValueError):
    """A refusal worded by us, as opposed to whatever a third-party reader raises."""


class AmbiguousFile(BadFile):
    """The file can be read in several ways: pass one of `choices` as the keyword named by `option`."""

    option: str
    choices: tuple[str, ...]


def ambiguous(cause: str, option: str, choices: Sequence[str]) -> AmbiguousFile:
    """Build the error that asks the user to choose."""
    error = AmbiguousFile(f"{cause}. Set the {option} option to one of {quoted_list(choices)}.")
    error.option, error.choices = option, tuple(choices)
    return error


class Doubt(str):
    """A note on a guess that may be wrong. Like an `AmbiguousFile`, it has the option and choices that settle it."""

    option: str
    choices: tuple[str, ...]

    def __new__(cls, note: str, option: str = "", choices: Sequence[str] = ()) -> Self:
        self = super().__new__(cls, note)
        self.option, self.choices = option, tuple(choices)
        return self


def damaged(detail: str) -> BadFile:
    """Build the error for a file that breaks its own format."""
    return BadFile(f"the file is damaged or cut off ({detail}). Save or copy it again.")


def check_option(option: str, value: str | None, choices: Sequence[str]) -> None:
    """Refuse a keyword value that is neither None nor one of the choices."""
    if value is not None and value not in choices:
        raise ValueError(f"The {option} option must be one of {quoted_list(choices)}, not {value!r}.")


def quoted(text: str) -> str:
    """Quote a file's own text for a message: short, on one line, control characters escaped."""
    return repr(text if len(text) <= 60 else text[:60] + "…")


def quoted_list(names: Iterable[str]) -> str:
    """Quote the first few names."""
    names = list(names)
    first = ", ".join(map(quoted, names[:8]))
    return first if len(names) <= 8 else f"{first} and {len(names) - 8} more"


def shape_text(shape: Sequence[int]) -> str:
    """Write a shape as 3×3×5."""
    return "×".join(map(str, shape))
