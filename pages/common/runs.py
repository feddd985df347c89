"""What the algorithms' runs leave behind. This is all that a drawing is given, beside its settings."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from jdcore.arrays import Array
from jdcore.evaluation.outcomes import Outcome
from jdcore.figures.style import SMALL_BOUND
from jdcore.problems import Problem, Recipe, make_problem
from jdcore.trials import Trial
from pages.common.settings import Settings


class Run(NamedTuple):
    """One algorithm on one problem."""

    trial: Trial
    outcome: Outcome
    curve: Trial
    """The trial, with the measure that the setting `y` asks for in place of its PI."""
    V: Array
    sizes: Array
    """|G| = |V A| before the first sweep and after each, (sweeps + 1, N, N). Empty for one of several problems."""


class FinishedRuns(NamedTuple):
    """The runs of one choice of settings. Only a page, while it shows progress, has some that are not `complete`."""

    runs: dict[str, Run]
    """The problem on screen, by method."""
    endings: dict[str, list[Run]]
    """That run, or all the runs when several problems were asked for."""
    bound: float | None
    complete: bool
    failures: list[str]
    """Why jobs could not be done."""

    @property
    def trials(self) -> dict[str, list[Trial]]:
        return {method: [ending.trial for ending in many] for method, many in self.endings.items()}

    @property
    def curves(self) -> dict[str, list[Trial]]:
        return {method: [ending.curve for ending in many] for method, many in self.endings.items()}

    @property
    def outcomes(self) -> dict[str, list[Outcome]]:
        return {method: [ending.outcome for ending in many] for method, many in self.endings.items()}

    @property
    def drawn_bound(self) -> float | None:
        return self.bound if self.bound and self.bound <= SMALL_BOUND else None


Runs = Mapping[Settings, FinishedRuns]
"""The runs of the settings that are drawn, and of any others that the drawing shows, such as a pinned run."""


@lru_cache(maxsize=24)  # at most 2 MB each
def problem_for(recipe: Recipe) -> Problem:
    return make_problem(*recipe)
