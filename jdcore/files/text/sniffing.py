"""The form of a text table, told from its first lines: separator, columns, header, start of the data."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable

from jdcore.files.errors import BadFile
from jdcore.files.roles import is_named_for_codes
from jdcore.files.text import cells
from jdcore.files.text.cells import SPACE
from jdcore.files.text.form import Form
from jdcore.files.text.header import read_header

_DELIMITERS = ("\t", ";", "|", ",", SPACE)
_JUDGED_CELLS = 600  # Of a longer row, only the start is looked at.


class NoNumbers(BadFile):
    """The text holds no table at all."""


def sniff(lines: list[str], decimal: str | None, forgiving: bool = False) -> Form:
    """Work out the form from the first lines."""
    content = {i: line for i, line in enumerate(lines) if line.strip() and cells.comment_text(line) is None}
    delimiter = _delimiter([line[:2000] for line in content.values() if re.search(r"\d", line)][-30:], decimal)
    split = {i: cells.split(line, delimiter) for i, line in content.items()}
    rows = {i: row for i, row in split.items() if _is_data(row)}
    if not rows:
        raise NoNumbers(
            "no rows of numbers were found. Separate the numbers by commas, semicolons, tabs or spaces, without units."
        )
    body = _body(split, rows)
    filled = _fewest_cells(split, rows, body) if forgiving else _commonest(map(cells.filled, body))
    width = _commonest(len(row) for row in rows.values() if cells.filled(row) == filled)
    form = Form(delimiter, width, filled, forgiving)
    _classify_columns([row for row in body if cells.filled(row) >= filled], form)
    # Settings such as "Gain, 1.5, 2.5" look like faulty data, but a header stands below them.
    clean = next((i for i, row in rows.items() if _is_clean(row, form)), 0)
    header = max((i for i, row in split.items() if i < clean and i not in rows and any(row)), default=-1)
    form.start = next((i for i, row in rows.items() if i > header and _starts_data(row, form)), min(rows))
    read_header(lines[: form.start], form)
    if 0 not in form.words:
        form.keys = {
            row[0] for i, row in split.items() if i < form.start and row and re.match(r"\W*[^\W\d]{2}", row[0])
        }
    if forgiving:
        form.spare += [i for i, name in enumerate(form.names) if i >= form.filled or is_named_for_codes(name)]
    if delimiter == "," and not form.names and _has_split_decimals(split.get(form.start - 1, []), body):
        raise BadFile(
            f"line {form.start} names half as many columns as the rows have, so commas seem to be both "
            "separator and decimal mark. Save the file with semicolons or with decimal points."
        )
    return form


def _body(split: dict[int, list[str]], rows: dict[int, list[str]]) -> list[list[str]]:
    """The rows to judge the columns by: the end of the longest run of numbers, which no header reaches."""
    runs = [[rows[i] for i in run] for is_data, run in itertools.groupby(split, rows.__contains__) if is_data]
    longest = max(runs, key=lambda run: sum(map(len, run)))
    return longest[len(longest) // 5 :] if len(longest) >= 10 else list(rows.values())


def _fewest_cells(split: dict[int, list[str]], rows: dict[int, list[str]], body: list[list[str]]) -> int:
    """Recorders add cells to some rows. Those without are whole if they are many, fit the header, or lack a marker."""
    lengths = [cells.filled(row) for row in body]
    whole = [n for n, count in Counter(lengths).items() if count >= max(10, 0.4 * len(body))]
    numeric = {i: cells.filled(row) for i, row in rows.items() if cells.is_value(row[0]) and 2 * len(row) > lengths[-1]}
    for n, count in Counter(numeric.values()).items() if len(body) >= 20 else ():
        is_first = n == numeric[min(numeric)]
        lacks_only_codes = len({tuple(row[n:]) for row in body}) <= max(3, len(body) // 8)
        if (lacks_only_codes and (is_first or count >= 10)) or (is_first and n == len(split.get(min(numeric) - 1, []))):
            whole.append(n)
    return min([_commonest(lengths), *whole])


def _classify_columns(full: list[list[str]], form: Form) -> None:
    judged = full[:: len(full) // 40 + 1]
    for column in range(min(form.width, _JUDGED_CELLS)):
        seen = [row[column] for row in judged if column < len(row) and not cells.is_missing(row[column])]
        below_header = seen[1:] if len(seen) > 2 else seen
        if 2 * sum(map(cells.is_clock, seen)) > len(seen):
            form.clocks.append(column)
        elif seen and not any(map(_is_measured, below_header)):
            form.words.append(column)
        if form.forgiving and 2 * len(seen) < len(judged):
            form.spare.append(column)
            form.sparse.append(column)


def _has_split_decimals(header: list[str], rows: list[list[str]]) -> bool:
    return 1 < len(header) == (len(rows[-1]) + 1) // 2 and all(
        row[-1].isdigit() and "." not in "".join(row) for row in rows
    )


def _is_measured(cell: str) -> bool:
    """A number, even a spoilt one such as "2.5 mV": its column must be read or refused, not left out."""
    return cells.is_number(cell) or bool(re.match(r"[-+(]?\d*[.,]\d++(?![./-]\d)", cell))


def _is_data(row: list[str]) -> bool:
    present = [cell for cell in row[:_JUDGED_CELLS] if not cells.is_missing(cell)]
    values = sum(map(cells.is_value, present))
    return 3 * values >= len(present) and any(row) and (values > 0 or len(row) > 1)


def _commonest(lengths: Iterable[int]) -> int:
    """The row length that accounts for most cells, so that short lines of settings do not outvote data."""
    return max(Counter(lengths).items(), key=lambda pair: pair[0] * pair[1])[0]


def _delimiter(lines: list[str], decimal: str | None) -> str:
    def score(delimiter: str) -> float:
        rows = [cells.split(line, delimiter) for line in lines]
        present = [[cell for cell in row if not cells.is_missing(cell)] for row in rows if len(row) > 1]
        return sum(sum(map(cells.is_value, row)) / len(row) for row in present if row)

    comma_is_taken = decimal == "," and not any('"' in line for line in lines)
    scores = {mark: score(mark) for mark in _DELIMITERS if mark != "," or not comma_is_taken}
    # Spaces also occur inside cells, so they must explain everything, or far more than a sign does.
    scores[SPACE] *= 0.999 if scores[SPACE] == len(lines) else 0.6
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] > len(lines) / 10 else SPACE


def _is_clean(row: list[str], form: Form) -> bool:
    unjudged = {*form.words, *(column for column in form.spare if column >= form.filled)}
    judged = (cell for i, cell in enumerate(row[:_JUDGED_CELLS]) if i not in unjudged)
    return all(cells.is_value(cell) or cells.is_missing(cell) for cell in judged) and _starts_data(row, form)


def _starts_data(row: list[str], form: Form) -> bool:
    """Tell a first row of data, even a faulty one, from a title or a header that has numbers in it."""
    present = [(i, cell) for i, cell in enumerate(row[:_JUDGED_CELLS]) if cell and i not in form.words]
    strays = [i for i, cell in present if not cells.is_value(cell) and not cells.is_missing(cell)]
    if len(row) < form.filled or len(present) < min(2, form.filled - len(form.words)):
        return len(present) > 1 and all(cells.is_number(cell) for _, cell in present)
    if cells.filled(row) > form.width:
        return not strays or (form.forgiving and strays[0] >= form.filled)
    if strays and strays[0] == present[0][0]:
        is_titled = cells.is_key(row[strays[0]]) or bool(re.fullmatch(r"[^\W\d]{3}\D*", row[strays[0]]))
        only_numbers_columns = all(cell.isdigit() for _, cell in present[1:])
        return len(strays) == 1 and len(present) > 2 and not is_titled and not only_numbers_columns
    return 2 * len(strays) <= len(present)
