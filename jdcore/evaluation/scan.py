"""`vary`: several algorithms on many problems, while one thing about the problems changes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from jdcore.algorithms import Method, by_name
from jdcore.arrays import whole_number
from jdcore.evaluation.outcomes import Outcome, run_to_end
from jdcore.figures.scans import Axis, Measure, scan_chart
from jdcore.figures.style import SMALL_BOUND
from jdcore.problems import Recipe, make_problem
from jdcore.problems.bound import median_bound
from jdcore.problems.factors import FACTORS


@dataclass(frozen=True, eq=False, repr=False)
class Scan:
    """What `vary` found."""

    factor: str
    values: tuple[Any, ...]
    outcomes: dict[str, dict[Any, list[Outcome]]]
    """By the name of each method, and then by value."""
    bounds: dict[Any, float]
    """The median Cramér–Rao bound, at the values where there is noise and the bound holds."""

    @property
    def table(self) -> pd.DataFrame:
        """A row a run: the factor, algorithm, run, pi, sweeps, status, sweeps_to_solve, leak, success and more.

        `leak` and `crosstalk` are the worst output's share from other sources, by size and by power. Under noise,
        `success` is a crosstalk below 1 %. What could not start has NaN. `note` says why a problem missed a target.
        """
        return pd.DataFrame(
            {self.factor: value, "algorithm": name, "run": run, **outcome.columns()}
            for value in self.values
            for name, points in self.outcomes.items()
            for run, outcome in enumerate(points[value])
        ).astype({"sweeps_to_solve": "Int64"})

    def figure(self, measure: Measure = "pi") -> go.Figure:
        """The median PI with its middle half, or with "success" the share of the problems solved or separated."""
        if measure not in get_args(Measure):
            raise ValueError(f"measure must be 'pi' or 'success', not {measure!r}")
        return scan_chart(Axis(self.factor, self.values), self.outcomes, measure, self.bounds)

    def __repr__(self) -> str:
        medians = self.table.groupby([self.factor, "algorithm"], sort=False, dropna=False).pi.median()
        return f"Median PI\n{medians.unstack(sort=False).to_string(float_format='{:.1e}'.format)}"


def vary(
    factor: str,
    values: Iterable[Any],
    methods: Sequence[Method] = ("cjdi",),
    runs: int = 20,
    max_sweeps: int = 100,
    seed: int = 0,
    start: str = "own",
    **settings: Any,
) -> Scan:
    """Run each method on the same problems, at each value of one factor.

    Parameters
    ----------
    factor : {"mou", "cond_a", "cond_d", "n", "k", "pl_db", "samples"}
    values : iterable
        What `make_problem` takes for that factor. The figure spaces them evenly, in this order.
    methods : sequence of str or function
        Names in `jdcore.ALGORITHMS`, or your own update rules.
    runs : int
        Problems at each value. Run r uses the seed `seed + r`.
    max_sweeps, seed : int
    start : {"own", "identity", "random", "direct"}
        Where every method begins: at its own start, at I, at a random V for each run, or at the direct solution.
    **settings
        The other arguments of `make_problem`.

    Returns
    -------
    Scan
        With `.table` and `.figure()`.

    Examples
    --------
    >>> import jdcore
    >>> scan = jdcore.vary("samples", [10, 100_000], n=3, runs=5)
    >>> scan.table.groupby("samples").success.sum().tolist()
    [0, 5]
    """
    values = _checked_values(factor, values)
    if factor in settings:
        raise ValueError(f"{factor} is the factor that varies, so it cannot also be fixed; remove {factor}=")
    if unknown := [name for name in settings if name not in Recipe._fields]:
        raise ValueError(f"make_problem has no setting {unknown[0]!r}; its settings are {', '.join(Recipe._fields)}")
    named = by_name(methods)
    runs = whole_number(runs, "runs", 1)
    seed = whole_number(seed, "seed", 0)
    for value in values:  # a bad last value is refused before the long work
        make_problem(**settings, **{factor: value}, seed=seed)

    outcomes: dict[str, dict[Any, list[Outcome]]] = {name: {} for name in named}
    bounds = {}
    for value in values:
        problems = [make_problem(**settings, **{factor: value}, seed=seed + run) for run in range(runs)]
        for name, method in named.items():
            outcomes[name][value] = [
                run_to_end(problem, method, max_sweeps, start=start, seed=seed + run)
                for run, problem in enumerate(problems)
            ]
        if (bound := median_bound(problems)) <= SMALL_BOUND:
            bounds[value] = bound
    return Scan(factor, values, outcomes, bounds)


def _checked_values(factor: str, values: Iterable[Any]) -> tuple[Any, ...]:
    """The distinct values, as Python's own numbers."""
    if not isinstance(factor, str) or factor not in FACTORS:
        raise ValueError(f"unknown factor {factor!r}; choose one of {', '.join(FACTORS)}")
    given = np.array(list(values) if isinstance(values, Iterable) else values, dtype=object)
    if given.ndim != 1 or not given.size:
        raise ValueError(f"values must be a list of one or more values of {factor}, such as [0.5, 0.9] for mou")
    return tuple(dict.fromkeys(value.item() if isinstance(value, np.generic) else value for value in given))
