"""The checks that verdicts are made of. Each raises Missing if the study lacks what it compares."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from jdcore.algorithms import PAPER_NINE, describe
from jdcore.arrays import Array
from jdcore.numerics.metrics import SOLVED_PI
from jdcore.problems.scenarios import SCENARIOS
from jdcore.study.paired import Ratio, height, ratio_of_means
from jdcore.study.plan import NOISE_LEVELS, Setup
from jdcore.study.results import CONVERGED, Missing, Results, places
from jdcore.study.summaries import sweeps_needed
from jdcore.wording import listed, percent, short

WORKS_BELOW = 0.03
"""The mean PI below which a method works: a tenth of what a random V gives at N = 5."""

Outcome = Literal["for", "tie", "against"]


class Finding(NamedTuple):
    outcome: Outcome
    evidence: str
    levels: tuple[tuple[int | None, Outcome], ...] = ()
    """For a comparison over several noise levels, its outcome at each alone."""


Check = Callable[[Results], Finding]


def worst(outcomes: Sequence[Outcome]) -> Outcome:
    if "against" in outcomes:
        return "against"
    return "tie" if "tie" in outcomes else "for"


def place(n: int, scenario: str) -> str:
    return f"N = {n}, {SCENARIOS[scenario].lower()}"


def rotations_a_sweep(method: str, n: int) -> int:
    """Index pairs in one sweep, as the paper counts them."""
    return n * (n - 1) if method == "cjdi" else n * (2 * n - 1)


def rotations_to_solve(results: Results, setup: Setup, method: str) -> Array:
    return _sweeps(results, setup, method) * rotations_a_sweep(method, setup.n)


def misses_some(results: Results, setup: Setup, method: str) -> Finding:
    scores = results.scores(setup, method)
    text = f"{place(setup.n, setup.scenario)}: {_label(method)} solves {scores.solved_count} of {scores.runs} runs."
    return _fact(scores.solved_count < scores.runs, text)


def needs_under(results: Results, setup: Setup, limit: int) -> Finding:
    sweeps = _sweeps(results, setup, "cjdi")
    return _fact(sweeps.mean() < limit, f"Sweeps to solve: {_averages(sweeps)}, and at most {sweeps.max():g}.")


def keeps_pace(results: Results, setup: Setup) -> Finding:
    usual = _sweeps(results, setup._replace(scenario="reference"), "cjdi")
    now = _sweeps(results, setup, "cjdi")
    text = (
        f"{place(setup.n, setup.scenario)}: {_averages(now)} sweeps, against {_averages(usual)} in the reference; "
        f"mean PI {short(results.scores(setup, 'cjdi').mean_pi)}."
    )
    return _fact(_keeps_up(results, setup, "cjdi", usual.mean()), text)


def loses_quality(results: Results, setup: Setup, method: str) -> Finding:
    scores = results.scores(setup, method)
    text = (
        f"{place(setup.n, setup.scenario)}: {_label(method)} solves {scores.solved_count} of {scores.runs} runs, "
        f"with a mean PI of {short(scores.mean_pi)}."
    )
    return _fact(scores.mean_pi >= SOLVED_PI, text)


def stands_alone(results: Results, setup: Setup) -> Finding:
    pace = _sweeps(results, setup, "cjdi").mean()
    good = [name for name in PAPER_NINE if _keeps_up(results, setup, name, pace)]
    described = [
        f"{_label(name)} in {_averages(_sweeps(results, setup, name))} sweeps to a mean PI of "
        f"{short(results.scores(setup, name).mean_pi)}"
        for name in good
    ]
    return _fact(good == ["cjdi"], f"Keeping up: {'; '.join(described) or 'none'}.")


def faster(results: Results, setup: Setup, method: str, others: Sequence[str]) -> Finding:
    sweeps = {_label(name): _sweeps(results, setup, name) for name in (method, *others)}
    return _lowest(sweeps, [_label(method)], "Sweeps to solve")


def slowed(results: Results, setup: Setup, method: str) -> Finding:
    """The two scenarios' runs are pairs too: they share all that the scenario leaves alone."""
    sweeps = {
        "in the reference": _sweeps(results, setup._replace(scenario="reference"), method),
        "here": _sweeps(results, setup, method),
    }
    return _lowest(sweeps, ["in the reference"], f"{_label(method)}'s sweeps to solve")


