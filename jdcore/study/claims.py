"""The paper's claims, each with the rule that decides it. The rules follow its words, not our results."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, Literal, NamedTuple

from jdcore.algorithms import PAPER_NINE
from jdcore.problems import Recipe
from jdcore.problems.scenarios import SCENARIOS, scenario_recipe
from jdcore.study import comparisons as c
from jdcore.study.plan import SIZES, Setup
from jdcore.study.results import Missing, Results

Verdict = Literal["holds", "holds in part", "does not hold", "not tested"]

RULE = (
    "A claim holds when all its checks pass, holds in part when some do, and does not hold when none does. "
    "Solved means PI < 1e-10 within 100 sweeps, and a run never solved counts as 101 sweeps. Under noise, "
    "the most accurate needs a PI at least 10 % below every other of the paper's nine; a smaller lead is a "
    "tie. Noise levels are combined by their geometric mean. The rules were fixed before the results were "
    "seen."
)


class Claim(NamedTuple):
    sentence: str
    rule: str
    example: Setup
    """The case that its links open."""
    checks: list[c.Check]
    methods: tuple[str, ...] = PAPER_NINE

    @property
    def recipe(self) -> Recipe:
        """The playground's problem of the same kind."""
        return scenario_recipe(self.example.scenario, self.example.n).but(pl_db=self.example.pl_db)


class Ruling(NamedTuple):
    claim: Claim
    findings: list[c.Finding]

    @property
    def verdict(self) -> Verdict:
        passed = [finding.passed for finding in self.findings]
        if not passed:
            return "not tested"
        if all(passed):
            return "holds"
        return "holds in part" if any(passed) else "does not hold"

    @property
    def tally(self) -> str:
        if not self.findings:
            return "These results lack the runs that it needs."
        left_out = len(self.claim.checks) - len(self.findings)
        text = f"Checks passed: {sum(1 for finding in self.findings if finding.passed)} of {len(self.findings)}."
        if left_out:
            text += f" The runs for {left_out} more are lacking."
        return text


def _check(compare: Callable[..., c.Finding], *arguments: Any) -> c.Check:
    return lambda results: compare(results, *arguments)


_SMALL, _ALIKE, _WEAK = Setup(5, "reference"), Setup(5, "mou"), Setup(5, "cond_d")
_DISTINCT = ("reference", "cond_a", "cond_d")
_AVERAGES = ("mean", "median")
_EVERYWHERE = [(n, scenario) for n in SIZES for scenario in SCENARIOS]

