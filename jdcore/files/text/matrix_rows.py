"""Matrices as people print them: with brackets, captions and blank lines between them."""

import itertools
import re
from collections.abc import Iterator

import numpy as np

from jdcore.files.errors import BadFile, Doubt, quoted
from jdcore.files.text import cells
from jdcore.files.text.table import read_table

_CAPTION = re.compile(r"\s*(?:[^\W\d][\w(){}\[\]:, ]{0,40}=|(?:matrix|slice|page|m|k)[ _#]*\d+\W*$)", re.I)
_DISPLAY_ONLY = re.compile(r"\s*(?:Columns? \d+( through \d+| and \d+)?:?|\S+ \*)\s*$|.*\.\.\.")
_PRINTED_HEADER = re.compile(r"^ +[01] [ \d]+(?=\n([01] .*))", re.M)
_WRAPPERS = re.compile(r"(?:np\.|numpy\.)?array\(|(?<=\])(?:, *dtype=\w+)?\)")


def is_table_of_squares(rows: int, columns: int) -> bool:
    """Tell whether a table of this shape divides into square matrices, side by side or one below the other."""
    return min(rows, columns) > 1 and max(rows, columns) % min(rows, columns) == 0


def read_matrix_rows(lines: Iterator[str], decimal: str | None, notes: list[str]) -> np.ndarray:
    """Read the rows of all the matrices as one 2-D array."""
    heights: list[int] = [0]
    table = read_table(_plain_rows(lines, heights), decimal, notes, forgiving=False)
    used = np.flatnonzero(~np.isnan(table.values).all(axis=0))
    if not used.size:
        raise BadFile("no numbers were found. Check what was saved.")
    values = table.values[:, used[0] : used[-1] + 1]
    # Empty columns may set matrices apart that stand side by side; any other is a gap.
    if all((run - used[0]) % (len(values) + 1) < len(values) for run in used) and not len(used) % len(values):
        values = table.values[:, used]
    blocks = [height for height in heights if height]
    height = blocks[0] if len(blocks) > 1 and len(set(blocks)) == 1 else 0
    width = values.shape[1]
    fits_whole = height in (0, width) and is_table_of_squares(*values.shape) and not np.isnan(values[0, 0])
    if not (fits_whole and height) and (entries := _without_numbering(values, fits_whole, notes)) is not None:
        return entries
    if height > 1 and height % width:
        raise BadFile(
            f"blank lines divide the numbers into blocks of {height}×{width}, which are not square. "
            "Give each matrix as many rows as columns."
        )
    # Empty columns at the edges are usually stray separators, unless the rows would fit them as well.
    if (empty := table.values.shape[1] - width) and is_table_of_squares(*table.values.shape):
        note = f"{empty} of the {width + empty} columns are empty and were left out. "
        notes.append(Doubt(note + "If they should hold numbers, the matrices are wrong: fill them in."))
    return values


def _without_numbering(values: np.ndarray, fits_whole: bool, notes: list[str]) -> np.ndarray | None:
    """The entries, if rows or columns that only count surround square matrices, as pandas' header and index do."""
    for index_columns in reversed(range(min(3, values.shape[1]))):
        # A header stands above each matrix, or once, or nowhere.
        for headers in (np.arange(0, len(values), values.shape[1] - index_columns + 1), np.arange(1), np.arange(0)):
            body = np.delete(values, headers, axis=0)
            index, entries = body[:, :index_columns], body[:, index_columns:]
            n = min(entries.shape)
            if entries.shape == values.shape or not is_table_of_squares(*entries.shape):
                continue
            if not all(_only_counts(line, n) for line in (*values[headers, index_columns:], *index.T)):
                continue
            what = " and ".join(["the header"] * bool(headers.size) + ["the index"] * bool(index_columns))
            if n == 2 and (fits_whole or values[0, 0] == 1) and (values == values.real.round()).all():
                notes.append(Doubt(f"All numbers were taken as entries. If some are {what} of a table, remove them."))
                return None  # A row such as 0, 1 is too common to tell.
            notes.append(f"Left out {what}, whose numbers only count the rows or columns.")
            return entries
    return None


def _only_counts(line: np.ndarray, n: int) -> bool:
    """From 0 or 1, it numbers all the rows or columns, or those of each matrix, or the matrices."""
    steps = np.arange(len(line))
    countings = (steps, steps % n, steps // n) if len(line) > n else (steps,)
    return line[0] in (0, 1) and any(np.array_equal(line - line[0], counting) for counting in countings)


def _plain_rows(lines: Iterator[str], heights: list[int]) -> Iterator[str]:
    """Strip what surrounds the numbers, and record how many rows each block between blank lines has."""
    numbered = enumerate(lines, 1)
    while batch := list(itertools.islice(numbered, 1000)):
        joined = cells.join_padded_complex("".join(line.rstrip("\n") + "\n" for _, line in batch))
        # A printed DataFrame has nothing above its index, so its header is one cell short.
        joined = _PRINTED_HEADER.sub(lambda m: "#" if len(m[0].split()) < len(m[1].split()) else m[0], joined)
        for (number, _), line in zip(batch, joined.split("\n"), strict=False):
            for row in _rows_of(number, line):
                if cells.comment_text(row) is None and re.match(r"""(?i)[\s("']*[-+.,]*(\d|nan?\b|inf\b)""", row):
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
