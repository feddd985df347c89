"""What a card may say about a run: a few measured quantities, as placeholders in its text and as checks."""

import math
import operator
import re
from collections.abc import Mapping, Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from jdcore.numerics.metrics import matching_order, modulus_of_uniqueness
from jdcore.trials import Trial
from jdcore.wording import format_mou, short
from pages.common.settings import Settings
from pages.playground.finished import FinishedRuns
from pages.playground.runs import Run, problem_for

OF_ALGORITHM = ("pi", "sweeps", "solved", "failed", "leak")
OF_PROBLEM = ("bound", "mou")
_COMPARISONS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt, "=": operator.eq}


class Observed(NamedTuple):
    """The finished runs of one setting of the sliders."""

    settings: Settings
    runs: Mapping[str, Run]
    trials: Mapping[str, Sequence[Trial]]
    bound: float | None


class Quantity(NamedTuple):
    name: str
    method: str
    before: bool

    def value(self, before: Observed, now: Observed) -> float:
        seen = before if self.before else now
        if self.name == "bound":
            return seen.bound or math.nan
        if self.name == "mou":
            return modulus_of_uniqueness(problem_for(seen.settings.recipe).diagonals)
        if self.name == "leak":
            return float(leaks(seen.runs[self.method].sizes[-1]).max())
        trials = seen.trials[self.method]
        if self.name == "pi":
            return float(np.median([trial.pi[-1] for trial in trials]))
        if self.name == "failed":
            return sum(trial.status == "failed" for trial in trials)
        sweeps = [math.inf if trial.sweeps_to_solve is None else trial.sweeps_to_solve for trial in trials]
        return float(np.median(sweeps) if self.name == "sweeps" else np.isfinite(sweeps).sum())

    def text(self, before: Observed, now: Observed) -> str:
        value = self.value(before, now)
        if self.name == "sweeps" and math.isinf(value):
            return f"more than {(before if self.before else now).settings.max_sweeps}"
        if self.name in ("sweeps", "solved", "failed"):
            return f"{value:g}"
        return percent(value) if self.name == "leak" else format_mou(value) if self.name == "mou" else short(value)


class Amount(NamedTuple):
    """A number or a quantity, or one divided by another."""

    terms: tuple[Quantity | float, ...]

    def value(self, before: Observed, now: Observed) -> float:
        values = [term.value(before, now) if isinstance(term, Quantity) else term for term in self.terms]
        with np.errstate(all="ignore"):
            return float(np.divide.reduce(np.array(values, dtype=float)))

    def text(self, before: Observed, now: Observed) -> str:
        if len(self.terms) == 1 and isinstance(self.terms[0], Quantity):
            return self.terms[0].text(before, now)
        return short(self.value(before, now))


class Check(NamedTuple):
    """A comparison that must hold for a card's words to be true."""

    written: str
    left: Amount
    sign: str
    right: Amount

    def holds(self, before: Observed, now: Observed) -> bool:
        return bool(_COMPARISONS[self.sign](self.left.value(before, now), self.right.value(before, now)))

    @property
    def about_start(self) -> bool:
        """Whether it can be decided before the slider is moved."""
        return all(term.before for term in self.left.terms + self.right.terms if isinstance(term, Quantity))


Prose = tuple[str | Amount, ...]


def fill(prose: Prose, before: Observed, now: Observed) -> str:
    return "".join(part if isinstance(part, str) else part.text(before, now) for part in prose)


def leaks(sizes: np.ndarray) -> np.ndarray:
    """The percentage of each output that comes from other sources than its own, given |G|; by source."""
    ordered = sizes[matching_order(sizes)].astype(float)
    return 100 * (1 - ordered.diagonal() / ordered.sum(axis=1))


def percent(value: float) -> str:
    return "under 0.1\u00a0%" if value < 0.1 else f"{short(value)}\u00a0%"


def parse_prose(text: str, methods: Sequence[str]) -> Prose:
    """Text with {placeholders}; {{ and }} stand for the braces themselves."""
    parts: list[str | Amount] = []
    for piece in re.split(r"(\{\{|\}\}|\{[^{}]*\}|[{}])", text):
        if piece in ("{", "}"):
            raise ValueError(f"this {piece} has no partner; write {piece * 2} for the brace itself")
        if piece in ("{{", "}}"):
            parts.append(piece[0])
        else:
            parts.append(_amount(piece[1:-1], methods) if piece.startswith("{") else piece)
    return tuple(part for part in parts if part != "")


def parse_check(text: str, methods: Sequence[str]) -> Check:
    sides = re.split(f"({'|'.join(_COMPARISONS)})", text.replace("≤", "<=").replace("≥", ">="))
    if len(sides) != 3:
        raise ValueError("a check is one comparison with <, <=, =, >= or >, such as: sweeps cjdi < 10")
    return Check(text, _amount(sides[0], methods), sides[1], _amount(sides[2], methods))


def _amount(text: str, methods: Sequence[str]) -> Amount:
    return Amount(tuple(_term(term, methods) for term in text.split("/", 1)))


def _term(text: str, methods: Sequence[str]) -> Quantity | float:
    words = text.lower().split()
    if len(words) == 1 and re.fullmatch(r"(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", words[0]):
        return float(words[0])
    before = words[-1:] == ["before"]
    match words[: len(words) - before]:
        case [name] if name in OF_PROBLEM:
            return Quantity(name, "", before)
        case [name, method] if name in OF_ALGORITHM:
            if method not in methods:
                raise ValueError(f"{method[:40]!r} is not among this card's algorithms ({', '.join(methods)})")
            return Quantity(name, method, before)
    raise ValueError(
        f"{text.strip()[:60]!r} is not something that is measured; use {', '.join(OF_ALGORITHM)} with an "
        f"algorithm (as in: pi cjdi), or {' or '.join(OF_PROBLEM)}"
    )


def as_html(text: str) -> str:
    """Escaped text, in which a number such as 8.4e-7 is not split at its hyphen."""
    return re.sub(r"[\d.]+e-\d+", r'<span style="white-space: nowrap">\g<0></span>', escape(text))


def observe(settings: Settings, results: FinishedRuns) -> Observed | None:
    """The results as a card reads them, or None until every run is in."""
    ready = results.complete and set(settings.algorithms) <= results.runs.keys() & results.trials.keys()
    return Observed(settings, results.runs, results.trials, results.bound) if ready else None
