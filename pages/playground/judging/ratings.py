"""The sensitivity cells for the playground's settings: the runs that they need, and what those come to."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from jdcore import sensitivity
from jdcore.outcomes import Outcome, scored, success_share
from jdcore.problems import Recipe
from jdcore.problems.factors import FACTORS
from jdcore.scores import Scores
from jdcore.sensitivity import BASELINE, COLUMNS, Cell
from pages.common.settings import Settings
from pages.pictures.runs import affordable_runs, outcomes
from pages.pool import Failure, Job, JobResult

DOES_NOT_APPLY = Cell("does not apply", "")
AT_ITS_LIMIT = Cell("hard already", "")
ERROR = Cell("error", "")

Key = tuple[str, str]
"""A method, and a factor or BASELINE."""


class Ratings(NamedTuple):
    pushed: dict[str, Recipe]
    jobs: dict[Key, Job[list[Outcome]]]

    @classmethod
    def of(cls, settings: Settings) -> "Ratings":
        """No job depends on the seed, the other algorithms or the pushed factor's slider, so a class shares them."""
        pushed = sensitivity.pushed_recipes(settings.recipe)
        jobs = {}
        for factor in sorted(pushed, key=lambda factor: pushed[factor].n):  # the quick ones first
            seeds = range(affordable_runs(pushed[factor].n))
            for method in settings.algorithms:
                jobs[method, factor] = Job(outcomes, (pushed[factor], method, settings.max_sweeps, seeds))
        return cls(pushed, jobs)

    def hard_value(self, factor: str) -> str:
        if factor not in self.pushed:
            return "not pushed"
        return FACTORS[factor].spell(getattr(self.pushed[factor], factor))

    def cells(self, results: Mapping[Key, JobResult[list[Outcome]]]) -> dict[Key, Cell]:
        """The cells that these results decide."""
        ready = tuple(
            (key, runs if isinstance(runs, Failure) else tuple(runs))
            for key, runs in results.items()
            if runs is not None
        )
        return _cells(ready, unpushed=tuple(factor for factor in COLUMNS if factor not in self.pushed))


@lru_cache(maxsize=64)  # every page run and every poll draws the scoreboard, mostly from the same results
def _cells(ready: tuple[tuple[Key, Failure | tuple[Outcome, ...]], ...], unpushed: tuple[str, ...]) -> dict[Key, Cell]:
    scores = {}
    unseparated = []
    unrated = {}
    for (method, factor), runs in ready:
        if isinstance(runs, Failure):
            unrated[method, factor] = ERROR
            continue
        started = scored(runs)
        if 2 * len(started) < len(runs):
            unrated[method, factor] = DOES_NOT_APPLY
            continue
        scores[method, factor] = Scores.of(started)
        if factor == "pl_db" and success_share(started) < 0.5:
            unseparated.append(method)

    cells = sensitivity.rate(scores, unseparated) | unrated
    for (method, factor), _ in ready:
        if factor != BASELINE:
            continue
        if whole_row := cells.pop((method, BASELINE), None):
            cells |= {(method, column): whole_row for column in COLUMNS}
        else:
            cells |= {(method, column): AT_ITS_LIMIT for column in unpushed}
    return cells
