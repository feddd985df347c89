"""What a card can measure of a run, such as `pi cjdi` or `bound before`."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array
from jdcore.evaluation.scores import Scores
from jdcore.numerics.metrics import matching_order, modulus_of_uniqueness, worst_leak
from jdcore.trials import Trial
from jdcore.wording import decibels, format_mou, percent, short
from pages.common.runs import FinishedRuns, Run, problem_for
from pages.common.settings import Settings

OF_ALGORITHM = ("pi", "sweeps", "solved", "failed", "leak", "sir")
OF_PROBLEM = ("bound", "mou")
QUANTITIES = (*OF_ALGORITHM, *OF_PROBLEM)


class Observed(NamedTuple):
    """The finished runs of one setting of the sliders."""

    settings: Settings
    runs: Mapping[str, Run]
    trials: Mapping[str, Sequence[Trial]]
    bound: float | None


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

    def value(self, before: Observed, now: Observed) -> float:
        seen = before if self.before else now
        if self.name == "bound":
            return seen.bound or math.nan
        if self.name == "mou":
            return modulus_of_uniqueness(problem_for(seen.settings.recipe).diagonals)
        if self.name == "leak":
            return 100 * worst_leak(seen.runs[self.method].sizes[-1])
        if self.name == "sir":
            return worst_sir(seen.runs[self.method].sizes[-1], problem_for(seen.settings.recipe).diagonals)
        scores = Scores.of(seen.trials[self.method])
        of_batch = {
            "pi": scores.median_pi,
            "sweeps": scores.median_sweeps,
            "solved": scores.solved_count,
            "failed": scores.failed_count,
        }
        return of_batch[self.name]

    def text(self, before: Observed, now: Observed) -> str:
        seen = before if self.before else now
        value = self.value(before, now)
        match self.name:
            case "sweeps" if math.isinf(value):
                return f"more than {seen.settings.max_sweeps}"
            case "sweeps" | "solved" | "failed":
                return f"{value:g}"
            case "leak":
                return percent(value / 100)
            case "sir" if math.isfinite(value):
                return decibels(value)
            case "mou":
                return format_mou(value)
        return short(value)


def parse_quantity(text: str, methods: Sequence[str]) -> Quantity:
    words = text.lower().split()
    before = words[-1:] == ["before"]
    if before:
        words.pop()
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
