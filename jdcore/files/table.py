"""Lines of text to a table of numbers, batch by batch.

NumPy's C parser takes every batch it can. The others are read cell by cell, which accepts more
spellings and can name the line of a fault.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from jdcore.files import cells, limits
from jdcore.files.cells import SPACE
from jdcore.files.errors import BadFile, quoted
from jdcore.files.sniffing import Form, sniff

_BATCH_CHARACTERS = 1 << 20
_SNIFFED_LINES = 400
_NumberedLines = list[tuple[int, str]]


@dataclass
class Table:
    """Rows of numbers. Clock times are seconds since midnight; gaps and columns of words are NaN."""

    form: Form
    decimal: str | None
    values: np.ndarray = field(default_factory=lambda: np.empty((0, 0)))
    row_labels: list[str] = field(default_factory=list)
    # Lines without numbers among or after the rows: (line number, text).
    interruptions: _NumberedLines = field(default_factory=list)
    last_line: int = 0


def read_table(lines: Iterator[str], decimal: str | None, notes: list[str]) -> Table:
    """Read all rows, and add what was assumed to the notes."""
    head = _take(lines, _SNIFFED_LINES, 16 * _BATCH_CHARACTERS)
    form = sniff(head, decimal)
    table = Table(form, decimal)
    blocks = []
    count = 0
    first = form.start + 1
    lines = itertools.chain(head[form.start :], lines)
    blank = form.delimiter + ' \t\n"'
    while batch := _take(lines, _BATCH_CHARACTERS, _BATCH_CHARACTERS):
        rows = [
            (number, line)
            for number, line in enumerate(batch, first)
            if line.strip(blank) and cells.comment_text(line) is None
        ]
        first += len(batch)
        count += len(rows)
        limits.check_values(count * form.width)
        if rows:
            blocks.append(_read_batch(rows, table))
        if 0 in form.words and count <= limits.MAX_CHANNELS + 2:
            table.row_labels += [cells.split(line[:1000], form.delimiter)[0] for _, line in rows]
    table.values = np.concatenate(blocks)
    if table.decimal == ",":
        notes.append("Commas were read as decimal marks.")
    if form.preamble:
        notes.append(f"Skipped {len(form.preamble)} line(s) above the data, from {quoted(form.preamble[0])}.")
    return table


def _take(lines: Iterator[str], most_lines: int, most_characters: int) -> list[str]:
    taken = []
    for line in itertools.islice(lines, most_lines):
        taken.append(line)
        most_characters -= len(line)
        if most_characters <= 0:
            break
    return taken


def _read_batch(rows: _NumberedLines, table: Table) -> np.ndarray:
    form = table.form
    text = "\n".join(line.rstrip("\n") for _, line in rows)
    commas_in_cells = "," in text and (form.delimiter != "," or '"' in text)
    if table.decimal is None and ("." in text or commas_in_cells):
        marked = (line for _, line in rows if "." in line or (commas_in_cells and "," in line))
        sample = (cell for line in marked for cell in cells.split(line, form.delimiter))
        table.decimal = cells.decimal_mark(itertools.islice(sample, 5000), form.delimiter)
    if table.decimal != "," or ("." not in text and form.delimiter != ","):
        block = _read_quickly(text.replace(",", ".") if table.decimal == "," else text, form)
        if block is not None and block.shape == (len(rows), form.width):
            table.last_line = rows[-1][0]
            return block
    read = (_read_row(number, line, table) for number, line in rows)
    return np.array([row for row in read if row]).reshape(-1, form.width)


def _read_quickly(text: str, form: Form) -> np.ndarray | None:
    mark = form.delimiter
    if mark != SPACE:  # NumPy refuses empty cells.
        text = f"\n{text}\n"
        for gap in (mark + mark, mark + mark, mark + "\n", "\n" + mark):
            text = text.replace(gap, gap[0] + "nan" + gap[1])
    is_complex = not form.words and ("j" in text or "i" in text)
    if is_complex:
        text = cells.join_complex(text).replace("i", "j")
    converters: dict[int | str, Callable[[str], float]] = dict.fromkeys(form.clocks, cells.clock_seconds)
    converters.update(dict.fromkeys(form.words, lambda _: math.nan).items())
    try:
        return np.loadtxt(
            text.strip("\n").split("\n"),
            dtype=complex if is_complex else float,
            delimiter=None if mark == SPACE else mark,
            converters=converters or None,
            comments=None,
            quotechar='"',
            ndmin=2,
        )
    except ValueError:
        return None


def _read_row(line_number: int, line: str, table: Table) -> list[complex]:
    form = table.form
    row = cells.split(line, form.delimiter)
    all_words = not any(map(cells.is_number, row)) and not all(map(cells.is_missing, row))
    if all_words and not any(map(cells.is_clock, row)):
        table.interruptions.append((line_number, line.strip()))
        limits.check(len(table.interruptions), limits.MAX_K, "lines of words among the numbers")
        return []
    if len(row) < form.filled or any(row[form.width :]):
        raise BadFile(
            f"line {line_number} has {len(row)} value(s) where the others have {form.filled}: "
            f"{quoted(line.strip())}. Complete or remove that line."
        )
    values: list[complex] = []
    for column, cell in enumerate((row + [""] * form.width)[: form.width]):
        if column in form.clocks:
            if not cells.is_clock(cell) and not cells.is_missing(cell):
                raise BadFile(f"line {line_number}: {quoted(cell)} is not a time. Correct or remove it.")
            values.append(cells.clock_seconds(cell))
        elif column in form.words:
            values.append(math.nan)
        elif (value := cells.number(cell, table.decimal or ".")) is not None:
            values.append(value)
        else:
            cure = "Use one decimal mark throughout" if cells.is_number(cell) else "Correct or remove it"
            raise BadFile(f"line {line_number}, column {column + 1}: {quoted(cell)} is not a number. {cure}.")
    table.last_line = line_number
    return values
