"""The form of a text table, told from its first lines: separator, columns, header, start of the data."""

import re
from collections import Counter
from dataclasses import dataclass, field

from jdcore.files import cells
from jdcore.files.cells import SPACE
from jdcore.files.errors import BadFile

_DELIMITERS = ("\t", ";", "|", ",", SPACE)
_JUDGED_CELLS = 600  # Of a longer row, only the start is looked at.
_UNIT = re.compile(
    r"[(\[].*[)\]]|[munµμk]?(?:s|sec|v|a|g|m|t|pa|hz)|(?:milli|micro)?(?:seconds?|volts?)|min|h|°?c|db|%|-|"
    r"a\.?u\.?|counts?|deg|m/s.*|rad.*|hh?:mm.*|",
    re.I,
)


class NoNumbers(BadFile):
    """The text holds no table at all."""


@dataclass
class Form:
    """How to read the rows of a table."""

    delimiter: str
    width: int
    filled: int  # A row may end after this many cells: the rest are usually empty.
    clocks: list[int]
    words: list[int]
    start: int = 0
    names: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    preamble: list[str] = field(default_factory=list)


def sniff(lines: list[str], decimal: str | None) -> Form:
    """Work out the form from the first lines."""
    content = {i: line for i, line in enumerate(lines) if line.strip() and cells.comment_text(line) is None}
    delimiter = _delimiter([line[:2000] for line in content.values() if re.search(r"\d", line)][-30:], decimal)
    split = {i: cells.split(line, delimiter) for i, line in content.items()}
    rows = {i: row for i, row in split.items() if _is_data(row)}
    if not rows:
        raise NoNumbers(
            "no rows of numbers were found. Separate the numbers by commas, semicolons, tabs or spaces, without units."
        )
    filled = _commonest([_filled(row) for row in rows.values()])
    full = [row for row in rows.values() if _filled(row) >= filled]
    width = _commonest([len(row) for row in full])
    form = Form(delimiter, width, filled, [], [])
    judged = full[:: len(full) // 40 + 1]
    for column in range(min(width, _JUDGED_CELLS)):
        seen = [row[column] for row in judged if column < len(row) and not cells.is_missing(row[column])]
        below_header = seen[1:] if len(seen) > 2 else seen
        if 2 * sum(map(cells.is_clock, seen)) > len(seen):
            form.clocks.append(column)
        elif seen and not any(map(_is_measured, below_header)):
            form.words.append(column)
    # Settings such as "Gain, 1.5, 2.5" look like faulty data, but a header stands below them.
    clean = next((i for i, row in rows.items() if _is_clean(row, form)), 0)
    header = max((i for i, row in split.items() if i < clean and i not in rows and any(row)), default=-1)
    form.start = next((i for i, row in rows.items() if i > header and _starts_data(row, form)), min(rows))
    _read_header(lines[: form.start], form)
    if delimiter == "," and not form.names and _has_split_decimals(split.get(form.start - 1, []), judged):
        raise BadFile(
            f"line {form.start} names half as many columns as the rows have, so commas seem to be both "
            "separator and decimal mark. Save the file with semicolons or with decimal points."
        )
    return form


def _has_split_decimals(header: list[str], rows: list[list[str]]) -> bool:
    return 1 < len(header) == (len(rows[-1]) + 1) // 2 and all(
        row[-1].isdigit() and "." not in "".join(row) for row in rows
    )


def _is_value(cell: str) -> bool:
    return cells.is_number(cell) or cells.is_clock(cell)


def _is_measured(cell: str) -> bool:
    """A number, even a spoilt one such as "2.5 mV": its column must be read or refused, not left out."""
    return cells.is_number(cell) or bool(re.match(r"[-+(]?\d*[.,]\d++(?![./-]\d)", cell))


def _is_data(row: list[str]) -> bool:
    present = [cell for cell in row[:_JUDGED_CELLS] if not cells.is_missing(cell)]
    values = sum(map(_is_value, present))
    return 3 * values >= len(present) and any(row) and (values > 0 or len(row) > 1)


