"""What one cell of a text table says: a number, a clock time, a gap or words."""

import csv
import math
import re
from collections.abc import Iterable

from jdcore.files.errors import ambiguous

DECIMAL_MARKS = (".", ",")
SPACE = " "

_MISSING = {"", "na", "n/a", "nan", "-nan", "null", "none", "#n/a", "#nv", "#div/0!", "#value!", "#num!"}
_PLAIN = r"(?:\d++(?:[.,]\d*+)?|[.,]\d++)(?:e[+-]?\d++)?"
_COMPLEX = re.compile(rf"\(?(?:[+-]?{_PLAIN} *[+-] *)?[+-]?{_PLAIN}\*?[ij]\)?", re.I)
_IMAGINARY_PART = re.compile(rf"(?<=[\d.]) *+([+-]) ++(?={_PLAIN}[ij]\b)", re.I)
_PADDED_PART = re.compile(rf"(?<=[\d.]) ++([+-])(?={_PLAIN} *[ij]\b)", re.I)
_REAL = {
    mark: re.compile(
        rf"[+-]?(?:(?:[1-9]\d{{0,2}}(?:[{other} '’]\d{{3}})++|\d++)(?:[{mark}]\d*+)?|[{mark}]\d++)"
        r"(?:[ed][+-]?\d++)?|[+-]?inf(?:inity)?",
        re.I,
    )
    for mark, other in (".,", ",.")
}
_TO_PYTHON = {
    mark: str.maketrans({mark: ".", "d": "e", "D": "e"} | dict.fromkeys(f"{other} '’")) for mark, other in (".,", ",.")
}
_CLOCK = re.compile(
    r"(?:(?:\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}|\d+ days?"
    r"|(?:[a-z]+,? )?(?:\d\d?\.? [a-z]+|[a-z]+\.? \d\d?),? \d{4}),?[ T]+)?"
    r"(?:(\d{1,3}):)?(\d{1,2}):(\d\d(?:[.,]\d+)?) ?([ap]m)? ?(?:Z|UTC|[+-]\d\d:?\d\d)?",
    re.I,
)
_COMMENT = re.compile(r"\s*(?:#(?!N/A|NV\b|DIV/0!|VALUE!|NUM!)|%|//)[#%/ ]*")
_IN_SINGLE_QUOTES = re.compile(r"^'([^']*)'$")
_REMARK = re.compile(r"(?<=[\d.])(?:\s++# | ++#[*\d]).*")


def comment_text(line: str) -> str | None:
    """Return what a comment line says, or None for any other line."""
    marker = _COMMENT.match(line)
    return line[marker.end() :] if marker else None


def join_complex(line: str) -> str:
    """Close up MATLAB's 1 + 2i."""
    return _IMAGINARY_PART.sub(r"\1", line) if "i" in line or "j" in line else line


def join_padded_complex(text: str) -> str:
    """Close up NumPy's 1. +2.j. Only a plus sign shows that 1 -2j is not meant as two numbers."""
    padded = any(match[1] == "+" for match in _PADDED_PART.finditer(text))
    return re.sub(r"(?<=[\d.]) ++j\b", "j", _PADDED_PART.sub(r"\1", text)) if padded else text


def split(line: str, delimiter: str) -> list[str]:
    """Cut a line into trimmed, unquoted cells."""
    line = (_REMARK.sub("", line) if "#" in line else line).strip("\n")
    if delimiter == SPACE:
        line = join_complex(line).rstrip(" ,;")
        if '"' not in line:
            return line.split()
        line = " ".join(line.split())
    if '"' in line:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    if "'" in line:
        return [_IN_SINGLE_QUOTES.sub(r"\1", cell.strip()) for cell in cells]
    return [cell.strip() for cell in cells]


def is_missing(cell: str) -> bool:
    """Tell whether the cell is empty, or one of the usual words for no value."""
    return cell.lower() in _MISSING


def is_number(cell: str) -> bool:
    """Tell whether the cell is a number under either decimal mark."""
    return bool(_REAL["."].fullmatch(cell) or _REAL[","].fullmatch(cell) or _COMPLEX.fullmatch(cell))


def is_clock(cell: str) -> bool:
    """Tell whether the cell is a time of day, with or without a date."""
    return bool(_CLOCK.fullmatch(cell))


def is_value(cell: str) -> bool:
    """Tell whether the cell is a number or a time of day."""
    return is_number(cell) or is_clock(cell)


def is_key(cell: str) -> bool:
    """Tell whether the cell says what the rest of its row is, as "Range=" does."""
    return len(cell) > 1 and cell.endswith(("=", ":"))


def filled(row: list[str]) -> int:
    """The length of a row without the empty cells at its end."""
    return next((i for i in range(len(row), 0, -1) if row[i - 1]), 0)


def number(cell: str, decimal: str) -> complex | None:
    """Read a real or complex number: NaN for a gap, None for anything else."""
    if _REAL[decimal].fullmatch(cell):
        return float(cell.translate(_TO_PYTHON[decimal]))
    if _COMPLEX.fullmatch(cell) and ("," if decimal == "." else ".") not in cell:
        bare = re.sub(r"[ *()]", "", cell.lower()).replace("+-", "-").replace("--", "+")
        return complex(bare.replace("i", "j").replace(",", "."))
    return math.nan if is_missing(cell) else None


def clock_seconds(cell: str) -> float:
    """Read a clock time as seconds since midnight; NaN where 12:30 could be hours or minutes."""
    match = _CLOCK.fullmatch(cell.strip(" '"))
    if not match and not is_missing(cell.strip()) and cell.strip(" 0.,"):  # A zero holds the place of a time.
        raise ValueError(f"{cell!r} is not a clock time")
    if not match or (match[1] is None and match[3].isdigit()):
        return math.nan
    hours = int(match[1] or 0)
    if match[4]:
        hours = hours % 12 + (12 if match[4].lower() == "pm" else 0)
    return 3600 * hours + 60 * int(match[2]) + float(match[3].replace(",", "."))


def decimal_mark(cells: Iterable[str], delimiter: str) -> str | None:
    """Tell the decimal mark from the numbers themselves; None while they show none."""
    numbers = [cell for cell in cells if is_number(cell)]
    marked = [cell for cell in numbers if "." in cell or "," in cell]
    if not marked:
        return None
    for cell in marked:
        marks = [mark for mark in DECIMAL_MARKS if number(cell, mark) is not None]
        if len(marks) == 1:
            return marks[0]
    # All look like 1,234 or 1.234. Fixed decimals put the mark in every number, and thousands need not.
    everywhere = len(marked) == len(numbers)
    if "." in marked[0]:
        if delimiter != ";" or everywhere:
            return "."
    elif delimiter == ";" and everywhere:
        return ","
    raise ambiguous(f"in {marked[0]} the mark could stand for decimals or thousands", "decimal", DECIMAL_MARKS)
