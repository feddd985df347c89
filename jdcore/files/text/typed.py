"""Matrices that are typed as in a program or a paper, and an account of every line that holds none."""

import bisect
import itertools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from jdcore.files import limits
from jdcore.files.decoding import plain_characters
from jdcore.files.errors import BadFile, Doubt, shape_text
from jdcore.files.text import cells
from jdcore.files.text.brackets import Fault, one_spelling, read_array, read_rows
from jdcore.files.text.table import Line

# A name on a line of its own: A =, M(:,:,2) =, Matrix 2, or what Julia and R print above a matrix.
CAPTION = re.compile(
    r"\s*(?:[^\W\d][\w. ]{0,40}+(?:[({\[][\w:, ]*+[)}\]]\s*+)*+=|(?:matrix|slice|page|m|k)[ _#]*\d+[^\w*/^]*|"
    r"\[:, :, \d+\] =|[\d×]++ (?:Matrix|Array)\{.*:|, , \d+|\[,1\](?:\s++\[,\d+\])*+)\s*$",
    re.I,
)
_NUMBER = re.compile(r"(?<![\w.])\.?\d")
_COMMENT = re.compile(r"[#%].*|//(?!\w++=).*|\(\*.{0,200}?\*\)")
_PROMPT = re.compile(r" *(?:>>|In ?\[)")
_BLOCK_COMMENTS = {"%{": "%}", "(*": "*)"}
_CONTINUED = re.compile(r"(?<=[^. ]) ?\.\.\.(?: [^\W\d][^][]{0,80})?$")
# A bracket opens an array unless it indexes a name, or holds words or a single number, as in a title.
_ARRAY = re.compile(
    r"""(?<![\w^)}])(?:[\[{(]\s*+){0,9}(?:
        ⟦ | \[\[ | \{\{ | [\[{(]\s*+$ | \[[^][;]{1,80};
        | (?:[\[{] | (?<![\w=][ ])(?<!=)\( | \((?=[^();]{1,80};)) \s*+
          [-+]?(?:[\d.]|[ijI]\b)[^][{}()\s,;]*+ (?:[ ]?(?:[,;]|$)|[ ][-+.\dijI])
    )""",
    re.X | re.M,
)
# What may stand before an array: its name and an equals sign, or else punctuation or a linking word.
_NAME = re.compile(r'(?:\\?[^\W\d][\w. ]*+(?:[_^]?[({\[][\w:,() ]*[)}\]])*+|"\w+") ?&? ?(?::?=|:) ?$')
_APART = re.compile(r'(?:^|[,:"&]|\b(?:and|are|is|matrices|matrix(?: \d+)?)) ?$', re.I)
_PUNCTUATION = ' \n,;.&"{}'
_FORMULA = re.compile(
    r"(?=.*(?<![\w.])\.?\d)(?:.*(?:=|<-).*?(?:[*^\[{]|\w\(|[^\W\d] ?[-+/] ?\d|\d ?; ?-?\d)|"  # B = 2*A
    r"\w+[(\[].*[)\]] ?=|.*[-+*/]=|[a-z.]+\([\d, \[\]]+\)$|[*/] ?\d)|"  # A(1,2) = 5, A *= 2, eye(3), / 2
    r".*= ?(?:-|.*[*(])$"  # The next line is part of it.
)
# These give no entry a value: they make room for the set, or gather it.
_HARMLESS_CODE = re.compile(r"= ?(?:\w+\.)?(?:(?:zeros|empty)\(+\w+, ?\w+, ?\w+|cell\()")


class Typed(NamedTuple):
    """A matrix, and the line on which it starts."""

    line: int
    values: np.ndarray


_Found = tuple[Line, np.ndarray]


def typed_matrices(text: str, n: int) -> list[Typed]:
    """Read n×n matrices from a box. One may also be a line of n² entries. Anything else raises a ValueError."""
    found = []
    for line, values in _whole_matrices(_arrays(plain_characters(text).splitlines(), ".", [], None), n):
        if values.shape not in ((n, n), (1, n * n)):
            raise BadFile(f"{line}: this matrix is {shape_text(values.shape)}, not {n}×{n}.")
        found.append(Typed(line.number, values.reshape(n, n)))
    return found


