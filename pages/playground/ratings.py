"""The sensitivity cells for the playground's settings: the runs that they need, and what those come to."""

from collections.abc import Mapping
from typing import NamedTuple

from jdcore import sensitivity
from jdcore.outcomes import Outcome, scored, success_share
from jdcore.problems import Recipe
from jdcore.problems.factors import FACTORS
from jdcore.scores import Scores
from jdcore.sensitivity import BASELINE, COLUMNS, Cell
from pages.common.settings import Settings
from pages.playground.runs import affordable_runs, outcomes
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
        scores = {}
        unseparated = []
        unrated = {}
        for (method, factor), runs in results.items():
            if runs is None:
                continue
            if isinstance(runs, Failure):
                unrated[method, factor] = ERROR
            elif 2 * len(scored(runs)) < len(runs):
                unrated[method, factor] = DOES_NOT_APPLY
            else:
                scores[method, factor] = Scores.of(scored(runs))
                if factor == "pl_db" and success_share(scored(runs)) < 0.5:
                    unseparated.append(method)
        cells = sensitivity.rate(scores, unseparated) | unrated
        for method in {method for method, _ in results}:
            unrated_baseline = cells.pop((method, BASELINE), None)
            cells |= self._before_any_push(method, scores.get((method, BASELINE)), unrated_baseline)
        return cells

    def _before_any_push(self, method: str, baseline: Scores | None, whole_row: Cell | None) -> dict[Key, Cell]:
        if baseline is not None and sensitivity.fails_already(baseline):
            whole_row = sensitivity.failing_cell(baseline)
        if whole_row:
            return {(method, factor): whole_row for factor in COLUMNS}
        return {(method, factor): AT_ITS_LIMIT for factor in COLUMNS if factor not in self.pushed}
