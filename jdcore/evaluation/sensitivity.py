"""The sensitivity table: how much each algorithm suffers when one factor goes from easy to hard.

A cell compares two points of the chart against its factor, so the other settings stay as they are, the noise too.
It rests on one algorithm's runs and on the bound, and never on the other rows.
"""

from collections.abc import Sequence
from typing import NamedTuple

from jdcore.evaluation.outcomes import SEPARATED_CROSSTALK, Outcome, mostly_slow, success_share, success_word
from jdcore.evaluation.scores import Scores
from jdcore.problems import Recipe
from jdcore.problems.bound import LARGEST_N
from jdcore.problems.factors import FACTORS
from jdcore.problems.scenarios import REFERENCE
from jdcore.wording import percent, short

COLUMNS = ("mou", "cond_a", "cond_d", "n", "pl_db")
"""The last stands for both kinds of noise."""
NOISE_DB = 20.0
FEW_SAMPLES = 1000
LEVELS = {"L": "low", "M": "moderate", "H": "high"}
FAILS_ALREADY = "mostly fails"
TOO_NOISY = "too noisy"
RULED_OUT = 4 * SEPARATED_CROSSTALK
"""The bound is on the mean, and a run can be lucky. At four times the limit, most runs fail even at the bound."""
STAND_IN = "cjdi-ls"
"""It reaches the bound under added noise, so it is the yardstick at sizes where the bound takes too long."""

# Few and fixed, so that visitors at different settings still ask for the same runs.
_HARD_STEPS = {"mou": (1 - 1e-6, 1 - 1e-8), "cond_a": (150.0, 1000.0), "cond_d": (2e4, 1e5), "n": (20, 50)}

RULE_LINES = (
    "H (high): at the hard value it succeeds on under half of the problems.",
    "L (low): it succeeds on at least 90 % as many as at the easy value, in at most twice the sweeps, or under noise "
    "with at most 10× the median PI. M (moderate): in between.",
    "Noise: L when it separates 90 % within 2× of the Cramér–Rao bound, and H also beyond 10× of it.",
    "Mostly fails: it succeeds on under half at the easy value too.",
)
RULE = " ".join(RULE_LINES)

PAPER_LETTERS = {
    method: dict(zip(COLUMNS, letters, strict=True))
    for method, letters in {
        "cjdi": "LLLLM",
        "acdc": "HLHHL",
        "als": "HLHHL",
        "qdiag": "HHHHM",
        "fajd": "HMMLM",
        "uwedge": "LHMLH",
        "just": "LMMLM",
        "cvffdiag": "HMLHM",
        "lucjd": "HMLLM",
    }.items()
}
"""The paper's own verdicts, from its summary table. They are not measured here."""


class Cell(NamedTuple):
    letter: str
    """L, M or H, or a few words on why there is none."""
    numbers: str


class Push(NamedTuple):
    """The two kinds of problem that a column compares."""

    factor: str
    easy: Recipe
    hard: Recipe

    def spelled(self, recipe: Recipe) -> str:
        """The factor's value in one of the two."""
        value = FACTORS[self.factor].spell(getattr(recipe, self.factor))
        return f"{value} samples" if self.factor == "samples" and recipe.samples else value


class Batch(NamedTuple):
    """One algorithm's runs on one kind of problem."""

    scores: Scores
    share: float
    """Of the problems solved, or under noise separated."""
    noisy: bool = False
    slow: bool = False
    """Whether most of the others were still on their way."""

    @classmethod
    def of(cls, runs: Sequence[Outcome]) -> "Batch":
        return cls(Scores.of(runs), success_share(runs), runs[0].noisy, mostly_slow(runs))

    @property
    def works(self) -> bool:
        return self.share >= 0.5

    @property
    def tally(self) -> str:
        return f"{percent(self.share)} {success_word(self.noisy)}"

    def tally_since(self, easy: "Batch") -> str:
        return self.tally if easy.share == 1 else f"{self.tally} (was {percent(easy.share)})"


