"""The paper's figures: which there are, how to read each, and what happened in it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from jdcore.algorithms import describe
from jdcore.figures.style import SMALL_BOUND
from jdcore.problems.bound import LARGEST_N
from jdcore.problems.scenarios import SCENARIOS
from jdcore.study.comparisons import where_it_converges
from jdcore.study.paper_problems import conditions
from jdcore.study.plan import MAX_SWEEPS, NOISE_LEVELS, Plan, Setup, make_plan
from jdcore.study.results import Results
from jdcore.study.summaries import Average, average, mean_bound, sweep_seconds, sweeps_needed
from jdcore.wording import counted, duration, listed, percent, short

Kind = Literal["exact", "single", "noisy", "sweeps"]
"""The last is ours: the sweeps to solve in every scenario, on which the verdicts about speed rest."""
SINGLE_RUNS = 20
_KINDS = {"exact": "exact", "single": "single runs", "noisy": "with noise"}


class Exhibit(NamedTuple):
    kind: Kind
    n: int
    scenario: str = "reference"
    only: str = ""
    """Under noise, an algorithm: only the problems on which it converges are shown."""

    @property
    def key(self) -> str:
        return f"{self.kind}-{self.n}-{self.scenario}-{self.only}".rstrip("-")

    @property
    def title(self) -> str:
        if self.kind == "sweeps":
            return f"N = {self.n}, sweeps to solve in each scenario"
        # The paper's first figure is a diagram of the scenarios.
        number = f"Fig. {IN_THE_PAPER.index(self) + 2}: " if self in IN_THE_PAPER else ""
        where = f", where {describe(self.only).label} converges" if self.only else ""
        return f"{number}N = {self.n}, {SCENARIOS[self.scenario].lower()}, {_KINDS[self.kind]}{where}"

    def setups(self, plan: Plan) -> list[Setup]:
        levels = [level for level in plan.levels if (level is not None) == (self.kind == "noisy")]
        scenarios = plan.scenarios if self.kind == "sweeps" else [self.scenario]
        return [Setup(self.n, scenario, level) for scenario in scenarios for level in levels]

    def alone(self, methods: Sequence[str], runs: int, seed: int) -> Plan:
        """The plan of a study of just this figure."""
        levels = NOISE_LEVELS if self.kind == "noisy" else (None,)
        scenarios = list(SCENARIOS) if self.kind == "sweeps" else [self.scenario]
        return make_plan(methods, scenarios, [self.n], [runs], levels, seed)

    def problems(self, results: Results) -> Results:
        """The results that it shows. Raises Missing if `only` leaves none."""
        return where_it_converges(results, self.n, self.scenario, self.only) if self.only else results


def exhibits(plan: Plan) -> list[Exhibit]:
    """The figures that this plan gives, in the paper's order."""
    kinds: tuple[Kind, ...] = ("exact", "noisy")
    found = []
    for kind in kinds:
        for n in plan.sizes:
            for scenario in ("reference", "cond_a", "cond_d", "mou"):
                if scenario in plan.scenarios and Exhibit(kind, n, scenario).setups(plan):
                    found.append(Exhibit(kind, n, scenario))
                    if (kind, n, scenario) == ("exact", plan.sizes[0], "reference"):
                        found.append(Exhibit("single", n, scenario))
    return found


IN_THE_PAPER = exhibits(make_plan())


def run_count(results: Results, exhibit: Exhibit) -> int:
    runs = results.plan.runs[results.plan.sizes.index(exhibit.n)]
    return min(runs, SINGLE_RUNS) if exhibit.kind == "single" else runs


def how_to_read(results: Results, exhibit: Exhibit, kind: Average, against_time: bool = False) -> str:
    count = counted(run_count(results, exhibit), "problem")
    if exhibit.kind == "sweeps":
        return f"The {kind} over {count}; lower is faster. A run that is never solved counts as {MAX_SWEEPS + 1}."
    problems = f"{count} ({conditions(exhibit.n, exhibit.scenario)})"
    if exhibit.kind == "single":
        text = f"Each line is the error PI on one of the same {problems}; × marks a run that failed."
    elif kind == "mean":
        text = f"The mean error PI over {problems}, as in the paper: one stuck run can hold a curve up."
    else:
        text = f"The median error PI over {problems}; a band holds the middle half of the runs."
    if exhibit.kind == "noisy":
        return f"{text} Lower is better, and noise gets weaker to the right."
    text += " Below the dotted line a problem is solved; how far below depends on where a run stops."
    if against_time and exhibit.kind == "exact":
        text += " Time is sweeps × the median time a sweep of our implementations."
    return text