def _filled(row: list[str]) -> int:
    return next((i for i in range(len(row), 0, -1) if row[i - 1]), 0)


def _commonest(lengths: list[int]) -> int:
    """The row length that accounts for most cells, so that short lines of settings do not outvote data."""
    return max(Counter(lengths).items(), key=lambda pair: pair[0] * pair[1])[0]


def _delimiter(lines: list[str], decimal: str | None) -> str:
    def score(delimiter: str) -> float:
        rows = [cells.split(line, delimiter) for line in lines]
        present = [[cell for cell in row if not cells.is_missing(cell)] for row in rows if len(row) > 1]
        return sum(sum(map(_is_value, row)) / len(row) for row in present if row)

    comma_is_taken = decimal == "," and not any('"' in line for line in lines)
    scores = {mark: score(mark) for mark in _DELIMITERS if mark != "," or not comma_is_taken}
    # Spaces also occur inside cells, so they must explain everything, or far more than a sign does.
    scores[SPACE] *= 0.999 if scores[SPACE] == len(lines) else 0.6
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] > len(lines) / 10 else SPACE


def _is_clean(row: list[str], form: Form) -> bool:
    judged = (cell for i, cell in enumerate(row[:_JUDGED_CELLS]) if i not in form.words)
    return all(_is_value(cell) or cells.is_missing(cell) for cell in judged) and _starts_data(row, form)


def _starts_data(row: list[str], form: Form) -> bool:
    """Tell a first row of data, even a faulty one, from a title or a header that has numbers in it."""
    present = [(i, cell) for i, cell in enumerate(row[:_JUDGED_CELLS]) if cell and i not in form.words]
    strays = [i for i, cell in present if not _is_value(cell) and not cells.is_missing(cell)]
    if len(row) < form.filled or _filled(row) > form.width or len(present) < min(2, form.filled - len(form.words)):
        return not strays and len(present) > 1 and all(cells.is_number(cell) for _, cell in present)
    if strays and strays[0] == present[0][0]:
        return len(strays) == 1 and len(present) > 2 and not all(cell.isdigit() for _, cell in present[1:])
    return 2 * len(strays) <= len(present)


def _read_header(lines: list[str], form: Form) -> None:
    """Take the names from the last line with a cell for each column, and units from a line below it."""
    form.preamble = [line.strip() for line in lines if line.strip(form.delimiter + " \t\n")]
    has_plain = any(_header_cells(line, form) for line in form.preamble if cells.comment_text(line) is None)
    for line in reversed(lines):
        comment = cells.comment_text(line)
        if not line.strip() or (comment is not None and has_plain):
            continue
        row = _header_cells(comment or line, form)
        if row and not form.units and all(map(_UNIT.fullmatch, row)) and any(row):
            form.units = row
        elif row and 2 * sum(map(bool, row)) > form.filled - 1 and (sum(map(bool, row)) > 1 or form.filled < 3):
            form.names = row
        else:
            continue
        form.preamble.remove(line.strip())
        if form.names:
            return
    form.names, form.units = form.units, []  # Alone, a row such as "t, a, v" is the header.


def _header_cells(line: str, form: Form) -> list[str]:
    attempts = [cells.split(line, form.delimiter)]
    if form.delimiter == SPACE:  # Names may hold spaces: "Time (s)", or columns set wide apart.
        line = line.rstrip(" ,;\n")
        attempts += [re.findall(r"\S+(?: [(\[]\S*[)\]])?", line), re.split(r"\s{2,}|\t", line.strip())]
    for row in attempts:
        if _filled(row) <= form.width and len(row) >= form.filled:
            return (row + [""] * form.width)[: form.width]
    # R and pandas leave the column of row names without a name.
    has_row_names = 0 in form.words or form.delimiter == SPACE or '"' in line
    return ["", *attempts[0]] if has_row_names and len(attempts[0]) == form.width - 1 > 1 else []
