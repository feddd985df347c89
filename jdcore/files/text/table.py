"""Lines of text to a table of numbers, batch by batch.

NumPy's C parser takes the regular rows. The others are read cell by cell, which accepts more spellings and
can name the line of a fault.
"""

import itertools
import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from jdcore.files import limits
from jdcore.files.errors import BadFile, quoted
from jdcore.files.text import cells
from jdcore.files.text.cells import SPACE
from jdcore.files.text.form import Form
from jdcore.files.text.sniffing import sniff

_BATCH_CHARACTERS = 1 << 20
_SNIFFED_LINES = 400


class Line(NamedTuple):
    number: int
    text: str

    def __str__(self) -> str:
        return f"line {self.number}, {quoted(self.text.strip())}"


@dataclass
class Table:
    """Rows of numbers. Clock times are seconds since midnight; gaps and words are NaN."""

    form: Form
    decimal: str | None
    values: np.ndarray = field(default_factory=lambda: np.empty((0, 0)))
    row_labels: list[str] = field(default_factory=list)
    skipped: list[Line] = field(default_factory=list)
    """Lines of words or events, among the rows or after them."""
    overlong: list[tuple[Line, bool]] = field(default_factory=list)
    """Lines with cells after their last column, and whether those are numbers."""
    last_line: int = 0
    texts: dict[int, list[np.ndarray]] = field(default_factory=dict)
    """By column and batch, the cells that may be words or times of day."""


def read_table(lines: Iterator[str], decimal: str | None, notes: list[str], forgiving: bool) -> Table:
    """Read all rows, and add what was assumed or left out to the notes."""
    head = take_head(lines, _SNIFFED_LINES)
    form = sniff(head, decimal, forgiving)
    table = Table(form, decimal)
    blocks = [np.empty((0, form.width))]
    count = 0
    batches = _batches(itertools.chain(head[form.start :], lines), form)
    for rows, following in itertools.pairwise(itertools.chain(batches, [[]])):
        if forgiving and not following and count + len(rows) > 2 and _ends_in_a_cut_line(rows, form):
            notes.append(f"Dropped the last row, which is cut off: {rows.pop()}.")
        count += len(rows)
        limits.check_values(count * form.width)
        if rows:
            blocks.append(_read_batch(rows, table))
        if 0 in form.words and count <= 2 * limits.MAX_CHANNELS:
            table.row_labels += [cells.split(row.text[:1000], form.delimiter)[0] for row in rows]
    table.values = np.concatenate(blocks)
    with_numbers = [line for line, are_numbers in table.overlong if are_numbers]
    if len(with_numbers) == 1:  # A recorder adds numbers again and again; once, it is a slip.
        raise _wrong_length(with_numbers[0], form)
    if table.decimal == ",":
        notes.append("Commas were read as decimal marks.")
    if forgiving and form.preamble:
        notes.append(f"Skipped {len(form.preamble)} line(s) above the data, from {quoted(form.preamble[0])}.")
    if extra := [line.number for line, _ in table.overlong]:
        notes.append(f"Left out comments or extra cells at the end of {len(extra):,} row(s), from line {min(extra)}.")
    if forgiving and table.skipped:
        notes.append(f"Skipped {len(table.skipped):,} line(s) of words or events, from {table.skipped[0]}.")
    return table


def take_head(lines: Iterator[str], most_lines: int, most_characters: int = 16 * _BATCH_CHARACTERS) -> list[str]:
    """The next lines, up to either limit."""
    taken = []
    for line in itertools.islice(lines, most_lines):
        taken.append(line)
        most_characters -= len(line)
        if most_characters <= 0:
            break
    return taken


