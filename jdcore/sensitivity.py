"""The sensitivity table: how much each algorithm suffers when one factor is made hard."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from jdcore.problems import Recipe
from jdcore.problems.scenarios import HARD_VALUES
from jdcore.scores import Scores
from jdcore.wording import percent, short

FACTORS = {"mou": "MOU", "cond_a": "cond(A)", "cond_d": "cond(D)", "n": "N", "pl_db": "Noise"}
BASELINE = "baseline"
NOISE_DB = 20.0

RULE = (
    "Without noise: L (low sensitivity) when at least 90 % of the runs are solved (PI < 1e-10) and the "
    "median sweeps to solve at most double, H (high) when under 50 % are solved, otherwise M (moderate). "
    "With noise: L within 2× of the best median PI in the table, H beyond 10×, otherwise M."
)

PAPER_LETTERS = {
    method: dict(zip(FACTORS, letters, strict=True))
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
    numbers: str


def pushed_recipes(recipe: Recipe, hard_n: int) -> dict[str, Recipe]:
    """The noise-free baseline, and one recipe for each factor. Noise is the recipe's own, if it has any."""
    base = recipe.but(pl_db=None)
    hard = {**HARD_VALUES, "n": hard_n, "pl_db": NOISE_DB if recipe.pl_db is None else recipe.pl_db}
    return {BASELINE: base} | {factor: base.but(**{factor: hard[factor]}) for factor in FACTORS}


def rate(scores: Mapping[tuple[str, str], Scores]) -> dict[tuple[str, str], Cell]:
    """Cells by (method, factor), from scores by (method, factor or BASELINE). Missing scores leave cells out."""
    best = min((batch.median_pi for (_, factor), batch in scores.items() if factor == "pl_db"), default=math.inf)
    cells = {}
    for (method, factor), batch in scores.items():
        if factor == "pl_db":
            cells[method, factor] = _noise_cell(batch.median_pi, best)
        elif factor != BASELINE and (method, BASELINE) in scores:
            cells[method, factor] = _exact_cell(batch, scores[method, BASELINE])
    return cells


def _exact_cell(pushed: Scores, baseline: Scores) -> Cell:
    before = baseline.median_sweeps_when_solved
    after = pushed.median_sweeps_when_solved
    if pushed.solved_share < 0.5:
        letter = "H"
    elif pushed.solved_share >= 0.9 and after <= 2 * before:
        letter = "L"
    else:
        letter = "M"
    numbers = f"{percent(pushed.solved_share)} solved"
    if pushed.solved_count:
        numbers += f", {before:g} → {after:g} sweeps".replace("inf", "none")
    return Cell(letter, numbers)


def _noise_cell(median: float, best: float) -> Cell:
    ratio = max(median, 1e-300) / max(best, 1e-300)
    if ratio <= 2:
        letter = "L"
    elif ratio <= 10:
        letter = "M"
    else:
        letter = "H"
    times = f"{ratio:.1f}" if ratio < 20 else short(ratio)
    return Cell(letter, f"PI {short(median)}, {times}× the best")
