"""Bytes to lines of text, whatever the encoding and the line ends."""

import codecs
import io
from collections.abc import Iterator
from typing import BinaryIO

from jdcore.files import limits
from jdcore.files.errors import BadFile

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\u00a0\u202f\u2009\u3000", " ") | dict.fromkeys("−–", "-") | dict.fromkeys("\ufeff\u200b\x1a")
)


def plain_characters(text: str) -> str:
    """Replace typographic spaces and minus signs, and drop invisible marks."""
    return text if text.isascii() and "\x1a" not in text else text.translate(_TYPOGRAPHY)


def read_lines(stream: BinaryIO, encoding: str | None, notes: list[str]) -> Iterator[str]:
    """Yield the lines one by one, so that a large file is never in memory as text."""
    budget = limits.budget()
    head = stream.read(1 << 20)
    stream.seek(0)
    try:
        text = io.TextIOWrapper(stream, encoding or _detect(head, notes), errors="replace")
    except LookupError:
        raise BadFile(f"{encoding!r} is not an encoding. Use a name such as utf-8 or cp1251.") from None
    try:
        while line := text.readline(budget.line_characters + 1):
            limits.check(len(line), budget.line_characters, "characters in a line", budget.cure)
            if "\0" in line:
                line = line.rstrip("\0")  # A recorder may fill the rest of its file with zeros.
                if "\0" in line or text.read(1 << 16).strip("\0"):
                    raise BadFile("the file is not plain text throughout. Export it as text, or copy it again.")
            yield plain_characters(line)
    finally:
        if not stream.closed:
            text.detach()


def _detect(head: bytes, notes: list[str]) -> str:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    # Digits in UTF-16 have a zero in every other byte.
    head = head.rstrip(b"\0")
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        notes.append("Not UTF-8, so read as Windows-1252. If names look wrong, set the encoding option.")
        return "cp1252"
    return "utf-8"