def is_typed(line: str) -> bool:
    """Tell whether a line needs the grammar: it opens an array, or holds fractions or several rows."""
    if not re.search(r"[\[{(/;]", line):  # Most lines of a table end here.
        return False
    code, _ = _code_of(line[:1000])
    rows = [row.strip() for row in code.split(";") if row.strip()]
    has_rows = len(rows) > 1 and all(_is_row(row) and not cells.is_number(row) for row in rows)
    has_fractions = _is_row(code) and bool(re.search(r"(?<![\d/])\d++/\d++(?!/)", code))
    is_title = re.fullmatch(r"[^\W\d][^][=;]*[ :]\[[^][;]*\][^][]*", code)  # Lags [0, 1, 2]
    return bool(_ARRAY.search(code) and not is_title) or has_rows or has_fractions


def read_typed(lines: Iterable[str], decimal: str | None, notes: list[str]) -> np.ndarray:
    """Read a file's matrices as (K, N, N), or as a table if that is all there is."""
    unread: list[Line] = []
    found: list[_Found] = []
    for line, values in _whole_matrices(_arrays(lines, decimal, notes, unread)):
        is_answer = found and _PROMPT.match(found[-1][0].text) and not _PROMPT.match(line.text)
        if is_answer and np.array_equal(values, found[-1][1]):
            notes.append(f"Skipped the program's echo of matrix {len(found)}, on line {line.number}.")
        else:
            found.append((line, values))
            limits.check(len(found), limits.MAX_K, "matrices (K)", "Save fewer of them")
    account_for(unread, notes)
    if not found:
        raise BadFile("no matrices were found. Write each as in A = [2 1; 1 3].")
    line, first = found[0]
    if len(found) == 1 and first.shape[0] != first.shape[1] and is_table_of_squares(*first.shape):
        notes.append(Doubt(f"The {shape_text(first.shape)} array on line {line.number} was cut into squares."))
        return first
    for number, (line, values) in enumerate(found, 1):
        if values.shape != (len(first),) * 2:
            raise BadFile(f"{line}: matrix {number} is {shape_text(values.shape)}. All must be square and of one size.")
    return np.array([values for _, values in found])


def is_table_of_squares(rows: int, columns: int) -> bool:
    """Tell whether a table of this shape divides into square matrices, side by side or one below the other."""
    return min(rows, columns) > 1 and max(rows, columns) % min(rows, columns) == 0


def refuse_formula(line: Line, code: str) -> None:
    """Refuse a line if this part of it would make or change a matrix."""
    if _FORMULA.match(code.strip(" ;\n")[:200]) and not _HARMLESS_CODE.search(code[:200]):
        raise BadFile(f"{line}: formulas are not worked out. Write out the matrix's entries, or remove this.")


def account_for(unread: Iterable[Line], notes: list[str]) -> None:
    """Name what was not read: in a warning if it holds a number or assigns, and else, as for comments, in a note."""
    doubtful: list[Line] = []
    plain: list[Line] = []
    for line in sorted({Line(number, text.strip()) for number, text in unread}):
        if not _COMMENT.match(line.text):
            (doubtful if _NUMBER.search(line.text) or "=" in line.text else plain).append(line)
        elif _NUMBER.search(line.text):
            plain.append(line)
    for kind, what, lines in ((Doubt, "text that is not a matrix", doubtful), (str, "words and comments", plain)):
        if lines:
            more = f"; and {len(lines) - 5:,} more" if len(lines) > 5 else ""
            notes.append(kind(f"Skipped {what}: {'; '.join(map(str, lines[:5]))}{more}."))


def _code_of(line: str) -> tuple[str, int]:
    """The line without its comments, and whether it goes on in the next."""
    return _CONTINUED.subn("", one_spelling(_COMMENT.sub(" ", line)))


def _is_row(code: str) -> bool:
    starts = [bool(re.match(r"[-+]?\.?\d|[-+]$", cell)) for cell in re.split(r"[ ,;]+", code[:1000].strip(",;"))]
    return 2 * sum(starts) > len(starts) and not re.match(r"[^\W\d]{2}|.{0,80}=", code)