CLAIMS = (
    Claim(
        "In good conditions CJDi needs fewer than ten sweeps.",
        "At N = 5, CJDi solves every reference run in at most 9 sweeps.",
        _SMALL,
        [_check(c.solves_all_within, _SMALL, 9)],
    ),
    Claim(
        "In good conditions CJDi converges fastest of the nine.",
        "At N = 5 it has the fewest mean sweeps to solve, and its mean curve is the first to reach 1e-10.",
        _SMALL,
        [_check(c.fewer_sweeps, _SMALL, "cjdi", PAPER_NINE), _check(c.mean_curve_first, _SMALL)],
    ),
    Claim(
        "Even in good conditions, ACDC, ALS and QDiag sometimes diverge or need over 100 sweeps.",
        "Each leaves at least one reference run unsolved at N = 5.",
        _SMALL,
        [_check(c.solves_under, _SMALL, name, 1) for name in ("acdc", "als", "qdiag")],
        ("cjdi", "acdc", "als", "qdiag"),
    ),
    Claim(
        "CJDi keeps its speed and quality in every hard scenario, small or large.",
        "In each, it solves at least 90 % in at most twice the median sweeps of the reference of that size.",
        Setup(5, "cond_a"),
        [_check(c.keeps_pace, Setup(n, scenario)) for n, scenario in _EVERYWHERE if scenario != "reference"],
    ),
    Claim(
        "With one very weak source, UWEDGE and JUST are slightly faster than CJDi.",
        "At N = 5 each has fewer mean sweeps to solve than CJDi.",
        _WEAK,
        [_check(c.fewer_sweeps, _WEAK, name, ["cjdi"]) for name in ("uwedge", "just")],
        ("cjdi", "uwedge", "just"),
    ),
    Claim(
        "When two sources are nearly alike, CJDi is fastest while LUCJD and FAJD break down.",
        "At N = 5 CJDi has the fewest mean sweeps to solve, and each of the two solves under 90 %.",
        _ALIKE,
        [_check(c.fewer_sweeps, _ALIKE, "cjdi", PAPER_NINE)]
        + [_check(c.solves_under, _ALIKE, name, c.RELIABLE) for name in ("lucjd", "fajd")],
    ),
    Claim(
        "At N = 50, UWEDGE and CVFFDiag sometimes diverge or need over 100 sweeps.",
        "Each leaves at least one run unsolved, in each of the three scenarios where the paper says so.",
        Setup(50, "reference"),
        [_check(c.solves_under, Setup(50, s), name, 1) for s in _DISTINCT for name in ("uwedge", "cvffdiag")],
        ("cjdi", "uwedge", "cvffdiag"),
    ),
    Claim(
        "At N = 50 with two sources nearly alike, only CJDi stays fast and accurate.",
        "CJDi solves at least 90 %, and no rival does so within twice CJDi's median sweeps.",
        Setup(50, "mou"),
        [_check(c.stands_alone, Setup(50, "mou"))],
    ),
    Claim(
        "Under noise, in good conditions, CJDi is the most accurate.",
        "At N = 5, over all noise levels, by the mean and by the median.",
        Setup(5, "reference", 20),
        [_check(c.most_accurate, 5, "reference", ["cjdi"], kind) for kind in _AVERAGES],
    ),
    Claim(
        "With ill-conditioned mixing, ACDC and ALS are the most accurate in strong noise, and CJDi in weak.",
        "At N = 5, the two at 10 dB and CJDi at 50 dB, by the mean and by the median.",
        Setup(5, "cond_a", 10),
        [
            _check(c.most_accurate, 5, "cond_a", leaders, kind, [level])
            for leaders, level in ((["acdc", "als"], 10), (["cjdi"], 50))
            for kind in _AVERAGES
        ],
    ),
    Claim(
        "Under noise at N = 50, LUCJD is the most accurate, unless two sources are nearly alike.",
        "In each of the three other scenarios, over all noise levels, by the mean and by the median.",
        Setup(50, "reference", 20),
        [_check(c.most_accurate, 50, s, ["lucjd"], kind) for s in _DISTINCT for kind in _AVERAGES],
    ),
    Claim(
        "When ACDC or ALS converges, it is the most accurate under noise.",
        "On the N = 5 reference problems that it solves without noise, each beats the other seven by the "
        "median, over all noise levels.",
        Setup(5, "reference", 20),
        [_check(c.most_accurate_when_it_converges, 5, "reference", name) for name in ("acdc", "als")],
    ),
    Claim(
        "CJDi needs fewer rotations than the basic generalization.",
        "Its mean rotations to solve are fewer, in each scenario and size.",
        _SMALL,
        [_check(c.fewer_rotations, Setup(n, scenario)) for n, scenario in _EVERYWHERE],
        ("cjdi", "jdi-basic"),
    ),
    Claim(
        "CJDi's result is slightly better than the basic generalization's.",
        "Its PI is over 1 % lower in more than half of the noisy runs, in each scenario and size.",
        Setup(5, "reference", 20),
        [_check(c.slightly_better, n, scenario) for n, scenario in _EVERYWHERE],
        ("cjdi", "jdi-basic"),
    ),
)


def judge_all(results: Results) -> list[Ruling]:
    """Each claim with the checks that these results allow."""
    rulings = [Ruling(claim, []) for claim in CLAIMS]
    for claim, findings in rulings:
        for check in claim.checks:
            with suppress(Missing):
                findings.append(check(results))
    return rulings
