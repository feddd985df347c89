"""Reads a lesson from plain text. docs/writing-lessons.md describes the format."""

import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from textwrap import shorten
from typing import Any
from urllib.parse import parse_qsl

from jdcore.files.decoding import read_lines
from jdcore.files.errors import BadFile, quoted
from jdcore.wording import listed
from pages.common.glossary import GLOSSARY
from pages.common.settings import Settings
from pages.common.settings_text import assignments, parse_settings
from pages.lessons.lesson import MOVABLE, PICTURES, SIGNAL_PICTURES, Card, CardSettings, Lesson, can_run, table_of
from pages.pictures.prose import Prose, parse_check, parse_prose
from pages.pictures.quantities import QUANTITIES, SIGNAL_METHODS
from pages.pictures.signals.settings import CONTROLS, SignalSettings

FORMAT = 1
MOST_BYTES = 200_000
_HEAD_KEYS = ("format", "title", "settings", "show")
_CARD_KEYS = (
    "settings",
    "show",
    "text",
    "terms",
    "question",
    "right",
    "wrong",
    "move",
    "label",
    "see",
    "reason",
    "check",
)
_TOO_FEW_SAMPLES = "this card has fewer samples than sources; raise samples, or lower n"
_REPEATABLE = ("wrong", "check")
_AS_WRITTEN = ("question", "right", "wrong", "label")
_MOST_NOTES = 5
_LONGEST_MESSAGE = 500
_NEEDS = {"question": ("move", "right", "wrong"), "right": ("question",), "wrong": ("question",), "label": ("move",)}


class _Mistake(Exception):
    def __init__(self, line: int, what: str) -> None:
        super().__init__(f"line {line}: {what}")


@dataclass
class _Field:
    key: str
    line: int
    lines: list[str]

    @property
    def text(self) -> str:
        """The lines joined; an empty one starts a new paragraph."""
        paragraphs = re.split(r"\n{2,}", "\n".join(self.lines).strip())
        return "\n".join(paragraph.replace("\n", " ") for paragraph in paragraphs)

    def read(self, parse: Callable[[str], Any]) -> Any:
        try:
            return parse(self.text)
        except ValueError as error:
            raise _Mistake(self._line_of(str(error)), shorten(str(error), _LONGEST_MESSAGE)) from None

    def _line_of(self, message: str) -> int:
        """The line that holds what the message quotes, in a field of several lines."""
        culprits = re.findall(r"'([^']+)'", message.lower())[:2] or re.findall(r"^this ([{}])", message)
        found = (i for culprit in culprits for i, line in enumerate(self.lines) if culprit in line.lower())
        return self.line + next(found, 0)


@dataclass
class _Section:
    title: str
    line: int
    fields: list[_Field] = field(default_factory=list)

    def all(self, *keys: str) -> list[_Field]:
        return [each for each in self.fields if each.key in keys]

    def read(self, key: str, parse: Callable[[str], Any] = str, default: Any = "") -> Any:
        return next((each.read(parse) for each in self.all(key)), default)


def read_lesson(content: bytes, file_name: str) -> Lesson:
    """Parse a lesson file. Nothing in it is ever evaluated.

    Raises
    ------
    ValueError
        For the first mistake, naming the file and the line.
    """
    if len(content) > MOST_BYTES:
        raise ValueError(f"{file_name}: a lesson may hold {MOST_BYTES // 1000} kB; split it into several.")
    notes: list[str] = []
    try:
        head, *sections = _sections(list(read_lines(io.BytesIO(content), None, notes)))
        if not head.all("title"):
            raise _Mistake(head.line, "the lesson has no title; add a line such as: title: My lesson")
        if not sections:
            raise _Mistake(head.fields[-1].line, "no card follows; start one with a line such as: == My card")
        show = head.read("show", _pictures, ("playground",))
        settings = _settings(head, show, Settings())
        cards = tuple(_card(section, settings, show) for section in sections)
    except BadFile:
        raise ValueError(f"{file_name}: this is not plain text. Save it as a .txt file.") from None
    except _Mistake as mistake:
        raise ValueError(f"{file_name}, {mistake}.") from None
    if notes:
        notes = [f"{file_name} is not UTF-8, so it was read as Windows-1252. If letters look wrong, save it as UTF-8."]
    unfilled = [each for part in sections for each in part.all(*_AS_WRITTEN) if _has_quantity(each.text)]
    notes += [
        f"{file_name}, line {each.line}: braces in {each.key}: are shown as written. A quantity is filled in only in "
        "text:, see: and reason:."
        for each in unfilled[:_MOST_NOTES]
    ]
    return Lesson(head.read("title"), cards, file_name, content, tuple(notes))


def _has_quantity(text: str) -> bool:
    return any(word.lower() in QUANTITIES for word in re.findall(r"\{\s*(\w+)", text))


