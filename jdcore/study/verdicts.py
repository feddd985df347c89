"""What a study's results say of each statement, and of all together."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

from jdcore.study.claims import CLAIMS, Claim, Theme
from jdcore.study.comparisons import WORKS_BELOW, Finding, Outcome, worst
from jdcore.study.exhibits import Exhibit
from jdcore.study.plan import Setup
from jdcore.study.results import Missing, Results
from jdcore.wording import listed

Verdict = Literal[
    "reproduced", "a tie", "depends on the noise level", "depends on the implementation", "not reproduced", "not tested"
]

UWEDGE_VARIANTS = ("uwedge-start", "uwedge-half")
THEMES: dict[Theme, str] = {
    "speed": "CJDi's speed and robustness without noise",
    "accuracy": "CJDi's lead in accuracy under noise",
    "rivals": "The rivals",
}
RULES = (
    "As in the paper, the mean over the runs decides; the median stands beside it. Two means are a tie when the 95 % "
    "interval of their ratio, from a paired bootstrap over the runs, includes 1 (to within 0.1 %).",
    "A statement is reproduced when all its checks are, not reproduced when one goes against it, and otherwise a tie. "
    "It depends on the noise level when it clearly holds at one level and clearly fails at another, since the paper's "
    "levels are lost.",
    "It depends on the implementation when one version of the rival that it names reproduces it and another does not. "
    "That is a possible explanation: nobody knows what the paper's authors ran. UWEDGE's variants are our guesses, so "
    "they neither raise nor lower a statement about other methods.",
    "Solved means PI < 1e-10 within 100 sweeps, and a run never solved counts as 101 sweeps. Noise levels count "
    f"where some method works (a mean PI below {WORKS_BELOW:g}, a tenth of a random guess at N = 5), and are "
    "combined by their geometric mean. These thresholds are ours.",
)
_VERDICT_OF: dict[Outcome, Verdict] = {"for": "reproduced", "tie": "a tie", "against": "not reproduced"}
# What follows a count, for one statement and for several.
_PREDICATES: dict[Verdict, tuple[str, str]] = {
    "reproduced": ("is reproduced", "are reproduced"),
    "a tie": ("is a tie", "are ties"),
    "depends on the noise level": ("depends on the noise level", "depend on the noise level"),
    "depends on the implementation": ("depends on the implementation", "depend on the implementation"),
    "not reproduced": ("is not reproduced", "are not reproduced"),
}


class Ruling(NamedTuple):
    claim: Claim
    findings: list[Finding]
    """Those of its checks for which the study has the runs."""
    variants: dict[str, list[Finding]]
    """The same with a variant in UWEDGE's place, where that bears on the statement."""

    @property
    def verdict(self) -> Verdict:
        ours = verdict_of(self.findings)
        if ours == "not tested":
            return ours
        versions = [self.findings, *self.variants.values()] if self.claim.about_uwedge else [self.findings]
        reproduced = {verdict_of(findings) == "reproduced" for findings in versions}
        if self.claim.our_choice:
            reproduced.add(True)
        return "depends on the implementation" if len(reproduced) > 1 else ours

    @property
    def example(self) -> Setup:
        """The case that its links open: the claim's own, unless the statement holds only at other noise levels."""
        holds = levels_with("for", self.findings)
        example = self.claim.example
        return example if not holds or example.pl_db in holds else example._replace(pl_db=holds[0])

    @property
    def exhibit(self) -> Exhibit | None:
        """The figure that its verdict rests on, or None for the table of the basic generalization."""
        n, scenario, pl_db = self.example
        if self.claim.view == "figure":
            return Exhibit("exact" if pl_db is None else "noisy", n, scenario, self.claim.only)
        return Exhibit("sweeps", n) if self.claim.view == "sweeps" else None


_judged: WeakKeyDictionary[Results, list[Ruling]] = WeakKeyDictionary()


def verdict_of(findings: Sequence[Finding]) -> Verdict:
    if not findings:
        return "not tested"
    if levels_with("for", findings) and levels_with("against", findings):
        return "depends on the noise level"
    return _VERDICT_OF[worst([finding.outcome for finding in findings])]


def levels_with(outcome: Outcome, findings: Sequence[Finding]) -> list[int | None]:
    """The noise levels at which the checks together have this outcome, strongest noise first."""
    by_level: dict[int | None, list[Outcome]] = {}
    for finding in findings:
        for level, there in finding.levels:
            by_level.setdefault(level, []).append(there)
    return [level for level, outcomes in by_level.items() if worst(outcomes) == outcome]


def about_levels(findings: Sequence[Finding]) -> str:
    """Where a statement holds, ties and fails. Empty if it does the same at every noise level."""
    verbs: dict[Outcome, str] = {"for": "holds", "tie": "ties", "against": "fails"}
    parts = [
        f"{verb} at {listed([str(level) for level in levels])} dB"
        for outcome, verb in verbs.items()
        if (levels := levels_with(outcome, findings))
    ]
    return f"Level by level, it {'; '.join(parts)}." if len(parts) > 1 else ""


def judge_all(results: Results) -> list[Ruling]:
    """Each statement with the checks that these results allow. A page asks on every rerun, so the answer is kept."""
    if results not in _judged:
        swapped = {}
        for variant in UWEDGE_VARIANTS:
            with suppress(Missing):
                swapped[variant] = results.with_runs_of(variant, in_place_of="uwedge")
        _judged[results] = [_judge(claim, results, swapped) for claim in CLAIMS]
    return _judged[results]


def overview(rulings: Sequence[Ruling]) -> str:
    """What was found, in two sentences at most."""
    tested = [ruling for ruling in rulings if ruling.verdict != "not tested"]
    if not tested:
        return "These results lack the runs for any of the statements that we check."
    counts = Counter(ruling.verdict for ruling in tested)
    parts = [
        f"{counts[verdict]} {singular if counts[verdict] == 1 else plural}"
        for verdict, (singular, plural) in _PREDICATES.items()
        if counts[verdict]
    ]
    tally = f"Of the {len(rulings)} statements that we checked, {listed(parts)}"
    if untested := len(rulings) - len(tested):
        tally += f"; {untested} cannot be tested on these results"
    speed = _summary(tested, "speed", "CJDi's speed")
    whose = "its" if speed else "CJDi's"
    accuracy = _summary(tested, "accuracy", f"{whose} lead in accuracy under noise")
    if lead := ", and ".join(filter(None, [speed, accuracy])):
        return f"{lead}. {tally}."
    return f"{tally}."


def _summary(rulings: Sequence[Ruling], theme: Theme, subject: str) -> str:
    counts = Counter(ruling.verdict for ruling in rulings if ruling.claim.theme == theme)
    if not counts:
        return ""
    ((verdict, count),) = counts.most_common(1)
    predicate, _ = _PREDICATES[verdict]
    if count == counts.total():
        return f"{subject} {predicate}"
    if count > counts.total() / 2:
        return f"{subject} {predicate} in {count} cases of {counts.total()}"
    return f"{subject} gets mixed verdicts"


def _judge(claim: Claim, results: Results, swapped: dict[str, Results]) -> Ruling:
    findings = _findings(claim, results)
    variants = {}
    if findings and "uwedge" in claim.methods:
        for variant, other_results in swapped.items():
            other = _findings(claim, other_results)
            if other and (claim.about_uwedge or verdict_of(other) != verdict_of(findings)):
                variants[variant] = other
    return Ruling(claim, findings, variants)


def _findings(claim: Claim, results: Results) -> list[Finding]:
    findings = []
    for check in claim.checks:
        with suppress(Missing):
            findings.append(check(results))
    return findings
