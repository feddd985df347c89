"""What a card can measure of a run, such as `pi cjdi` or `bound before`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from jdcore.arrays import Array
from jdcore.evaluation.outcomes import crosstalk
from jdcore.evaluation.scores import Scores
from jdcore.numerics.estimate import estimate_error
from jdcore.numerics.metrics import matching_order, modulus_of_uniqueness, worst_leak
from jdcore.trials import Trial
from jdcore.wording import decibels, format_mou, percent, short
from pages.common.runs import FinishedRuns, Run, problem_for
from pages.common.settings import Settings

OF_ALGORITHM = ("pi", "estimate", "sweeps", "solved", "failed", "crosstalk", "leak", "sir")
OF_PROBLEM = ("bound", "mou")
QUANTITIES = (*OF_ALGORITHM, *OF_PROBLEM)
SIGNAL_METHODS = ("whitened", "cjdi", "repaired")
"""What a card on signals has for algorithms. Only their crosstalk is measured."""


class Measured(Protocol):
    """What a card's numbers are read from, at one setting of the sliders."""

    def value(self, name: str, method: str) -> float: ...
    def text(self, name: str, method: str) -> str: ...


@dataclass(frozen=True)
class Observed:
    """The finished runs of one setting of the sliders."""

    settings: Settings
    runs: Mapping[str, Run]
    trials: Mapping[str, Sequence[Trial]]
    bound: float | None
    _known: dict[tuple[str, str], float] = field(default_factory=dict, init=False)
    """A card may ask for the same number thousands of times."""

    def value(self, name: str, method: str) -> float:
        if (name, method) not in self._known:
            self._known[name, method] = self._measure(name, method)
        return self._known[name, method]

    def text(self, name: str, method: str) -> str:
        value = self.value(name, method)
        match name:
            case "sweeps" if math.isinf(value):
                return f"more than {self.settings.max_sweeps}"
            case "sweeps" | "solved" | "failed":
                return f"{value:g}"
            case "crosstalk" | "leak":
                return percent(value / 100)
            case "sir" if math.isfinite(value):
                return decibels(value)
            case "mou":
                return format_mou(value)
        return short(value)

    def _measure(self, name: str, method: str) -> float:
        match name:
            case "bound":
                return self.bound or math.nan
            case "mou":
                return modulus_of_uniqueness(problem_for(self.settings.recipe).diagonals)
            case "estimate":
                return float(estimate_error(self.runs[method].V, problem_for(self.settings.recipe).matrices).pi)
            case "crosstalk":
                return 100 * crosstalk(self.runs[method].sizes[-1])
            case "leak":
                return 100 * worst_leak(self.runs[method].sizes[-1])
            case "sir":
                return worst_sir(self.runs[method].sizes[-1], problem_for(self.settings.recipe).diagonals)
        scores = Scores.of(self.trials[method])
        of_batch = {
            "pi": scores.median_pi,
            "sweeps": scores.median_sweeps,
            "solved": scores.solved_count,
            "failed": scores.failed_count,
        }
        return of_batch[name]


def observe(settings: Settings, results: FinishedRuns) -> Observed | None:
    """The results as a card reads them, or None until every run is in."""
    ready = all(method in results.runs and method in results.trials for method in settings.algorithms)
    if not (results.complete and ready):
        return None
    return Observed(settings, results.runs, results.trials, results.bound)


class Quantity(NamedTuple):
    name: str
    method: str
    """Empty for a quantity of the problem."""
    before: bool
    """Whether it is measured at the card's start, and not on the run on screen."""

    def value(self, before: Measured, now: Measured) -> float:
        return (before if self.before else now).value(self.name, self.method)

    def text(self, before: Measured, now: Measured) -> str:
        return (before if self.before else now).text(self.name, self.method)


def parse_quantity(text: str, methods: Sequence[str]) -> Quantity:
    words = text.lower().split()
    before = words[-1:] == ["before"]
    if before:
        words.pop()
    if methods == SIGNAL_METHODS and (len(words) != 2 or words[0] != "crosstalk"):
        raise ValueError(f"{text.strip()[:60]!r} is not measured on signals; use crosstalk with {', '.join(methods)}")
    match words:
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


def worst_sir(sizes: Array, diagonals: Array) -> float:
    """Of the outputs, in dB, given |G|. A source's power is its mean strength over the matrices."""
    heights = sizes * np.sqrt(np.abs(diagonals).mean(axis=0))
    powers = heights[matching_order(heights)] ** 2
    others = powers.sum(axis=1, where=~np.eye(len(powers), dtype=bool))
    with np.errstate(divide="ignore"):
        return float(10 * np.log10(powers.diagonal() / others).min())
