"""The paper's problems: complex Gaussian draws, drawn again until they meet the scenario's conditions."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array
from jdcore.numerics.metrics import diagonal_condition, modulus_of_uniqueness
from jdcore.problems import Problem, add_noise, exact_matrices, gaussian
from jdcore.problems.scenarios import HARD_VALUES
from jdcore.study.plan import Case, K

ILL_MIXING = 100
WEAK_SOURCE = 1e-4

METHOD = (
    "A, the K = 5 diagonals and the noise are complex Gaussian. A plain draw seldom meets the paper's "
    "limits, so it is drawn again until it does; nothing is bent to fit. Every algorithm gets the same "
    "problems and at most 100 sweeps. Where the paper is silent we chose: “MOU ≈ 0.9” means 0.88 to 0.92; "
    "the small term that brings two sources together is scaled to MOU = 1 − 5e-7; the weak source is drawn "
    "again until every D_k has a condition number above 1e4; and the noise levels, lost with the figures, "
    "are 10 to 50 dB. PI is measured with the columns of V⁻¹ at unit norm. A failed run counts with the PI "
    "of its last sound V."
)


class Limits(NamedTuple):
    """The good conditions of the reference scenario."""

    cond_a: int
    cond_d: int
    least_mou: float
    most_mou: float
    mou_words: str


def limits(n: int) -> Limits:
    """The paper's at N = 5 and 50. Other sizes follow their pattern, and keep the MOU as drawn."""
    if n <= 5:
        return Limits(5, 10, 0, 0.6, "MOU < 0.6")
    if n == 50:
        return Limits(50, 50, 0.88, 0.92, "MOU ≈ 0.9")
    return Limits(n, max(n, 10), 0, 1, "MOU as drawn")


def conditions(n: int, scenario: str) -> str:
    """The scenario in the words of a figure's caption."""
    good = limits(n)
    words = {
        "mou": good.mou_words,
        "cond_a": f"cond(A) < {good.cond_a}",
        "cond_d": f"cond(D) < {good.cond_d}",
    }
    hard = {"mou": "MOU > 1 − 1e-6", "cond_a": f"cond(A) > {ILL_MIXING}", "cond_d": "cond(D) > 1e4"}
    return ", ".join(hard[factor] if factor == scenario else text for factor, text in words.items())


def paper_problem(case: Case, seed: int) -> Problem:
    """The problem of one case. It depends on nothing but its arguments.

    A, the diagonals and the noise have a stream each, so the scenarios of one run share what they leave
    alone, and its noise levels differ only in the size of the noise.
    """
    n, scenario, pl_db = case.setup
    mixing = _mixing(seed, n, case.run, scenario == "cond_a")
    diagonals = _diagonals(_stream(seed, n, case.run, 1), n, scenario)
    matrices = exact_matrices(mixing, diagonals)
    if pl_db is not None:
        noise = gaussian(_stream(seed, n, case.run, 2), matrices.shape, "complex")
        matrices = add_noise(matrices, noise, pl_db)
    return Problem(matrices, mixing.copy(), diagonals)


def _stream(seed: int, *key: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


@lru_cache(maxsize=256)
def _mixing(seed: int, n: int, run: int, ill: bool) -> Array:
    stream = _stream(seed, n, run, 0)
    while True:
        draws = gaussian(stream, (max(1000 // n**2, 1), n, n), "complex")
        found = np.linalg.cond(draws)
        kept = found > ILL_MIXING if ill else found < limits(n).cond_a
        if kept.any():
            return draws[kept.argmax()].copy()


def _diagonals(stream: np.random.Generator, n: int, scenario: str) -> Array:
    good = limits(n)
    while True:
        drawn = gaussian(stream, (K, n), "complex")
        if diagonal_condition(drawn) >= good.cond_d:
            continue
        if not good.least_mou <= modulus_of_uniqueness(drawn) < good.most_mou:
            continue
        if scenario == "cond_d":
            drawn[:, 1] *= WEAK_SOURCE
            if min(diagonal_condition(row[None]) for row in drawn) <= 1 / WEAK_SOURCE:
                continue
        elif scenario == "mou":
            drawn[:, 1] = _nearly(drawn[:, 0], drawn[:, 1])
            if diagonal_condition(drawn) >= good.cond_d:
                continue
        return drawn


def _nearly(first: Array, direction: Array) -> Array:
    """first + ζ, with ζ along `direction` and just so large that the two have the hard MOU."""
    power = np.vdot(first, first).real
    across = direction - first * np.vdot(first, direction) / power
    # To first order in ζ, 1 − MOU is half the squared angle.
    return first + direction * np.sqrt(2 * (1 - HARD_VALUES["mou"]) * power) / np.linalg.norm(across)
