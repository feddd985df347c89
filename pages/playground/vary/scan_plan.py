"""The runs behind the chart against a factor, or the maps against two, in an order that fills in coarse to fine."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

from jdcore.evaluation.outcomes import Outcome
from jdcore.evaluation.sensitivity import has_bound, pushes
from jdcore.figures.scans import Axis
from jdcore.problems import Recipe, misses_mou
from pages.common.plan import affordable_runs, median_bound, outcomes
from pages.common.settings import Settings
from pages.pool import Job, JobResult

# All are stops of the sliders. They do not follow the sliders, so a click on one asks for no new run.
VALUES: dict[str, tuple[float, ...]] = {
    "mou": (0.3, 0.55, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99, 0.999, 0.9999, 0.999999),
    "cond_a": (1, 2, 4, 8, 15, 30, 60, 150, 250, 500, 1000),
    "cond_d": (1, 3, 8, 40, 100, 500, 2000, 20_000, 100_000),
    "n": (2, 3, 5, 8, 12, 20, 50),
    "k": (1, 2, 3, 5, 10, 20, 50),
    "pl_db": (80, 70, 60, 50, 40, 30, 20, 10, 0),
    "samples": (1_000_000, 100_000, 10_000, 1000, 100, 10),
}
_MAP_SIDE = 7
_FIRST_RUNS = 3

Found = dict[str, dict[Any, list[Outcome]]]
"""By method, and then by value or by pair of values."""


class Piece(NamedTuple):
    method: str
    point: Any
    recipe: Recipe
    seeds: range
    max_sweeps: int
    start: str

    @property
    def job(self) -> Job[list[Outcome]]:
        return Job(outcomes, (self.recipe, self.method, self.max_sweeps, self.seeds, self.start))


class ScanPlan(NamedTuple):
    settings: Settings
    across: Axis
    up: Axis | None

    @classmethod
    def of(cls, settings: Settings, factor: str, second: str | None = None) -> "ScanPlan":
        def axis(name: str) -> Axis:
            values = VALUES[name]
            if second and len(values) > _MAP_SIDE:
                values = values[::2]
            elif name == "mou" and (hardest := pushes(settings.recipe)[name].hard.mou or 0) > values[-1]:
                values += (hardest,)  # the chart shows the point on which the sensitivity table rates
            return Axis(name, values, getattr(settings.recipe, name))

        return cls(settings, axis(factor), axis(second) if second else None)

    @property
    def axes(self) -> list[Axis]:
        return [self.across, self.up] if self.up else [self.across]

    def recipes(self) -> dict[Any, Recipe]:
        """By point. The seeds count from 0 for every visitor, so a class shares the runs.

        A point with fewer samples than sources has no problem, and is left out.
        """
        base = self.settings.recipe.but(seed=0)
        recipes: dict[Any, Recipe]
        if self.up is None:
            recipes = {value: base.but(**{self.across.factor: value}) for value in self.across.values}
        else:
            recipes = {
                (x, y): base.but(**{self.across.factor: x, self.up.factor: y})
                for x, y in product(self.across.values, self.up.values)
            }
        return {point: each for point, each in recipes.items() if each.samples is None or each.samples >= each.n}

    def runs(self, recipe: Recipe) -> int:
        runs = affordable_runs(recipe.n)
        return runs * 2 // 5 if self.up else runs

    def pieces(self) -> list[Piece]:
        """A few problems at every second point, then at the points between, and then all the other problems."""
        recipes = self.recipes()
        points = list(recipes)
        order = sorted(points[::2] + points[1::2], key=lambda point: recipes[point].n)  # the slow sizes last
        first = {point: range(min(_FIRST_RUNS, self.runs(recipes[point]))) for point in order}
        rest = {point: range(_FIRST_RUNS, self.runs(recipes[point])) for point in order}
        return [*self._pieces(recipes, first), *self._pieces(recipes, rest)]

    def _pieces(self, recipes: dict[Any, Recipe], seeds_at: dict[Any, range]) -> Iterator[Piece]:
        for point, seeds in seeds_at.items():
            if not seeds:
                continue
            for method in self.settings.algorithms:
                yield Piece(method, point, recipes[point], seeds, self.settings.max_sweeps, self.settings.start)

    def bound_jobs(self) -> dict[Any, Job[float]]:
        if self.up:
            return {}
        return {
            value: Job(median_bound, (recipe, self.runs(recipe)))
            for value, recipe in self.recipes().items()
            if has_bound(recipe)
        }

    def collect(self, pieces: Sequence[Piece], results: Sequence[JobResult[list[Outcome]]]) -> Found:
        """The runs so far. On an axis of MOU, a problem that could not be given that MOU is left out."""
        found: Found = {method: {} for method in self.settings.algorithms}
        on_mou_axis = any(axis.factor == "mou" for axis in self.axes)
        for piece, runs in zip(pieces, results, strict=True):
            if not isinstance(runs, list):
                continue
            if on_mou_axis:
                runs = [run for run in runs if not misses_mou(run.note)]
            found[piece.method].setdefault(piece.point, []).extend(runs)
        return found
