r"""The grammar of numbers in brackets, as MATLAB, NumPy, Mathematica and LaTeX write them. Nothing is evaluated.

array = open (array+ | rows) close      open and close are [ ], { }, ( ), or \begin{pmatrix} \end{pmatrix}
rows  = entries, in rows that end at a semicolon, at \\ or at the end of a line
entry = a real or complex number or a fraction, between commas, spaces or &
"""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from jdcore.files.errors import quoted, shape_text

CLOSERS = {"[": "]", "{": "}", "(": ")", "⟦": "⟧"}
_DEEPEST = 8

_DECIMAL = r"(?:\d++\.?+\d*+|\.\d++)"
_POWER = r"[edED]|\*\^|\*10\^"
_REAL = rf"{_DECIMAL}(?:(?:{_POWER})[-+]?\d++)?+"
_PLAIN = re.compile(rf"[-+]?{_DECIMAL}(?:e[-+]?\d++)?")
_ENTRY = re.compile(
    rf"(?P<real>[-+]?{_REAL}(?:/{_DECIMAL})?+(?=[-+]|$))?"
    rf"(?:(?P<sign>[-+]?)(?P<imaginary>{_REAL}(?:/{_DECIMAL}(?=\*))?+)?+(?:(?<=[\d.])\*)?(?P<unit>im|[ijIJ]))?"
)
_RESPELLINGS: dict[str, str | Callable[[re.Match[str]], str]] = {
    # Prompts, and the calls that only wrap an array.
    r"^(?:>>>?|\.\.\.:? (?=\S)|(?:julia|octave:\d+)>|(?:In|Out) ?\[\d+\](?://\w+)?(?::=|[:=]))": "",
    r"\b(?:\w{1,9}\.)?(?:(?:as)?array|[mM]atrix|mat|tensor|stack|double)\(|\bcat\(3,": "(",
    r"\bMatrixForm(?=\[)|\b(?:np|numpy)\.[a-z]+\d+(?=\()": "",
    r""", ?(?:dtype ?= ?[\w."']+|float|complex|int|axis=0)(?=\)|$)|^dtype=[\w.]+""": "",
    # LaTeX: its matrices get brackets of their own, and whatever only lays them out goes.
    r"\\begin\{(?:[a-zA-Z]*matrix\*?\}(?:\[[lcr]\])?|array\} ?\{[lcr| ]*\})": " ⟦",
    r"\\end\{(?:[a-zA-Z]*matrix\*?|array)\}": "⟧",
    r"\\\\(?:\[[\d.]+[a-z]{2}\])?|\\cr\b": ";",
    r"\\(?:left|right|big+[lr]?) ?\\?[][(){}.]|\\[][(){},;:! ]|\\q?quad|\\hline|\\h?phantom\{[^{}]*\}|[$~]|\\$": " ",
    r"\\(?:begin|end|label)\{[^{}]*\}|\\displaystyle": "",
    r"\\(?:math[a-z]+|text[a-z]*|boldsymbol|bm)\{([^{}]*)\}": r"\1",
    r"(?<=[\d.]) ?(?:\\times|\\cdot|[*×]) ?10\^\{?([-+]?\d+)\}?": r"*10^\1",
    r"(?<![\d.])\\[dt]?frac(?:\{(-?[\d.]+)\}|(\d)) ?(?:\{([\d.]+)\}|(\d))(?![\d.])( ?[ij]\b)?": lambda parts: (
        f"{parts[1] or parts[2]}/{parts[3] or parts[4]}{'*i' if parts[5] else ''}"
    ),
    r"(?<=\d)\{,\}(?=\d)": ".",
    # Python puts a complex number in parentheses.
    rf"(?<![^][{{(,; ])\(([-+]?{_REAL}(?: ?[-+] ?{_REAL}[ij]|[ij])?)\)(?=[]}}),; ]|$)(?<!^\(\d\))": r"\1",
}
_BRACKET = re.compile(r"[][{}()⟦⟧]")
_BETWEEN_ARRAYS = re.compile(r'(?:[\s,;]|"\w+" ?:)*+')
_PADDING = re.compile(rf"(?<=[\d.]) (?=\+{_REAL}[ij]\b|-\d++\.\d*+(?:e[-+]\d++)?j\b)")
_MAYBE_DECIMAL_COMMA = re.compile(r"\d,\d++(?:[eE][-+]?\d++)? [-+]?\d|\d [-+]?\d++,\d|\d,(?!\d{3}\b)\d++ ?&")


class Fault(Exception):
    """What is wrong, and at which character of the text."""


class _Group(NamedTuple):
    opener: str
    start: int
    stop: int
    """The content is `text[start:stop]`."""
    inner: list["_Group"]


def one_spelling(line: str) -> str:
    """A line without its program's prompts, wrappers and typesetting, and with single spaces."""
    line = " ".join(line.split())
    for pattern, replacement in _RESPELLINGS.items():
        line = re.sub(pattern, replacement, line)
    return " ".join(line.split())


