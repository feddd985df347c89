"""Matrices as programs print them: tables of numbers, with captions and blank lines between them."""

import itertools
import re
from collections.abc import Iterator

import numpy as np

from jdcore.files import limits
from jdcore.files.errors import BadFile, Doubt
from jdcore.files.text import cells
from jdcore.files.text.table import Line, read_table, take_head
from jdcore.files.text.typed import CAPTION, account_for, is_table_of_squares, is_typed, read_typed, refuse_formula

_DISPLAY_ONLY = re.compile(r"\s*+(?:Columns? \d+( through \d+| and \d+)?:?|\S+ \*|\[,(?!1\])\d.*)\s*$|.*\.\.\.")
_PRINTED_HEADER = re.compile(r"^ ++[01] [ \d]++(?=\n([01] .*))", re.M)
_ROW_LABEL_OF_R = re.compile(r"^ *\[\d+,\]", re.M)


def read_matrix_rows(lines: Iterator[str], decimal: str | None, notes: list[str]) -> np.ndarray:
    """Read the rows of all the matrices as one 2-D array, or typed matrices as a stack."""
    head = take_head(lines, 2000)
    lines = itertools.chain(head, lines)
    if any(is_typed(_ROW_LABEL_OF_R.sub("", line)) for line in head):
        return read_typed(lines, decimal, notes)
    heights: list[int] = [0]
    unread: list[Line] = []
    table = read_table(_plain_rows(lines, heights, unread), decimal, notes, forgiving=False)
    above = [Line(number, line) for number, line in enumerate(head[: table.form.start], 1) if _is_words(line)]
    account_for([*above, *table.skipped, *unread], notes)
    if words := [column + 1 for column in table.form.words if column]:
        notes.append(Doubt(f"Left out column {words[0]}, which holds words or formulas in place of numbers."))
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
    if len(values) > width and len(blocks) > 1 and max(blocks) > 1 and any(block % width for block in blocks):
        notes.append(Doubt(f"Blank lines or captions fall inside matrices: every {width} rows were taken as one."))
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


def _plain_rows(lines: Iterator[str], heights: list[int], unread: list[Line]) -> Iterator[str]:
    """Strip what surrounds the numbers, and record how many rows each block between blank lines has."""
    numbered = enumerate(lines, 1)
    while batch := list(itertools.islice(numbered, 1000)):
        joined = cells.join_padded_complex("".join(line.rstrip("\n") + "\n" for _, line in batch))
        limits.check(len(unread), limits.MAX_UNREAD_LINES, "lines that are no part of a matrix")
        # A printed DataFrame has nothing above its index, so its header is one cell short.
        joined = _PRINTED_HEADER.sub(lambda m: "#" if len(m[0].split()) < len(m[1].split()) else m[0], joined)
        for (number, line), row in zip(batch, _ROW_LABEL_OF_R.sub("", joined).split("\n"), strict=False):
            is_comment = cells.comment_text(row) is not None
            if not is_comment and _DISPLAY_ONLY.match(row) and re.search(r"\d|^\W*$", row):
                raise BadFile(
                    f"{Line(number, row)}, shows a screen display that is scaled, wrapped or shortened. "
                    "Save the matrices with save, writematrix or numpy.save."
                )
            if CAPTION.match(row):
                row = "#"
            elif not is_comment and re.match(r"[^#]{0,80}(?:=|<-)", row):
                refuse_formula(Line(number, line), row)
                unread.append(Line(number, line))
                row = "#"
            elif is_comment or "#" in row:
                unread.append(Line(number, line if is_comment else line[line.index("#") :]))
            if re.match(r"""(?i)[\s("']*[-+.,]*(\d|nan?\b|inf\b)""", row):
                heights[-1] += 1
            elif heights[-1]:
                heights.append(0)
            # MATLAB ends a row with a semicolon; a table that is separated by semicolons has several.
            yield (row.rstrip(" ;") if row.count(";") == 1 else row) + "\n"


def _is_words(line: str) -> bool:
    return bool(re.search(r"\w", line)) and not CAPTION.match(line)
