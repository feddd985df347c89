"""The sensitivity table: how much each algorithm suffers when one factor is made hard."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from jdcore.problems import Recipe
from jdcore.problems.scenarios import HARD_VALUES
from jdcore.wording import short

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


class Outcome(NamedTuple):
    """What the table needs from one run."""

    pi: float
    sweeps_to_solve: int | None


class Cell(NamedTuple):
    letter: str
    numbers: str


def pushed_recipes(recipe: Recipe, hard_n: int) -> dict[str, Recipe]:
    """The noise-free baseline, and one recipe for each factor. Noise is the recipe's own, if it has any."""
    base = recipe.but(pl_db=None)
    hard = {**HARD_VALUES, "n": hard_n, "pl_db": NOISE_DB if recipe.pl_db is None else recipe.pl_db}
    return {BASELINE: base} | {factor: base.but(**{factor: hard[factor]}) for factor in FACTORS}


def rate(outcomes: Mapping[tuple[str, str], Sequence[Outcome]]) -> dict[tuple[str, str], Cell]:
    """Cells by (method, factor), from runs by (method, factor or BASELINE). Missing runs leave cells out."""
    noisy = {key: float(np.median([run.pi for run in runs])) for key, runs in outcomes.items() if key[1] == "pl_db"}
    cells = {key: _noise_cell(median, min(noisy.values())) for key, median in noisy.items()}
    for (method, factor), runs in outcomes.items():
        if factor not in (BASELINE, "pl_db") and (method, BASELINE) in outcomes:
            cells[method, factor] = _exact_cell(runs, outcomes[method, BASELINE])
    return cells


def _median_sweeps(runs: Sequence[Outcome]) -> float:
    solved = [run.sweeps_to_solve for run in runs if run.sweeps_to_solve is not None]
    return float(np.median(solved)) if solved else math.inf


def _exact_cell(runs: Sequence[Outcome], baseline: Sequence[Outcome]) -> Cell:
    share = sum(run.sweeps_to_solve is not None for run in runs) / len(runs)
    before, after = _median_sweeps(baseline), _median_sweeps(runs)
    letter = "H" if share < 0.5 else "L" if share >= 0.9 and after <= 2 * before else "M"
    sweeps = f", {before:g} → {after:g} sweeps".replace("inf", "none") if share else ""
    return Cell(letter, f"{100 * share:.3g} % solved{sweeps}")


def _noise_cell(median: float, best: float) -> Cell:
    ratio = max(median, 1e-300) / max(best, 1e-300)
    times = f"{ratio:.1f}" if ratio < 20 else f"{ratio:.0f}" if ratio < 1000 else short(ratio)
    return Cell("L" if ratio <= 2 else "H" if ratio > 10 else "M", f"PI {short(median)}, {times}× the best")
