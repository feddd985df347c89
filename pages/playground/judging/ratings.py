"""The sensitivity cells for the playground's settings: the runs that they need, and what those come to."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from jdcore.evaluation import sensitivity
from jdcore.evaluation.outcomes import Outcome, least_crosstalk, scored
from jdcore.evaluation.sensitivity import RULED_OUT, STAND_IN, Batch, Cell, Push, Yardstick, has_bound
from jdcore.problems import Recipe
from jdcore.problems.factors import FACTORS
from pages.common.plan import affordable_runs, median_bound, neighbours, outcomes
from pages.common.runs import problem_for
from pages.common.settings import Settings
from pages.pool import Failure, Job

DOES_NOT_APPLY = Cell("does not apply", "")
AT_ITS_LIMIT = Cell("hard already", "one matrix has MOU 1")
TOO_FEW_SAMPLES = Cell("not rated", "fewer samples than sources")
ERROR = Cell("error", "")

Found = Mapping[Job[Any], Any]
"""Each job's result, a `Failure`, or None while it runs."""


class Row(NamedTuple):
    """One algorithm's part of the table, as far as its runs are in."""

    cells: dict[str, Cell]
    now: Batch | None
    """How it does at the sliders' own values."""


class Ratings(NamedTuple):
    """No job depends on the seed or on the other algorithms, nor a column on its own slider, so a class shares them."""

    settings: Settings
    pushes: dict[str, Push]

    @classmethod
    def of(cls, settings: Settings) -> "Ratings":
        return cls(settings.but(seed=0), sensitivity.pushes(settings.recipe))

    def jobs(self) -> list[Job[Any]]:
        """The quick ones first."""
        rated = [push for push in self.pushes.values() if not _unrated(push)]
        recipes = [self.settings.recipe, *(recipe for push in rated for recipe in (push.easy, push.hard))]
        jobs: list[Job[Any]] = [_ruling_out(push.hard) for push in rated if has_bound(push.hard)]
        jobs.append(self._yardstick())
        for recipe in sorted(recipes, key=lambda recipe: recipe.n):
            jobs += [self._runs(recipe, method) for method in self.settings.algorithms]
        return list(dict.fromkeys(jobs))

    def row(self, method: str, found: Found) -> Row:
        now = _batch(found.get(self._runs(self.settings.recipe, method)))
        cells = {column: self._cell(column, method, found) for column in self.pushes}
        return Row({column: cell for column, cell in cells.items() if cell}, now if isinstance(now, Batch) else None)

    def noise(self) -> str:
        """The noise under which the first four columns are measured."""
        recipe = self.settings.recipe
        kinds = []
        if recipe.samples is not None:
            kinds.append(f"with {FACTORS['samples'].spell(recipe.samples)} samples")
        if recipe.pl_db is not None:
            kinds.append(f"at {FACTORS['pl_db'].spell(recipe.pl_db)}")
        return " ".join(kinds) or "without noise"

    def _cell(self, column: str, method: str, found: Found) -> Cell | None:
        """None until all that it rests on is in."""
        push = self.pushes[column]
        if unrated := _unrated(push):
            return unrated
        easy, hard = (_batch(found.get(self._runs(recipe, method))) for recipe in (push.easy, push.hard))
        if not isinstance(hard, Batch):
            return hard
        if not isinstance(easy, Batch):
            return easy

        ruled_out = has_bound(push.hard) and found.get(_ruling_out(push.hard))
        if ruled_out is None:
            return None
        if column != "pl_db":
            return sensitivity.factor_cell(easy, hard, ruled_out is True)
        reachable = found.get(self._yardstick())
        if reachable is None or isinstance(reachable, Failure):
            return ERROR if reachable else None
        yardstick = Yardstick(reachable) if has_bound(push.hard) else Yardstick.stand_in(Batch.of(reachable).scores)
        return sensitivity.noise_cell(easy, hard, yardstick, ruled_out is True)

    def _runs(self, recipe: Recipe, method: str) -> Job[list[Outcome]]:
        seeds = range(affordable_runs(recipe.n))
        return Job(outcomes, (recipe, method, self.settings.max_sweeps, seeds, self.settings.start))

    def _yardstick(self) -> Job[Any]:
        """The stand-in runs from its own start and with the usual limit, whatever the rows are given."""
        recipe = self.pushes["pl_db"].hard
        if has_bound(recipe):
            return Job(median_bound, (recipe, affordable_runs(recipe.n)))
        return Ratings.of(Settings())._runs(recipe, STAND_IN)


def is_ruled_out(recipe: Recipe, runs: int) -> bool:
    """Whether the bound rules out separation on the middle problem. It is infinite where the answer is not unique."""
    least = [least_crosstalk(problem_for(each)) or math.inf for each in neighbours(recipe, runs)]
    return float(np.median(least)) >= RULED_OUT


def _ruling_out(recipe: Recipe) -> Job[bool]:
    return Job(is_ruled_out, (recipe, affordable_runs(recipe.n)))


def _unrated(push: Push) -> Cell | None:
    if push.factor == "mou" and push.hard.k == 1:
        return AT_ITS_LIMIT
    if push.hard.samples is not None and push.hard.samples < push.hard.n:
        return TOO_FEW_SAMPLES
    return None


def _batch(runs: Sequence[Outcome] | Failure | None) -> Batch | Cell | None:
    """The runs' scores, or the cell that says why there are none."""
    if runs is None:
        return None
    return ERROR if isinstance(runs, Failure) else _scored_batch(tuple(runs))


@lru_cache(maxsize=512)  # every page run and every poll draws the scoreboard, mostly from the same results
def _scored_batch(runs: tuple[Outcome, ...]) -> Batch | Cell:
    started = scored(runs)
    return Batch.of(started) if 2 * len(started) >= len(runs) else DOES_NOT_APPLY