def _batches(lines: Iterator[str], form: Form) -> Iterator[list[Line]]:
    """The lines that are neither blank nor comments, about a megabyte at a time."""
    blank = form.delimiter + ' \t\n"'
    first = form.start + 1
    while batch := take_head(lines, _BATCH_CHARACTERS // 16, _BATCH_CHARACTERS):
        numbered = itertools.starmap(Line, enumerate(batch, first))
        if rows := [row for row in numbered if row.text.strip(blank) and cells.comment_text(row.text) is None]:
            yield rows
        first += len(batch)


def _ends_in_a_cut_line(rows: list[Line], form: Form) -> bool:
    """The last row lacks cells, or it lacks its line end and some of the digits that all others have."""
    last = cells.split(rows[-1].text, form.delimiter)
    if not any(map(cells.is_value, last)):
        return False
    if len(last) < form.filled:
        return True
    if rows[-1].text.endswith("\n") or len(last) > form.filled or form.filled - 1 not in form.measured:
        return False
    endings = {len(_decimals(cells.split(row.text, form.delimiter)[-1])) for row in rows[-21:-1]}
    lacks_digits = len(rows) > 20 and len(endings) == 1 and len(_decimals(last[-1])) < min(endings)
    return lacks_digits or bool(re.fullmatch(r"[-+]?|[-+]?[\d.,]+[eE][-+]?", last[-1]))


def _decimals(cell: str) -> str:
    return cell.replace(",", ".").partition(".")[2]


def _read_batch(rows: list[Line], table: Table) -> np.ndarray:
    form = table.form
    if table.decimal is None:
        has_mark = re.compile(r'[."]' if form.delimiter == "," else "[.,]").search
        sample = (cell for row in rows if has_mark(row.text) for cell in cells.split(row.text, form.delimiter))
        table.decimal = cells.decimal_mark(itertools.islice(sample, 5000), form.delimiter)
    block = np.full((len(rows), form.width), np.nan)
    is_read = np.zeros(len(rows), bool)
    separators = np.array([0 if form.delimiter == SPACE else row.text.count(form.delimiter) for row in rows])
    regular = np.flatnonzero(separators == np.bincount(separators).argmax())
    quick = _read_quickly([rows[i].text for i in regular], table)
    if quick is not None and len(quick) == len(regular) and form.filled <= quick.shape[1] <= form.width:
        block = block.astype(quick.dtype, copy=False)
        block[regular, : quick.shape[1]] = quick
        # A row with next to no numbers may be an event, which is told cell by cell.
        is_read[regular] = np.isnan(quick[:, form.measured]).sum(axis=1) < max(len(form.measured) - 1, 1)
    for i in np.flatnonzero(~is_read).tolist():
        if values := _read_row(rows[i], table, rows[max(i - 1, 0) : i] + rows[i + 1 : i + 2]):
            block = block.astype(np.result_type(block, np.array(values)), copy=False)
            block[i] = values
            is_read[i] = True
    if is_read.any():
        table.last_line = rows[np.flatnonzero(is_read)[-1]].number
    if form.forgiving and (columns := {*form.words, *form.spare, *form.clocks}):
        written = [cells.split(row.text, form.delimiter) for row in itertools.compress(rows, is_read)]
        for column in columns:
            texts = [row[column] if column < len(row) else "" for row in written]
            table.texts.setdefault(column, []).append(np.array(texts, np.dtypes.StringDType()))
    return block[is_read]


def _read_quickly(lines: list[str], table: Table) -> np.ndarray | None:
    form = table.form
    mark = form.delimiter
    text = "\n".join(line.rstrip("\n") for line in lines)
    if table.decimal == ",":
        if "." in text or mark == ",":
            return None
        text = text.replace(",", ".")
    if mark != SPACE:  # NumPy refuses empty cells.
        text = f"\n{text}\n"
        for gap in (mark + mark, mark + mark, mark + "\n", "\n" + mark):
            text = text.replace(gap, gap[0] + "nan" + gap[1])
    is_complex = not form.words and ("j" in text or "i" in text) and bool(re.search(r"[\d.][ij]\b", text))
    if is_complex:
        text = cells.join_complex(text).replace("i", "j")
    present = len(cells.split(lines[0], mark))
    converters: dict[int | str, Callable[[str], complex]] = dict.fromkeys(form.spare, _number_or_gap)
    converters.update(dict.fromkeys(form.clocks, cells.clock_seconds))
    converters.update(dict.fromkeys(form.words, lambda _: math.nan))
    try:
        return np.loadtxt(
            text.strip("\n").split("\n"),
            dtype=complex if is_complex else float,
            delimiter=None if mark == SPACE else mark,
            converters={column: converters[column] for column in range(present) if column in converters} or None,
            comments=None,
            quotechar='"',
            ndmin=2,
        )
    except ValueError:
        return None


def _number_or_gap(cell: str) -> complex:
    value = math.nan if cell == "nan" else cells.number(cell.strip(), ".")
    return math.nan if value is None else value


def _read_row(line: Line, table: Table, neighbours: list[Line]) -> list[complex]:
    """The row's values, or none for a line that is not a sample."""
    form = table.form
    row = cells.split(line.text, form.delimiter)
    only_words = not any(map(cells.is_value, row)) and not all(map(cells.is_missing, row))
    if only_words or (form.forgiving and (row[0] in form.keys or _is_event(row, form, neighbours))):
        table.skipped.append(line)
        limits.check(len(table.skipped), limits.MAX_K, "lines of words among the numbers")
        return []
    extra = [cell for cell in row[form.width :] if cell]
    if len(row) < form.filled or (extra and not form.forgiving):
        raise _wrong_length(line, form)
    if extra:
        table.overlong.append((line, cells.is_number(extra[0])))
    values = [_read_cell(cell, column, line, table) for column, cell in enumerate(row[: form.width])]
    return values + [math.nan] * (form.width - len(values))


def _is_event(row: list[str], form: Form, neighbours: list[Line]) -> bool:
    """Words where there are usually none, and no number but the time."""
    measured = [row[column] if column < len(row) else "" for column in form.measured]
    numbers = sum(map(cells.is_number, measured))
    if numbers > 1 or all(measured) or (numbers and len(measured) < 3):
        return False
    usual = {*form.measured, *form.clocks, *form.words} - {*form.spare}
    codes = {column: cell for column, cell in enumerate(row) if cell and column not in usual}
    has_code = any(column in form.sparse or column >= form.filled for column in codes)
    if codes and not has_code:  # A column with a code on every row goes on through a gap in the channels.
        near = (cells.split(line.text, form.delimiter) for line in neighbours)
        has_code = any(cell.strip("0.") for cell in codes.values()) and all(all(row[: form.filled]) for row in near)
    return has_code or any(not cells.is_number(cell) and not cells.is_missing(cell) for cell in measured)


def _read_cell(cell: str, column: int, line: Line, table: Table) -> complex:
    form = table.form
    if column in form.clocks:
        try:
            return cells.clock_seconds(cell)
        except ValueError:
            raise BadFile(f"line {line.number}: {quoted(cell)} is not a time. Correct or remove it.") from None
    value = math.nan if column in form.words else cells.number(cell, table.decimal or ".")
    if value is None and column not in form.spare:
        cure = "Use one decimal mark throughout" if cells.is_number(cell) else "Correct or remove it"
        raise BadFile(f"line {line.number}, column {column + 1}: {quoted(cell)} is not a number. {cure}.")
    return math.nan if value is None else value


def _wrong_length(line: Line, form: Form) -> BadFile:
    return BadFile(
        f"line {line.number} has {len(cells.split(line.text, form.delimiter))} value(s) where the others have "
        f"{form.filled}: {quoted(line.text.strip())}. Complete or remove that line."
    )
