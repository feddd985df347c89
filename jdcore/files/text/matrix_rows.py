"""Matrices as people print them: with brackets, captions and blank lines between them."""

import itertools
import re
from collections.abc import Iterator

import numpy as np

from jdcore.files.errors import BadFile, quoted
from jdcore.files.text import cells
from jdcore.files.text.table import read_table

_CAPTION = re.compile(r"\s*(?:[^\W\d][\w(){}\[\]:, ]{0,40}=|(?:matrix|slice|page|m|k)[ _#]*\d+\W*$)", re.I)
_DISPLAY_ONLY = re.compile(r"\s*(?:Columns? \d+( through \d+| and \d+)?:?|\S+ \*)\s*$|.*\.\.\.")
_WRAPPERS = re.compile(r"(?:np\.|numpy\.)?array\(|(?<=\])(?:, *dtype=\w+)?\)")


def read_matrix_rows(lines: Iterator[str], decimal: str | None, notes: list[str]) -> tuple[np.ndarray, str | None]:
    """Read the rows of all the matrices as one 2-D array, with a warning if it may lack a column."""
    heights: list[int] = [0]
    table = read_table(_plain_rows(lines, heights), decimal, notes, forgiving=False)
    used = np.flatnonzero(~np.isnan(table.values).all(axis=0))
    if not used.size:
        raise BadFile("no numbers were found. Check what was saved.")
    values = table.values[:, used[0] : used[-1] + 1]
    # Empty columns may set matrices apart that stand side by side; any other is a gap.
    if all((run - used[0]) % (len(values) + 1) < len(values) for run in used) and not len(used) % len(values):
        values = table.values[:, used]
    rows, width = values.shape
    if width > 2 and np.isnan(values[0, 0]) and np.array_equal(values[0, 1:], np.arange(width - 1)):
        notes.append("The first row and column only number the others, and were left out.")
        return values[1:, 1:], None
    if rows % width and width % rows and np.array_equal(values[0], np.arange(width)):
        notes.append("The first row only numbers the columns, and was left out.")
        return values[1:], None
    if table.form.names[:1] == [""] and np.array_equal(values[:, 0], np.arange(rows)):
        notes.append("The first column only numbers the rows, and was left out.")
        return values[:, 1:], None
    blocks = [height for height in heights if height]
    if len(blocks) > 1 and len(set(blocks)) == 1 and blocks[0] > 1 and blocks[0] % width:
        raise BadFile(
            f"blank lines divide the numbers into blocks of {blocks[0]}×{width}, which are not square. "
            "Give each matrix as many rows as columns."
        )
    return values, _doubt_about_empty_columns(values, table.values)


def _doubt_about_empty_columns(values: np.ndarray, with_empty: np.ndarray) -> str | None:
    """Empty columns at the edges are usually stray separators, unless the rows would fit them as well."""
    rows, width = with_empty.shape
    if width == values.shape[1] or (rows % width and width % rows):
        return None
    return (
        f"{width - values.shape[1]} of the {width} columns are empty and were left out. "
        "If they should hold numbers, the matrices are wrong: fill them in."
    )


def _plain_rows(lines: Iterator[str], heights: list[int]) -> Iterator[str]:
    """Strip what surrounds the numbers, and record how many rows each block between blank lines has."""
    numbered = enumerate(lines, 1)
    while batch := list(itertools.islice(numbered, 1000)):
        joined = cells.join_padded_complex("".join(line.rstrip("\n") + "\n" for _, line in batch))
        for (number, _), line in zip(batch, joined.split("\n"), strict=False):
            for row in _rows_of(number, line):
                if cells.comment_text(row) is None and re.match(r"""[\s("']*[-+.,]*\d""", row):
                    heights[-1] += 1
                elif heights[-1]:
                    heights.append(0)
                yield row + "\n"


def _rows_of(number: int, line: str) -> list[str]:
    if cells.comment_text(line) is not None:
        return [line]
    if _DISPLAY_ONLY.match(line) and re.search(r"\d|^\W*$", line):
        raise BadFile(
            f"line {number}, {quoted(line.strip())}, shows a screen display that is scaled, wrapped or "
            "shortened. Save the matrices with save, writematrix or numpy.save."
        )
    if caption := _CAPTION.match(line):
        if "[" not in line[caption.end() :]:
            return ["# " + line]
        line = line[caption.end() :]
    bare = _WRAPPERS.sub("", line).strip()
    if bare[:1] in ("[", "]") or bare.rstrip(",;").endswith("]"):
        rows = re.split(r"\][ ,]*\[|;", bare.rstrip(",;"))
        return [re.sub(r"[\[\]]", "", row).strip(" ,") for row in rows]
    # MATLAB ends a row with a semicolon; a table that is separated by semicolons has several.
    return [line.rstrip(" ;") if line.count(";") == 1 and bare.endswith(";") else line]
