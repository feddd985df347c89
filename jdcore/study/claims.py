"""The statements of the paper that we check, each with its own words and the rule that decides it."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from jdcore.algorithms import PAPER_NINE
from jdcore.problems.scenarios import SCENARIOS
from jdcore.study import comparisons as c
from jdcore.study.plan import SIZES, Setup

Theme = Literal["speed", "accuracy", "rivals"]


class Claim(NamedTuple):
    theme: Theme
    sentence: str
    source: str
    quote: str
    """The paper's words, slips included."""
    rule: str
    example: Setup
    """The case that its links open."""
    checks: list[c.Check]
    methods: tuple[str, ...] = PAPER_NINE
    our_choice: str = ""
    """A choice of ours that is known to turn it, and that no study varies. A test holds this to be true."""
    caveat: str = ""
    """What must be read with its verdict, whichever that is."""
    view: Literal["figure", "sweeps", "basic"] = "figure"
    """Where its numbers are: in the example's figure, the sweeps to solve, or the table of the basic generalization."""
    only: str = ""
    """It speaks only of the problems on which this algorithm converges."""

    @property
    def about_uwedge(self) -> bool:
        """UWEDGE's variants are guesses at what the paper ran, so they turn only a statement that names it."""
        return "UWEDGE" in self.sentence


def _check(compare: Callable[..., c.Finding], *arguments: Any) -> c.Check:
    return lambda results: compare(results, *arguments)


def _nine_but(*methods: str) -> list[str]:
    return [name for name in PAPER_NINE if name not in methods]


_SMALL = Setup(5, "reference")
_ALIKE = Setup(5, "mou")
_FRAGILE = ("acdc", "als", "qdiag")
_EVERYWHERE = [Setup(n, scenario) for n in SIZES for scenario in SCENARIOS]
_OUR_JUST = "It rests on our JUST, which we could check against no code. The paper's authors had JUST's own program."
_ALS_START = "ALS's standing depends on its start, which the paper does not give. Ours is the identity."


def _slowed_by_mixing(method: str, label: str) -> Claim:
    return Claim(
        "rivals",
        f"Ill-conditioned mixing slows {label}.",
        "Section 6.3.1, Fig. 4",
        "CVFFDiag and LUCJD became slower in terms of convergence rate",
        "At N = 5 it needs more sweeps with cond(A) > 100 than in the reference.",
        Setup(5, "cond_a"),
        [_check(c.slowed, Setup(5, "cond_a"), method)],
        ("cjdi", method),
        view="sweeps",
    )


def _faster_with_a_weak_source(method: str, label: str) -> Claim:
    return Claim(
        "rivals",
        f"With one very weak source, {label} is slightly faster than CJDi.",
        "Section 6.3.1, Fig. 5",
        "UWEDGE and JUST are slightly faster than our proposed algorithm CJDi",
        "At N = 5 it needs fewer sweeps than CJDi.",
        Setup(5, "cond_d"),
        [_check(c.faster, Setup(5, "cond_d"), method, ["cjdi"])],
        ("cjdi", method),
        view="sweeps",
    )


def _misses_large_sets(method: str, label: str, our_choice: str = "") -> Claim:
    return Claim(
        "rivals",
        f"At N = 50, {label} sometimes diverges or needs over 100 sweeps.",
        "Section 6.3.2, Figs. 7 to 9",
        "UWEDGE and CVFFDiag diverge in some realization or need more than 100 sweep to converge",
        "It leaves a run unsolved in each of the three scenarios of which the paper says so.",
        Setup(50, "reference"),
        [_check(c.misses_some, Setup(50, scenario), method) for scenario in ("reference", "cond_a", "cond_d")],
        ("cjdi", method),
        our_choice=our_choice,
        view="sweeps",
    )


def _most_accurate(sentence: str, source: str, quote: str, example: Setup, *leaders: str) -> Claim:
    return Claim(
        "accuracy" if "cjdi" in leaders else "rivals",
        sentence,
        source,
        quote,
        "A lower PI than each other of the paper's nine.",
        example,
        [_check(c.more_accurate, example.n, example.scenario, leaders, _nine_but(*leaders))],
    )


def _crossover(method: str, label: str) -> Claim:
    return Claim(
        "rivals",
        f"With ill-conditioned mixing, {label} beats CJDi in strong noise and loses to it in weak.",
        "Section 6.4.1, Fig. 12",
        "ACDC and ALS provide the best results when the noise power is high. However, when the latter decreases our "
        "proposed algorithm provides the best results",
        "The paper's noise levels are lost, so any two will do: at N = 5 its PI is below CJDi's at one level, and "
        "above it at a weaker one.",
        Setup(5, "cond_a", 30),
        [_check(c.crosses_over, 5, "cond_a", method)],
        ("cjdi", method),
    )