def _sections(lines: Sequence[str]) -> list[_Section]:
    sections: list[_Section] = []
    for number, raw in enumerate(lines, 1):
        line = raw.strip()
        if line.startswith("#") or not (line or sections):
            continue
        indented = raw[:1].isspace()
        key, value = _key_and_value(line)
        if not sections:
            _check_format(value if key == "format" else None, number)
            sections.append(_Section("", number))
        section = sections[-1]
        keys = _CARD_KEYS if len(sections) > 1 else _HEAD_KEYS
        if line.startswith("=="):
            sections.append(_Section(line.strip("= \t"), number))
        elif key in keys or (key and not indented):
            if key not in keys:
                raise _Mistake(number, _unknown(key, keys))
            if key not in _REPEATABLE and section.all(key):
                raise _Mistake(number, f"{key} is given twice; keep one, or start a new card with ==")
            section.fields.append(_Field(key, number, [value]))
        elif section.fields and (indented or not line):
            section.fields[-1].lines.append(line)
        elif line:
            raise _Mistake(number, "start a line with a key such as text:, or indent it to continue the one above")
    if not sections:
        _check_format(None, 1)
    for section in sections:
        for each in section.fields:
            if not each.text:
                raise _Mistake(each.line, f"{each.key} is empty; fill it in or remove the line")
    return sections


def _key_and_value(line: str) -> tuple[str, str]:
    """Both are empty unless the line reads `key: value`."""
    named = re.match(r"(?P<key>\w+)\s*:(?!//)\s*(?P<value>.*)", line)
    return (named["key"].lower(), named["value"]) if named else ("", "")


def _check_format(version: str | None, line: int) -> None:
    if version is None:
        raise _Mistake(line, f"a lesson must begin with the line: format: {FORMAT}")
    if version != str(FORMAT):
        raise _Mistake(line, f"this jdcore reads format {FORMAT}, not {quoted(version)}; correct it, or upgrade")


def _unknown(word: str, known: Sequence[str]) -> str:
    close = get_close_matches(word, known, 1)
    return f"{quoted(word)} is not known here; use {close[0] if close else 'one of ' + ', '.join(known)}"


def _one_of(text: str, known: Sequence[str]) -> str:
    if text.lower() not in known:
        raise ValueError(_unknown(text.lower(), known))
    return text.lower()


def _several_of(text: str, known: Sequence[str]) -> tuple[str, ...]:
    return tuple(_one_of(word, known) for word in text.replace(",", " ").split())


def _pictures(text: str) -> tuple[str, ...]:
    names = _several_of(text, [*PICTURES, *SIGNAL_PICTURES])
    if not 1 <= len(set(names)) == len(names) <= 2:
        raise ValueError("show takes one picture, or two different ones")
    if "playground" in names and len(names) > 1:
        raise ValueError("playground is two pictures already; use curves with another")
    if len({name in SIGNAL_PICTURES for name in names}) > 1:
        raise ValueError(f"{listed(list(SIGNAL_PICTURES))} show a recording, so they go only with each other")
    return names


def _settings(section: _Section, show: tuple[str, ...], above: CardSettings) -> CardSettings:
    """The pictures decide whose settings these are. Those from above the first card apply if they are of that kind."""
    if show[0] in SIGNAL_PICTURES:
        recording = above if isinstance(above, SignalSettings) else SignalSettings()
        return section.read("settings", lambda text: _signal_settings(text, recording), recording)
    problem = above if isinstance(above, Settings) else Settings()
    return section.read("settings", lambda text: parse_settings(text, problem), problem)


def _signal_settings(text: str, base: SignalSettings) -> SignalSettings:
    if "?" in text:
        return SignalSettings.parse(dict(parse_qsl(text.partition("?")[2].partition("#")[0])))
    return base.but(**assignments(text, CONTROLS))


def _card(section: _Section, settings: CardSettings, show: tuple[str, ...]) -> Card:
    if not section.title:
        raise _Mistake(section.line, "the card has no title; write it after ==")
    if not section.all("text"):
        raise _Mistake(section.line, "the card has no text; add a line that starts with text:")
    for key, needs in _NEEDS.items():
        given = section.all(key)
        lacking = [need for need in needs if not section.all(need)]
        if given and lacking:
            raise _Mistake(given[0].line, f"a card with {key}: also needs {lacking[0]}:")
    show = section.read("show", _pictures, show)
    start = _settings(section, show, settings)
    methods = start.algorithms if isinstance(start, Settings) else SIGNAL_METHODS
    movable = MOVABLE[type(start)]
    if not can_run(start):
        raise _Mistake(section.line, _TOO_FEW_SAMPLES)
    answers: dict[str, None] = {}
    for answer in section.all("right", "wrong"):
        if answer.text in answers:
            raise _Mistake(answer.line, "this answer is given twice; keep one")
        answers[answer.text] = None

    def move(text: str) -> tuple[str, Any]:
        changes = assignments(text, table_of(start))
        if len(changes) != 1 or not changes.keys() <= set(movable):
            raise ValueError(f"move takes exactly one slider, out of {', '.join(movable)}")
        if start.but(**changes) == start:
            raise ValueError("the slider starts at this value already; move it to another")
        if not can_run(start.but(**changes)):
            raise ValueError(_TOO_FEW_SAMPLES)
        return changes.popitem()

    def prose(key: str) -> Prose:
        return section.read(key, lambda text: parse_prose(text, methods), ())

    slider, target = section.read("move", move, ("", None))
    return Card(
        title=section.title,
        start=start,
        show=show,
        text=prose("text"),
        question=section.read("question"),
        answers=tuple(answers),
        right=section.read("right"),
        slider=slider,
        target=target,
        label=section.read("label"),
        see=prose("see"),
        reason=prose("reason"),
        checks=tuple(each.read(lambda text: parse_check(text, methods)) for each in section.all("check")),
        terms=section.read("terms", lambda text: tuple(dict.fromkeys(_several_of(text, list(GLOSSARY)))), ()),
    )
