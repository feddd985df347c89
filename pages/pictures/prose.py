"""A card's words about a run: text with measured placeholders, and the checks that the text rests on."""

import operator
import re
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from jdcore.wording import short
from pages.pictures.quantities import Measured, Quantity, parse_quantity

_COMPARISONS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt, "=": operator.eq}
# Such as 8.4e-7, 1 − 5e-7, 20 000 and 30 dB. The digits of an escaped character, as in &#x27;, are none.
_NUMBER = re.compile(r"(?<![\w#.])(1 − )?\d+(\.\d+)?(e-?\d+|( \d{3})+(?!\d))?( %| dB)?")


class Amount(NamedTuple):
    """A number or a quantity, or one divided by another."""

    terms: tuple[Quantity | float, ...]

    def value(self, before: Measured, now: Measured) -> float:
        values = [term.value(before, now) if isinstance(term, Quantity) else term for term in self.terms]
        with np.errstate(all="ignore"):
            return float(np.divide.reduce(np.array(values, dtype=float)))

    def text(self, before: Measured, now: Measured) -> str:
        match self.terms:
            case [Quantity() as alone]:
                return alone.text(before, now)
        return short(self.value(before, now))


class Check(NamedTuple):
    """A comparison that must hold for a card's words to be true."""

    written: str
    left: Amount
    sign: str
    right: Amount

    def holds(self, before: Measured, now: Measured) -> bool:
        return bool(_COMPARISONS[self.sign](self.left.value(before, now), self.right.value(before, now)))

    def with_values(self, before: Measured, now: Measured) -> str:
        """As written, and what its two sides come to."""
        left, right = (short(side.value(before, now), 3) for side in (self.left, self.right))
        return f"“{self.written}” ({left} against {right})"

    @property
    def about_start(self) -> bool:
        """Whether it can be decided before the slider is moved."""
        return all(term.before for term in self.left.terms + self.right.terms if isinstance(term, Quantity))


Prose = tuple[str | Amount, ...]


def fill(prose: Prose, before: Measured, now: Measured) -> str:
    return "".join(part if isinstance(part, str) else part.text(before, now) for part in prose)


def as_html(text: str) -> str:
    """Escaped text, in which no line breaks inside a number."""
    return _NUMBER.sub(r'<span style="white-space: nowrap">\g<0></span>', escape(text))


def parse_prose(text: str, methods: Sequence[str]) -> Prose:
    """Text with {placeholders}; {{ and }} stand for the braces themselves."""
    parts: list[str | Amount] = []
    for piece in re.split(r"(\{\{|\}\}|\{[^{}]*\}|[{}])", text):
        if piece in ("{", "}"):
            raise ValueError(f"this {piece} has no partner; write {piece * 2} for the brace itself")
        if piece in ("{{", "}}"):
            parts.append(piece[0])
        elif piece.startswith("{"):
            parts.append(_amount(piece[1:-1], methods))
        elif piece:
            parts.append(piece)
    return tuple(parts)


def parse_check(text: str, methods: Sequence[str]) -> Check:
    sides = re.split(f"({'|'.join(_COMPARISONS)})", text.replace("≤", "<=").replace("≥", ">="))
    if len(sides) != 3:
        raise ValueError("a check is one comparison with <, <=, =, >= or >, such as: sweeps cjdi < 10")
    left, sign, right = sides
    return Check(text, _amount(left, methods), sign, _amount(right, methods))


def _amount(text: str, methods: Sequence[str]) -> Amount:
    return Amount(tuple(_term(term, methods) for term in text.split("/", 1)))


def _term(text: str, methods: Sequence[str]) -> Quantity | float:
    if re.fullmatch(r"(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?", text.strip().lower()):
        return float(text)
    return parse_quantity(text, methods)