def _best_when_it_converges(method: str, label: str) -> Claim:
    return Claim(
        "rivals",
        f"When {label} converges, it is the most accurate under noise.",
        "Section 7",
        "when ACDC or ALS converge, they allow to reach the best (lowest performance index) JD quality values in the "
        "noisy case",
        "A lower PI than each of the other seven, on those reference problems at N = 5 that it solves without noise "
        "and on which it stops moving at every noise level.",
        Setup(5, "reference", 20),
        [_check(c.best_when_it_converges, 5, method, _nine_but("acdc", "als"))],
        only=method,
    )


CLAIMS = (
    Claim(
        "speed",
        "In good conditions CJDi needs fewer than ten sweeps.",
        "Section 6.3.1, Fig. 2",
        "it needs less than ten sweeps to converge",
        "In the reference scenario at N = 5.",
        _SMALL,
        [_check(c.needs_under, _SMALL, 10)],
        view="sweeps",
    ),
    Claim(
        "speed",
        "In good conditions CJDi converges fastest of the nine.",
        "Section 6.3.1, Fig. 2",
        "The fastest one is our developed algorithm",
        "At N = 5 it needs fewer sweeps than each of the others.",
        _SMALL,
        [_check(c.faster, _SMALL, "cjdi", _nine_but("cjdi"))],
        view="sweeps",
    ),
    Claim(
        "speed",
        "With two sources nearly alike, CJDi converges fastest of the nine.",
        "Section 6.3.1, Fig. 6",
        "our proposed algorithm CJDi gives the best results in terms of convergence rate",
        "At N = 5 it needs fewer sweeps than each of the others.",
        _ALIKE,
        [_check(c.faster, _ALIKE, "cjdi", _nine_but("cjdi"))],
        view="sweeps",
    ),
    Claim(
        "speed",
        "CJDi keeps its speed and quality in every hard scenario, small or large.",
        "Section 6.3.2, Figs. 4 to 10",
        "presents a good robustness in the considered adverse scenarios",
        "In each, its mean PI counts as solved, in at most twice the sweeps of the reference of that size. The paper "
        "gives no number; the factor of two is ours.",
        Setup(5, "cond_a"),
        [_check(c.keeps_pace, setup) for setup in _EVERYWHERE if setup.scenario != "reference"],
        view="sweeps",
    ),
    Claim(
        "speed",
        "CJDi needs fewer rotations than the basic generalization.",
        "Section 1",
        "while reducing the overall computational cost",
        "Fewer rotations to solve, counted as in Section 5.1, in each scenario and size.",
        _SMALL,
        [_check(c.fewer_rotations, setup) for setup in _EVERYWHERE],
        ("cjdi", "jdi-basic"),
        view="basic",
    ),
    _most_accurate(
        "In good conditions, CJDi is the most accurate.",
        "Section 6.4.1, Fig. 11",
        "the CJDi has the best results in terms of JD quality",
        Setup(5, "reference", 20),
        "cjdi",
    ),
    _most_accurate(
        "With one very weak source, CJDi is the most accurate.",
        "Section 6.4.1, Fig. 13",
        "our algorithm gives the best results especially for low noise power levels",
        Setup(5, "cond_d", 50),
        "cjdi",
    ),
    _most_accurate(
        "With two sources nearly alike, CJDi and CVFFDiag are the most accurate.",
        "Section 6.4.1, Fig. 14",
        "our algorithm and CVFFDiag lead to the best performance in terms of JD quality",
        Setup(5, "mou", 40),
        "cjdi",
        "cvffdiag",
    ),
    _most_accurate(
        "At N = 50 with two sources nearly alike, CJDi is the most accurate.",
        "Section 6.4.2, Fig. 18",
        "CJDi leads to the best results followed by JUST",
        Setup(50, "mou", 40),
        "cjdi",
    ),
    Claim(
        "accuracy",
        "CJDi's result is slightly better than the basic generalization's.",
        "Section 5.1",
        "CJDi takes into account some extra information about the matrix structure which leads to a slight "
        "performance improvement",
        "A lower PI under noise over the four scenarios together, at each size.",
        Setup(5, "reference", 20),
        [_check(c.more_accurate_overall, n, "cjdi", "jdi-basic") for n in SIZES],
        ("cjdi", "jdi-basic"),
        view="basic",
    ),
    Claim(
        "rivals",
        "Even in good conditions, ACDC, ALS and QDiag sometimes diverge or need over 100 sweeps.",
        "Section 6.3.1, Fig. 3",
        "ACDC, ALS and QDiag diverge in some realizations or need more than 100 sweeps to converge",
        "Each leaves a reference run unsolved at N = 5.",
        _SMALL,
        [_check(c.misses_some, _SMALL, name) for name in _FRAGILE],
        ("cjdi", *_FRAGILE),
    ),
    _slowed_by_mixing("cvffdiag", "CVFFDiag"),
    _slowed_by_mixing("lucjd", "LUCJD"),
    _faster_with_a_weak_source("uwedge", "UWEDGE"),
    _faster_with_a_weak_source("just", "JUST")._replace(caveat=_OUR_JUST),
    Claim(
        "rivals",
        "With two sources nearly alike, LUCJD and FAJD sometimes diverge or need over 100 sweeps.",
        "Section 6.3.1, Fig. 6",
        "LUCJD and FAJD diverge in some realization or need more than 100 sweep to converge",
        "Each leaves a run unsolved at N = 5.",
        _ALIKE,
        [_check(c.misses_some, _ALIKE, name) for name in ("lucjd", "fajd")],
        ("cjdi", "fajd", "lucjd"),
    ),
    _misses_large_sets("uwedge", "UWEDGE"),
    _misses_large_sets(
        "cvffdiag",
        "CVFFDiag",
        "No code was found for CVFFDiag, so its step limit of 0.9 is our choice. Tried apart from this study, a limit "
        "of 0.25 misses runs at N = 50.",
    ),
    Claim(
        "rivals",
        "At N = 50 with two sources nearly alike, only CJDi stays fast and accurate.",
        "Section 6.3.2, Fig. 10",
        "only our algorithm CJDi keeps its high performance in terms of convergence rate and JD quality",
        "CJDi's mean PI counts as solved, and no rival's does within twice CJDi's sweeps. The paper gives no number; "
        "the factor of two is ours.",
        Setup(50, "mou"),
        [_check(c.stands_alone, Setup(50, "mou"))],
        caveat=f"{_OUR_JUST} With it, they found that JUST loses quality at N = 50.",
        view="sweeps",
    ),
    Claim(
        "rivals",
        "At N = 50, JUST loses quality.",
        "Section 6.3.2, Fig. 7",
        "JUST has preserved its convergence rate but it has lost its JD quality",
        "In the reference scenario its mean PI does not count as solved, which is also our test of CJDi's quality.",
        Setup(50, "reference"),
        [_check(c.loses_quality, Setup(50, "reference"), "just")],
        ("cjdi", "just"),
        caveat=_OUR_JUST,
    ),
    Claim(
        "rivals",
        "Under noise, in good conditions, UWEDGE is the least accurate of the six that converge.",
        "Section 6.4.1, Fig. 11",
        "followed by CVFFDiag, LUCJD, FAJD, JUST and UWEDGE",
        "At N = 5, each of the five named before it has a lower PI.",
        Setup(5, "reference", 20),
        [_check(c.more_accurate, 5, "reference", [name], ["uwedge"]) for name in _nine_but("uwedge", *_FRAGILE)],
        tuple(_nine_but(*_FRAGILE)),
        our_choice="We score every V under one scaling of its rows. Tried apart from this study, UWEDGE-half with "
        "the row scale of its own program has a higher mean PI than JUST, and so comes last.",
    ),
    _crossover("acdc", "ACDC"),
    _crossover("als", "ALS")._replace(
        caveat=f"{_ALS_START} From the direct start, tried apart from this study, its mean PI ties with CJDi's "
        "at 30 dB and its median is far below.",
    ),
    _most_accurate(
        "Under noise at N = 50, in good conditions, LUCJD is the most accurate.",
        "Section 6.4.2, Fig. 15",
        "LUCJD provides the best results, in that case, followed by CJDi",
        Setup(50, "reference", 20),
        "lucjd",
    ),
    _most_accurate(
        "Under noise at N = 50, with ill-conditioned mixing, LUCJD is the most accurate.",
        "Section 6.4.2, Fig. 16",
        "LUCJD still provides the best results followed by CJDi",
        Setup(50, "cond_a", 20),
        "lucjd",
    ),
    _most_accurate(
        "Under noise at N = 50, with one very weak source, LUCJD is the most accurate.",
        "Section 6.4.2, Fig. 17",
        "LUCJD still provides the best results followed by CJDi",
        Setup(50, "cond_d", 20),
        "lucjd",
    ),
    Claim(
        "rivals",
        "Under noise at N = 50, with two sources nearly alike, LUCJD and FAJD fall behind.",
        "Section 6.4.2, Fig. 18",
        "LUCJD and FAJD have lost their efficiency",
        "CJDi has a lower PI than each.",
        Setup(50, "mou", 40),
        [_check(c.more_accurate, 50, "mou", ["cjdi"], [name]) for name in ("lucjd", "fajd")],
        ("cjdi", "fajd", "lucjd"),
    ),
    Claim(
        "rivals",
        "ACDC, ALS and QDiag are the most sensitive.",
        "Section 7",
        "ACDC, ALS and QDiag are the most sensitive ones",
        "Over the four exact scenarios together, each leaves more runs unsolved than each of the other six, at each "
        "size.",
        Setup(5, "cond_d"),
        [_check(c.most_sensitive, n, _FRAGILE) for n in SIZES],
        view="sweeps",
    ),
    _best_when_it_converges("acdc", "ACDC"),
    _best_when_it_converges("als", "ALS")._replace(caveat=_ALS_START),
)