def fewer_rotations(results: Results, setup: Setup) -> Finding:
    rotations = {_label(name): rotations_to_solve(results, setup, name) for name in ("cjdi", "jdi-basic")}
    return _lowest(rotations, [_label("cjdi")], f"{place(setup.n, setup.scenario)}, rotations to solve")


def most_sensitive(results: Results, n: int, methods: Sequence[str]) -> Finding:
    missed = {
        name: np.mean([~results.scores(Setup(n, scenario), name).solved for scenario in SCENARIOS], axis=0)
        for name in PAPER_NINE
    }
    others = [name for name in PAPER_NINE if name not in methods]
    outcome = worst([_is_below(ratio_of_means(missed[other], missed[name])) for name in methods for other in others])
    shown = [*methods, max(others, key=lambda name: missed[name].mean())]
    *named, next_worst = (f"{_label(name)} {percent(missed[name].mean())}" for name in shown)
    return Finding(outcome, f"N = {n}, runs not solved: {listed(named)}; of the others, at most {next_worst}.")


def more_accurate(results: Results, n: int, scenario: str, leaders: Sequence[str], others: Sequence[str]) -> Finding:
    setups = _working(results, n, scenario)
    pis = {_label(name): _pis(results, setups, name) for name in (*leaders, *others)}
    return _lowest_over_levels(pis, [_label(name) for name in leaders], f"PI at {_levels(setups)}", setups)


def more_accurate_overall(results: Results, n: int, method: str, other: str) -> Finding:
    setups = [setup for scenario in SCENARIOS for setup in _working(results, n, scenario)]
    pis = {_label(name): _pis(results, setups, name) for name in (method, other)}
    return _lowest(pis, [_label(method)], f"N = {n}, PI over all scenarios")


def where_it_converges(results: Results, n: int, scenario: str, method: str) -> Results:
    """The problems that the method solves without noise, and on which it stops moving at each noise level.

    They are picked by how its runs ended, and not by their PI under noise.
    """
    kept = results.scores(Setup(n, scenario), method).solved
    for setup in _working(results, n, scenario):
        kept &= results.runs(setup, method)["status"] == CONVERGED
    if not kept.any():
        raise Missing(method)
    plan = results.plan._replace(sizes=(n,), scenarios=(scenario,), runs=(int(kept.sum()),))
    rows = np.concatenate([results.runs(setup, name)[kept] for setup, name in places(plan)])
    return replace(results, plan=plan, rows=rows, steps=None)


def best_when_it_converges(results: Results, n: int, method: str, others: Sequence[str]) -> Finding:
    setups = _working(results, n, "reference")
    kept = where_it_converges(results, n, "reference", method)
    pis = {_label(name): _pis(kept, setups, name) for name in (method, *others)}
    what = f"PI at {_levels(setups)} on {kept.plan.runs[0]} of {results.plan.setups()[setups[0]]} problems"
    return _lowest_over_levels(pis, [_label(method)], what, setups)


def crosses_over(results: Results, n: int, scenario: str, method: str) -> Finding:
    """The method is below CJDi at one noise level, and above it at a weaker one."""
    ratios = []
    lines = []
    for setup in _working(results, n, scenario):
        theirs, ours = results.runs(setup, method)["pi"], results.runs(setup, "cjdi")["pi"]
        ratios.append(ratio_of_means(theirs, ours))
        numbers = f"{_label(method)} {_averages(theirs)}, CJDi {_averages(ours)}"
        lines.append(f"At {setup.pl_db} dB: {numbers}, {_spelled(ratios[-1])}.")
    pairs = list(combinations(ratios, 2))
    outcome: Outcome = "against"
    if any(strong.clearly_below and weak.clearly_above for strong, weak in pairs):
        outcome = "for"
    elif any(not strong.clearly_above and not weak.clearly_below for strong, weak in pairs):
        outcome = "tie"
    return Finding(outcome, " ".join(lines))