class Yardstick(NamedTuple):
    """The median PI that can be reached under some noise."""

    pi: float
    name: str = "the bound"

    @classmethod
    def stand_in(cls, scores: Scores) -> "Yardstick":
        """From the runs of `STAND_IN`."""
        return cls(scores.median_pi, "CJDi-LS's")


def noise_factor(recipe: Recipe) -> str:
    """The factor that sets this recipe's kind of noise."""
    return "pl_db" if recipe.samples is None else "samples"


def has_bound(recipe: Recipe) -> bool:
    """Whether its problems' Cramér–Rao bound is computed."""
    return recipe.noisy and (recipe.pl_db is None or recipe.n <= LARGEST_N)


def without_noise(recipe: Recipe) -> Recipe:
    """The exact problem that lies behind a noisy one."""
    return recipe.but(pl_db=None, samples=None, definite=recipe.definite or recipe.samples is not None)


def pushes(recipe: Recipe) -> dict[str, Push]:
    """By column. The recipe's own value lies between the easy and the hard one, or is one of them.

    The seed is dropped, since the table is about the settings.
    """
    base = recipe.but(seed=0)
    found = {}
    for factor, steps in _HARD_STEPS.items():
        now = getattr(recipe, factor)
        easy = min(now, getattr(REFERENCE[5], factor))
        hard = next((step for step in steps if step >= now), now)
        found[factor] = Push(factor, base.but(**{factor: easy}), base.but(**{factor: hard}))
    if recipe.samples is None:
        noisy = base.but(pl_db=NOISE_DB if recipe.pl_db is None else min(recipe.pl_db, NOISE_DB))
    else:
        noisy = base.but(samples=min(recipe.samples, FEW_SAMPLES))
    return found | {"pl_db": Push(noise_factor(recipe), without_noise(base), noisy)}


def factor_cell(easy: Batch, hard: Batch, ruled_out: bool = False) -> Cell:
    """For MOU, cond(A), cond(D) or N. `ruled_out`: the bound does not allow separation at the hard value."""
    if not (easy.works and hard.works):
        return _failing_cell(easy, hard, ruled_out)
    numbers = hard.tally_since(easy)
    if hard.noisy:
        before, after = easy.scores.median_pi, hard.scores.median_pi
        keeps_up = after <= 10 * before
        numbers += f", PI {short(before)} → {short(after)}"
    else:
        before, after = easy.scores.median_sweeps_when_solved, hard.scores.median_sweeps_when_solved
        keeps_up = after <= 2 * max(before, 1)  # the direct start needs none
        numbers += f", {before:g} → {after:g} sweeps"
    return Cell("L" if keeps_up and hard.share >= 0.9 * easy.share else "M", numbers)


def noise_cell(exact: Batch, noisy: Batch, yardstick: Yardstick, ruled_out: bool = False) -> Cell:
    """A method too slow to solve the exact problems may still separate well, and then gets its letter."""
    if not noisy.works:
        return _failing_cell(exact, noisy, ruled_out)
    ratio = noisy.scores.median_pi / yardstick.pi
    if ratio > 10:
        letter = "H"
    elif ratio > 2 or noisy.share < 0.9:
        letter = "M"
    else:
        letter = "L"
    times = f"{ratio:.1f}" if ratio < 20 else short(ratio)
    numbers = f"PI {short(noisy.scores.median_pi)}, {times}× {yardstick.name}"
    return Cell(letter, numbers if noisy.share == 1 else f"{noisy.tally}, {numbers}")


def _failing_cell(easy: Batch, hard: Batch, ruled_out: bool) -> Cell:
    if ruled_out and not hard.works:
        return Cell(TOO_NOISY, f"{hard.tally}, ruled out on average")
    if not easy.works:
        return Cell(FAILS_ALREADY, f"{easy.tally}, even when easy")
    numbers = hard.tally_since(easy)
    return Cell("H", f"{numbers}, still improving" if hard.slow else numbers)