def _whole_matrices(arrays: Iterator[_Found], n: int = 0) -> Iterator[_Found]:
    """Take stacks apart, and join single rows until they are square. A row of n² entries stays alone."""
    count = 0
    for (is_row, width), run in itertools.groupby(arrays, lambda a: (a[1].ndim == 1, a[1].shape[-1])):
        while part := list(itertools.islice(run, width if is_row and width != n * n else 1)):
            values = np.array([values for _, values in part])
            limits.check_values(count := count + values.size)
            yield from ((part[0][0], matrix) for matrix in values.reshape(-1, *values.shape[-2:]))


def _arrays(lines: Iterable[str], decimal: str | None, notes: list[str], unread: list[Line] | None) -> Iterator[_Found]:
    """All rows, matrices and stacks. Other text goes to `unread`, or is refused if that is None."""
    for statement in _statements(lines, [] if unread is None else unread):
        text = "".join(code for _, code in statement).rstrip()
        ends = list(itertools.accumulate(len(code) for _, code in statement))[:-1]
        try:
            for position, part in _parts(text, decimal, notes):
                line = statement[bisect.bisect(ends, position)][0]
                if not isinstance(part, str):
                    yield line, part
                elif unread is not None:
                    refuse_formula(line, part)
                    unread.append(Line(line.number, part) if position or len(part) < len(text) - 1 else line)
                else:
                    yield line, read_rows(part, 0, len(part), str)
        except Fault as fault:
            cause, position = fault.args
            raise BadFile(f"{statement[bisect.bisect(ends, position)][0]}: {cause}.") from None


def _statements(lines: Iterable[str], comments: list[Line]) -> Iterator[list[tuple[Line, str]]]:
    """The lines up to where all brackets are closed, each with its code, which ends as the line does."""
    statement: list[tuple[Line, str]] = []
    depth = size = 0
    comment_end = None
    for line in itertools.starmap(Line, enumerate(lines, 1)):
        if comment_end or line.text.strip() in _BLOCK_COMMENTS:
            comment_end = comment_end or _BLOCK_COMMENTS[line.text.strip()]
            comment_end = None if comment_end in line.text else comment_end
            line = Line(line.number, f"% {line.text}")
        comments += [Line(line.number, text) for text in _COMMENT.findall(line.text) if _NUMBER.search(text)][:1]
        code, is_continued = _code_of(line.text)
        if statement or is_continued or _ARRAY.search(code):
            depth += sum(map(code.count, "[{(⟦")) - sum(map(code.count, "]})⟧"))
        statement.append((line, code + (" " if is_continued else "\n")))
        limits.check(size := size + len(code) + 1, limits.budget().line_characters, "characters in one bracket")
        limits.check(len(comments), limits.MAX_UNREAD_LINES, "lines that are no part of a matrix")
        if depth <= 0 and not is_continued:
            yield statement
            statement, depth, size = [], 0, 0
    if statement:
        yield statement


def _parts(text: str, decimal: str | None, notes: list[str]) -> Iterator[tuple[int, np.ndarray | str]]:
    """The arrays of a statement and the words between them, each with its position."""
    if _is_row(text) and not _ARRAY.search(text):
        yield 0, read_array(f"[{text}]", 0, decimal, notes)[0]
        return
    position = 0
    while True:
        start = array.start() if (array := _ARRAY.search(text, position)) else len(text)
        gap = text[position:start].replace("\n", ";")
        if position and not re.match(r' ?(?:[,;&"}]|\.(?: |;|$)|$)| [^\W\d]', gap):
            raise Fault("a matrix is followed by an operation, which is not worked out. Write out the result", position)
        *words, before = gap.split(";")
        if array and (name := _NAME.search(before, max(len(before) - 80, 0))):
            before = before[: name.start()]
        elif array and not _APART.search(before[-20:]):
            raise Fault("a matrix follows a factor or a function, which is not worked out. Write out the result", start)
        for piece in (*words, before):
            if piece.strip(_PUNCTUATION) and not CAPTION.match(piece):
                yield position, piece.strip(" ,")
        if not array:
            return
        values, position = read_array(text, start, decimal, notes)
        if values.ndim > 3:
            raise Fault(f"the brackets hold a {shape_text(values.shape)} array, which is not a set of matrices", start)
        yield start, values
