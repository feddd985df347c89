"""An .xlsx sheet as tab-separated lines, so that it is understood exactly as a text table is."""

import datetime
import itertools
import re
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any, BinaryIO

from jdcore.files import limits
from jdcore.files.decoding import plain_characters, read_lines
from jdcore.files.errors import BadFile, ambiguous, quoted, quoted_list
from jdcore.files.source import Source
from jdcore.files.text.sniffing import NoNumbers, sniff

_MOST_ROWS = 1 << 23  # eight times what Excel writes
_MOST_COLUMNS = 18_278  # column ZZZ
_TAGS_PER_CELL = 4  # <c><v>1</v></c>
_ROW_START = re.compile(rb"<(?:\w+:)?row\b")
_CELL_START = re.compile(rb"<(?:\w+:)?c\b")


def lines_of(source: Source, sheet: str | None, encoding: str | None, notes: list[str]) -> Iterator[str]:
    """The lines of a text file, or of a workbook's sheet."""
    if source.kind == "xlsx":
        return _sheet_lines(source.stream, sheet, notes)
    return read_lines(source.stream, encoding, notes)


def _sheet_lines(stream: BinaryIO, wanted: str | None, notes: list[str]) -> Iterator[str]:
    """Yield the rows of the wanted sheets, or of the only visible sheet with a table of numbers."""
    import openpyxl

    with zipfile.ZipFile(stream) as archive:
        _check_size(archive)
    with closing(openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)) as book:
        sheets = {sheet.title: sheet for sheet in book.worksheets}
        if wanted is None:
            tables = [name for name, sheet in sheets.items() if len(sheets) > 1 and _has_table(sheet)]
            if len(tables) > 1:
                raise ambiguous("several sheets hold numbers", "variable", [*tables, ",".join(tables)])
            wanted = (tables or list(sheets))[0]
        for name in [wanted] if wanted in sheets else map(str.strip, wanted.split(",")):
            if name not in sheets:
                raise BadFile(f"there is no sheet {quoted(name)}. The workbook has {quoted_list(sheets)}.")
            if len(sheets) > 1:
                notes.append(f"Read the sheet {quoted(name)}.")
            yield from _lines(sheets[name])


def _check_size(archive: zipfile.ZipFile) -> None:
    """Count the XML's tags, which is quick. openpyxl makes an object of each, and holds a whole row at once."""
    # Sheets are streamed, but these parts are loaded whole.
    extras = [part for part in archive.infolist() if re.fullmatch(r"(xl/)?[^/]*\.xml", part.filename)]
    size = sum(part.file_size for part in extras)
    limits.check(size, limits.MAX_WORKBOOK_EXTRAS_BYTES, "bytes of text and styles", "Save the sheet as CSV")
    budget = limits.budget()
    tags = 0
    for member in archive.infolist():
        cells_in_row = 0
        with archive.open(member) as part:
            while chunk := part.read(1 << 18):
                tags += chunk.count(b"<") + chunk.count(b"/>")
                limits.check(tags // _TAGS_PER_CELL, budget.workbook_cells, "cells in the workbook", budget.cure)
                if _ROW_START.search(chunk):
                    cells_in_row = 0
                elif "worksheets" in member.filename:
                    cells_in_row += len(_CELL_START.findall(chunk))
                    limits.check(cells_in_row, _MOST_COLUMNS, "cells in one row", "Save it as CSV or .npy")


def _has_table(sheet: Any) -> bool:
    try:
        form = sniff(list(itertools.islice(_lines(sheet), 100)), None)
    except NoNumbers:
        return False
    return sheet.sheet_state == "visible" and form.filled - len(form.words) > 1


def _lines(sheet: Any) -> Iterator[str]:
    width = sheet.max_column or 0
    sheet.reset_dimensions()  # Some programs declare fewer rows than they write.
    count = 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        limits.check(number, _MOST_ROWS, "rows in a sheet")
        count += len(row) or 1
        limits.check_values(count)
        width = max(width, len(row))
        # Empty cells at the end of a row are not stored.
        padding = "\t" * (min(width, limits.MAX_CHANNELS + 2) - len(row))
        yield plain_characters("\t".join(map(_cell_text, row))) + padding + "\n"


def _cell_text(value: object) -> str:
    if isinstance(value, str):
        text = " ".join(value.split())
        return '"' + text.replace('"', '""') + '"' if '"' in text else text
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat()
    return "" if value is None else str(value)