def what_happened(
    results: Results, exhibit: Exhibit, methods: Sequence[str], kind: Average, against_time: bool = False
) -> str:
    setup = exhibit.setups(results.plan)[-1]
    if exhibit.kind == "noisy":
        return _under_noise(results, setup, methods, kind)
    if exhibit.kind == "sweeps":
        return _across_scenarios(results, exhibit, methods, kind)
    against_time = against_time and exhibit.kind == "exact" and results.steps is not None
    costs = {}
    shares = []
    for method in methods:
        label = describe(method).label
        scores = results.scores(setup, method, run_count(results, exhibit))
        if not scores.solved.all():
            shares.append(f"{label} {percent(scores.solved_share)}")
        elif against_time:
            costs[label] = scores.median_sweeps * sweep_seconds(results.runs(setup, method))
        else:
            costs[label] = scores.median_sweeps
    sentences = []
    if costs:
        unit, spell = ("time", duration) if against_time else ("sweeps", "{:g}".format)
        always = [f"{label} ({spell(costs[label])})" for label in sorted(costs, key=costs.__getitem__)]
        sentences.append(f"Always solved, with the median {unit}: {listed(always)}.")
    elif against_time:
        sentences.append("None solves every problem in the time that its 100 sweeps take.")
    if shares:
        sentences.append(f"Solved less often: {listed(shares)}.")
    return " ".join(sentences)


def sweeps_to_solve(results: Results, exhibit: Exhibit, method: str, kind: Average) -> list[float]:
    setups = exhibit.setups(results.plan)
    return [float(average(sweeps_needed(results.scores(setup, method)), kind)) for setup in setups]


def as_sweeps(count: float) -> str:
    return short(count) if count < 10 else f"{count:.0f}"


def _across_scenarios(results: Results, exhibit: Exhibit, methods: Sequence[str], kind: Average) -> str:
    sweeps = {describe(name).label: sweeps_to_solve(results, exhibit, name, kind) for name in methods}
    ranked = sorted(sweeps.items(), key=lambda item: max(item[1]))
    spans = [f"{label} {as_sweeps(min(each))} to {as_sweeps(max(each))}" for label, each in ranked]
    return f"From its easiest scenario to its hardest, each needs this many sweeps: {listed(spans)}."


def _under_noise(results: Results, setup: Setup, methods: Sequence[str], kind: Average) -> str:
    pis = {describe(name).label: float(average(results.scores(setup, name).pi, kind)) for name in methods}
    lowest = min(pis.values())
    level = [label for label in sorted(pis, key=pis.__getitem__) if pis[label] <= 1.1 * lowest]
    who = f"{listed(level)} are within 10 % of" if len(level) > 1 else f"{level[0]} has"
    text = f"At {setup.pl_db} dB, {who} the lowest {kind} PI, {short(lowest)}."
    cjdi = pis.pop(describe("cjdi").label, 0)
    if hidden := [label for label, pi in pis.items() if abs(pi - cjdi) < 0.05 * cjdi]:
        text += f" At that level CJDi's line coincides with {listed(hidden)}."
    return text


def about_bound(results: Results, exhibit: Exhibit) -> str:
    """What the bound's line means, and where it is left out, if the sets are noisy."""
    bounds = {setup.pl_db: mean_bound(results, setup) for setup in exhibit.setups(results.plan)}
    large = [str(level) for level, bound in bounds.items() if bound > SMALL_BOUND]
    if exhibit.kind == "noisy" and exhibit.n > LARGEST_N:
        return f"The Cramér–Rao bound is drawn up to N = {LARGEST_N}."
    sentences = []
    if any(bound <= SMALL_BOUND for bound in bounds.values()):
        sentences.append(
            "The broad grey line is the Cramér–Rao bound: no unbiased method can expect a lower mean PI on "
            "these problems, though a median or a lucky sample can lie below it."
        )
    if large:
        sentences.append(
            f"The Cramér–Rao bound is left out at {listed(large)} dB: it holds for small errors only, and "
            f"there its formula gives over {SMALL_BOUND:g} (up to {short(np.nanmax(list(bounds.values())))}, "
            "where PI cannot pass 1)."
        )
    return " ".join(sentences)
