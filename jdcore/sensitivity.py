"""The sensitivity table: how much each algorithm suffers when one factor is made hard."""

import math
from collections.abc import Collection, Mapping
from typing import NamedTuple

from jdcore.problems import Recipe
from jdcore.problems.scenarios import HARD_VALUES, hardness
from jdcore.scores import Scores
from jdcore.wording import percent, short

COLUMNS = ("mou", "cond_a", "cond_d", "n", "pl_db")
BASELINE = "baseline"
NOISE_DB = 20.0
FAILS_ALREADY = "fails already"
LEVELS = {"L": "low", "M": "moderate", "H": "high"}

# Few and fixed, so that visitors at different settings still ask for the same runs.
_HARD_STEPS = {
    "mou": (HARD_VALUES["mou"], 1 - 1e-9),
    "cond_a": (HARD_VALUES["cond_a"], 5000.0),
    "cond_d": (HARD_VALUES["cond_d"], 1e6),
    "n": (20, 50),
}

RULE_LINES = (
    "L (low): it solves at least 90 % as many problems as before the push, in at most twice the sweeps.",
    "H (high): it solves under half as many. M (moderate): in between.",
    "Noise: L within 2× of the best median PI in the table, H beyond 10× or when most problems are not separated.",
    "Fails already: it solves under half of the problems before any push, without noise.",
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


def pushed_recipes(recipe: Recipe) -> dict[str, Recipe]:
    """The noise-free baseline, and for each factor a recipe in which it is at least twice as hard.

    A factor that has no such value is left out. The seed is dropped: the table is about the settings.
    """
    base = recipe.but(pl_db=None, seed=0)
    pushed = {BASELINE: base}
    for factor, steps in _HARD_STEPS.items():
        now = hardness(factor, getattr(recipe, factor))
        harder = [step for step in steps if hardness(factor, step) >= 2 * now]
        if harder:
            pushed[factor] = base.but(**{factor: harder[0]})
    if recipe.k == 1:  # MOU is 1 then, whatever is asked for
        pushed.pop("mou", None)
    pushed["pl_db"] = base.but(pl_db=NOISE_DB if recipe.pl_db is None else min(recipe.pl_db, NOISE_DB))
    return pushed


def rate(scores: Mapping[tuple[str, str], Scores], unseparated: Collection[str] = ()) -> dict[tuple[str, str], Cell]:
    """Cells by (method, factor), from scores by (method, factor or BASELINE). Missing scores leave cells out.

    `unseparated` names the methods that did not separate most of the noisy problems.
    """
    best = min((batch.median_pi for (_, factor), batch in scores.items() if factor == "pl_db"), default=math.inf)
    cells = {}
    for (method, factor), batch in scores.items():
        baseline = scores.get((method, BASELINE))
        if factor == BASELINE or baseline is None:
            continue
        if factor == "pl_db":
            cell = _noise_cell(batch.median_pi, best, method not in unseparated)
        else:
            cell = _exact_cell(batch, baseline)
        # A method too slow to solve exactly may still separate well, and then keeps its letter for noise.
        if baseline.solved_share < 0.5 and (factor != "pl_db" or cell.letter == "H"):
            cell = Cell(FAILS_ALREADY, f"{percent(baseline.solved_share)} solved, before any push")
        cells[method, factor] = cell
    return cells


def _exact_cell(pushed: Scores, baseline: Scores) -> Cell:
    before = baseline.median_sweeps_when_solved
    after = pushed.median_sweeps_when_solved
    if pushed.solved_share < 0.5 * baseline.solved_share:
        letter = "H"
    elif pushed.solved_share >= 0.9 * baseline.solved_share and after <= 2 * before:
        letter = "L"
    else:
        letter = "M"
    numbers = f"{percent(pushed.solved_share)} solved"
    if baseline.solved_share < 1:
        numbers += f" (was {percent(baseline.solved_share)})"
    if pushed.solved_count:
        numbers += f", {before:g} → {after:g} sweeps"
    return Cell(letter, numbers)


def _noise_cell(median: float, best: float, separated: bool) -> Cell:
    if not separated:
        return Cell("H", f"PI {short(median)}, not separated")
    ratio = max(median, 1e-300) / max(best, 1e-300)
    if ratio <= 2:
        letter = "L"
    elif ratio <= 10:
        letter = "M"
    else:
        letter = "H"
    times = f"{ratio:.1f}" if ratio < 20 else short(ratio)
    return Cell(letter, f"PI {short(median)}, {times}× the best")