def read_array(text: str, start: int, decimal: str | None, notes: list[str]) -> tuple[np.ndarray, int]:
    """The array whose bracket opens at `start` of a text in `one_spelling`, and where the text goes on.

    In 1 +2j and in 1,5 2,5 the marks may or may not separate entries. The reading that gives squares is right.
    """
    group = _group(text, start, 1)
    readings: list[Callable[[str], str]] = [_with_decimal_commas if decimal == "," else str]
    if _PADDING.search(text, start, group.stop):
        readings.append(lambda rows: _PADDING.sub("", rows))
    if decimal is None and _MAYBE_DECIMAL_COMMA.search(text, start, group.stop):
        readings.append(_with_decimal_commas)
    found = []
    for reading in readings:
        try:
            found.append((_values(text, group, "", reading), reading))
        except Fault:
            if reading is readings[-1] and not found:
                raise
    values, reading = next((pair for pair in found if pair[0].shape[-2:-1] == pair[0].shape[-1:]), found[-1])
    if reading is _with_decimal_commas and (note := "Commas were read as decimal marks.") not in notes:
        notes.append(note)
    return values, group.stop + 1


def _with_decimal_commas(rows: str) -> str:
    return re.sub(r"(?<=\d),(?=\d)", ".", rows)


def _group(text: str, start: int, depth: int) -> _Group:
    if depth > _DEEPEST:
        raise Fault(f"brackets are nested more than {_DEEPEST} deep", start)
    inner: list[_Group] = []
    position = start + 1
    while (bracket := _BRACKET.search(text, position)) and bracket[0] in CLOSERS:
        inner.append(_group(text, bracket.start(), depth + 1))
        position = inner[-1].stop + 1
    if not bracket:
        raise Fault("a bracket is opened and never closed", start)
    if bracket[0] != CLOSERS[text[start]]:
        raise Fault("a bracket is closed by one of another kind", bracket.start())
    return _Group(text[start], start + 1, bracket.start(), inner)


def _values(text: str, group: _Group, outer: str, reading: Callable[[str], str]) -> np.ndarray:
    if not group.inner:
        # Only in MATLAB's brackets does a line end a row. Elsewhere a long row is wrapped.
        is_wrapped = group.opener in ("⟦", outer) and (outer != "[" or text.find(";", group.start, group.stop) < 0)
        return read_rows(text, group.start, group.stop, reading, is_wrapped)
    gap_starts = [group.start, *(inner.stop + 1 for inner in group.inner)]
    for start, stop in zip(gap_starts, [*(inner.start - 1 for inner in group.inner), group.stop], strict=True):
        if (gap := _BETWEEN_ARRAYS.match(text, start, stop)) and gap.end() < stop:
            raise Fault("the brackets hold a formula or a name, or one is missing. Write out plain numbers", gap.end())
    only_wraps = group.opener == "(" and len(group.inner) == 1
    parts = [_values(text, inner, outer if only_wraps else group.opener, reading) for inner in group.inner]
    for inner, part in zip(group.inner, parts, strict=True):
        if part.shape != parts[0].shape:
            sizes = f"{shape_text(part.shape)} entries where the first has {shape_text(parts[0].shape)}"
            raise Fault(f"a {'row' if part.ndim == 1 else 'matrix'} has {sizes}", inner.start)
    return parts[0] if len(parts) == 1 else np.array(parts)


def read_rows(text: str, start: int, stop: int, reading: Callable[[str], str], is_wrapped: bool = False) -> np.ndarray:
    """The entries between two positions with no bracket between them. A single row has one axis."""
    rows: list[list[complex]] = []
    is_latex = text[start - 1 : start] == "⟦"
    for row in re.compile(r"[^;\s][^;]*" if is_wrapped else r"[^;\s][^;\n]*").finditer(text, start, stop):
        closed_up = re.sub(r" ?([-+]) | ?([*/,&]) ?", r"\1\2", reading(" ".join(row[0].split())).strip(", "))
        if is_latex or "," in closed_up:  # Spaces separate nothing here, so this is Mathematica's 2 I.
            closed_up = re.sub(r"(?<=[\d.]) I\b", "*I", closed_up)
        if is_latex:
            closed_up = re.sub(r" (?=[-+ij])", "", closed_up)
        if closed_up:
            rows.append([_entry(cell, row.start()) for cell in re.split("&" if is_latex else "[, ]", closed_up)])
            if len(rows[-1]) != len(rows[0]):
                sizes = f"{len(rows[-1])} entries where the first has {len(rows[0])}"
                raise Fault(f"row {len(rows)} has {sizes}", row.start())
    if not rows:
        raise Fault("the brackets are empty", start)
    return np.array(rows[0] if len(rows) == 1 else rows)


def _entry(cell: str, position: int) -> complex:
    if _PLAIN.fullmatch(cell):
        return float(cell)
    if cell and (parts := _ENTRY.fullmatch(cell)):
        with suppress(ZeroDivisionError):
            real = _real(parts["real"] or "0")
            return complex(real, _real(parts["sign"] + (parts["imaginary"] or "1"))) if parts["unit"] else real
    if re.search(r"\.\.\.|…|dots", cell):
        raise Fault("the matrix is shortened by dots. Write out all entries, or save it from your program", position)
    what = f"{quoted(cell)} is not a number" if cell else "an entry is missing"
    raise Fault(f"{what}. Write each entry as in -1.5, 2e-3, 1/3 or 1+2i", position)


def _real(text: str) -> float:
    numerator, _, denominator = re.sub(_POWER, "e", text).partition("/")
    return float(numerator) / float(denominator or 1)