def _keeps_up(results: Results, setup: Setup, method: str, pace: float) -> bool:
    return results.scores(setup, method).mean_pi < SOLVED_PI and _sweeps(results, setup, method).mean() <= 2 * pace


def _working(results: Results, n: int, scenario: str) -> list[Setup]:
    """The noise levels at which one of the paper's algorithms works, strongest noise first."""
    methods = [name for name in PAPER_NINE if name in results.plan.algorithms]
    setups = [Setup(n, scenario, level) for level in NOISE_LEVELS]
    working = [setup for setup in setups if any(results.scores(setup, name).mean_pi < WORKS_BELOW for name in methods)]
    if not working:
        raise Missing(n, scenario)
    return working


def _lowest(values: Mapping[str, Array], leaders: Sequence[str], what: str) -> Finding:
    """Whether each leader's mean is below every other's. The evidence names the other that decides it."""
    others = [label for label in values if label not in leaders]
    ratios = {(one, other): ratio_of_means(values[one], values[other]) for one in leaders for other in others}
    outcome = worst([_is_below(ratio) for ratio in ratios.values()])
    deciding = [pair for pair, ratio in ratios.items() if _is_below(ratio) == outcome]
    leader, rival = max(deciding, key=lambda pair: ratios[pair].value)
    numbers = ", ".join(f"{label} {_averages(values[label])}" for label in (leader, rival))
    text = f"{what}: {numbers}, {_spelled(ratios[leader, rival])}."
    tied = [other for other in others if other != rival and _is_below(ratios[leader, other]) == "tie"]
    if tied:
        text += f" {leader} ties with {listed(tied)}."
    medians = {label: float(height(np.median(_columns(runs), axis=0))) for label, runs in values.items()}
    lowest = min(medians, key=medians.__getitem__)
    if medians[lowest] < 0.9 * min(medians[leader], medians[rival]):
        text += f" The lowest median is another's: {lowest} {_averages(values[lowest])}."
    return Finding(outcome, text)


def _lowest_over_levels(
    pis: Mapping[str, Array], leaders: Sequence[str], what: str, setups: Sequence[Setup]
) -> Finding:
    """`_lowest` over all the noise levels together, and at each alone. A column of `pis` is a level."""
    levels = tuple(
        (setup.pl_db, _lowest({label: runs[:, column] for label, runs in pis.items()}, leaders, what).outcome)
        for column, setup in enumerate(setups)
    )
    return _lowest(pis, leaders, what)._replace(levels=levels)


def _is_below(ratio: Ratio) -> Outcome:
    if ratio.clearly_below:
        return "for"
    return "against" if ratio.clearly_above else "tie"


def _fact(holds: bool, evidence: str) -> Finding:
    return Finding("for" if holds else "against", evidence)


def _sweeps(results: Results, setup: Setup, method: str) -> Array:
    return sweeps_needed(results.scores(setup, method))


def _pis(results: Results, setups: Sequence[Setup], method: str) -> Array:
    return np.column_stack([results.runs(setup, method)["pi"] for setup in setups])


def _columns(values: Array) -> Array:
    """A row a run, and a column a noise level."""
    return values.reshape(len(values), -1)


def _averages(values: Array) -> str:
    """The mean, with the median beside it."""
    columns = _columns(values)
    mean, median = height(np.array([columns.mean(axis=0), np.median(columns, axis=0)]))
    return f"{short(mean)} (median {short(median)})"


def _spelled(ratio: Ratio) -> str:
    if ratio.high == np.inf:
        return "from too few runs to tell apart"
    digits = 3 if 0.5 < ratio.value < 2 else 2
    value, low, high = (short(number, digits) for number in ratio)
    return f"a ratio of {value} ({low} to {high})"


def _levels(setups: Sequence[Setup]) -> str:
    return listed([str(setup.pl_db) for setup in setups]) + " dB"


def _label(method: str) -> str:
    return describe(method).label
