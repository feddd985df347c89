"""The results of a study in memory: one row a run, ordered by setup, then algorithm, then run."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from jdcore.arrays import Array
from jdcore.evaluation.scores import Scores
from jdcore.study.plan import FORMAT, MAX_SWEEPS, Case, Plan, Setup

STATUSES = ("converged", "max_sweeps", "failed")
CONVERGED = STATUSES.index("converged")
FAILED = STATUSES.index("failed")
UNSOLVED = -1
ROW = np.dtype(
    [
        ("pi", "<f8"),
        ("sweeps", "u1"),
        ("sweeps_to_solve", "i1"),  # UNSOLVED where the run does not end below SOLVED_PI
        ("status", "u1"),  # a place in STATUSES
        ("reason", "<u2"),  # a place in Results.reasons
        ("bound", "<f4"),  # NaN where the problem has none
        ("seconds", "<f4"),
    ]
)
STEPS_A_DECADE = 400
"""Curves are kept as whole steps of log10(PI): within 0.3 %, and small enough to ship."""

Record = dict[str, Any]
"""What was measured on one case, in a form that JSON can hold: see `measure.measure`."""


class Missing(LookupError):
    """The study did not run what was asked of it."""


@dataclass(frozen=True, eq=False)
class Results:
    plan: Plan
    rows: Array
    """Of type ROW."""
    steps: Array | None
    """(exact rows, MAX_SWEEPS + 1): the curves, where a run that has ended keeps its last value."""
    reasons: tuple[str, ...]
    """Why runs failed."""
    made_with: tuple[str, ...]
    """The versions and the machine; several where the work was shared or resumed elsewhere."""
    revisions: Mapping[str, str] = field(default_factory=dict)
    """The version of each algorithm that is not in its first: see `revisions`."""
    format: int = FORMAT
    """That of the file they came from. Their tables are written in the same."""

    def runs(self, setup: Setup, method: str) -> Array:
        """The rows of one algorithm on one kind of problem. Raises Missing if the study left them out."""
        return self.rows[self._place(setup, method).rows]

    def scores(self, setup: Setup, method: str, first: int | None = None) -> Scores:
        """How those runs went, or the first few of them."""
        runs = self.runs(setup, method)[:first]
        needed = np.where(runs["sweeps_to_solve"] == UNSOLVED, np.inf, runs["sweeps_to_solve"])
        return Scores(runs["pi"], needed, runs["status"] == FAILED)

    def curves(self, setup: Setup, method: str) -> Array:
        """PI before the first sweep and after each, shape (runs, MAX_SWEEPS + 1), for exact sets."""
        place = self._place(setup, method)
        if self.steps is None or setup.pl_db is not None:
            raise Missing("curves")
        return 10.0 ** (self.steps[place.curves] / STEPS_A_DECADE)

    def arranged(self, plan: Plan) -> "Results":
        """The same runs in the order of `plan`."""
        moved = [self._place(setup, method) for setup, method in places(plan)]
        rows = np.concatenate([self.rows[place.rows] for place in moved])
        steps = None if self.steps is None else np.concatenate([self.steps[place.curves] for place in moved])
        return replace(self, plan=plan, rows=rows, steps=steps)

    def with_runs_of(self, method: str, in_place_of: str) -> "Results":
        """A copy in which one algorithm stands in for another."""
        rows = self.rows.copy()
        steps = None if self.steps is None else self.steps.copy()
        for setup in self.plan.setups():
            source, target = self._place(setup, method), self._place(setup, in_place_of)
            rows[target.rows] = rows[source.rows]
            if steps is not None:
                steps[target.curves] = steps[source.curves]
        return replace(self, rows=rows, steps=steps)

    def _place(self, setup: Setup, method: str) -> "Place":
        if (setup, method) not in self._places:
            raise Missing(setup, method)
        return self._places[setup, method]

    @cached_property
    def _places(self) -> dict[tuple[Setup, str], "Place"]:
        return places(self.plan)


class Place(NamedTuple):
    rows: slice
    curves: slice


def places(plan: Plan) -> dict[tuple[Setup, str], Place]:
    """Where the runs of each setup and algorithm are stored."""
    found = {}
    row = curve = 0
    for setup, runs in plan.setups().items():
        curves = runs if setup.pl_db is None else 0
        for method in plan.algorithms:
            found[setup, method] = Place(slice(row, row + runs), slice(curve, curve + curves))
            row += runs
            curve += curves
    return found


def assemble(plan: Plan, records: Iterable[tuple[Case, Record]]) -> Results:
    """Results from the record of every case, whatever the order in which they come."""
    where = places(plan)
    rows = np.zeros(plan.rows(), ROW)
    steps = np.zeros((plan.rows(exact_only=True), MAX_SWEEPS + 1), "<i2")
    reasons = np.full(len(rows), "", object)
    made_with = set()
    revisions = {}
    for case, record in records:
        bound = np.nan if record["bound"] is None else record["bound"]
        for method, run in record["runs"].items():
            place = where[case.setup, method]
            row = place.rows.start + case.run
            status = STATUSES.index(run["status"])
            rows[row] = (run["pi"], run["sweeps"], run["sweeps_to_solve"], status, 0, bound, run["seconds"])
            reasons[row] = run["reason"]
            made_with.add(run.get("made_with", record["made_with"]))
            if run.get("revision"):
                revisions[method] = run["revision"]
            if curve := run["steps"]:
                steps[place.curves.start + case.run] = curve + curve[-1:] * (MAX_SWEEPS + 1 - len(curve))
    distinct, rows["reason"] = np.unique(reasons, return_inverse=True)
    return Results(plan, rows, steps, tuple(distinct), tuple(sorted(made_with)), revisions)
