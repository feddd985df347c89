"""How often a result warns that much is left off the diagonal: of ordinary noisy sets, and of sets of other forms."""

from itertools import product

import numpy as np

import jdcore
from jdcore.arrays import Array
from jdcore.problems import Recipe, gaussian

SIZES = [(2, 2), (2, 5), (3, 3), (5, 2), (5, 5), (5, 20), (10, 10), (20, 10)]
SEEDS = range(10)


def other_forms(n: int, k: int, seed: int) -> dict[str, Array]:
    """A set for each cause, by the words that name it."""
    stream = np.random.default_rng(seed)
    P, D = gaussian(stream, (n, n), "complex"), gaussian(stream, (k, 1, n), "complex")
    pair = jdcore.make_problem(n, 2, field="real", seed=seed, definite=True).matrices
    return {
        "share their eigenvectors": P.real * D.real @ np.linalg.inv(P.real),
        "complex symmetric": P * D @ P.T,
        "outweighs": pair * np.array([1, 1e11])[:, None, None],
    }


def main() -> None:
    for noise in ({"pl_db": 30}, {"pl_db": 20}, {"pl_db": 10}, {"samples": 100}):
        problems = [
            jdcore.make_problem(*Recipe(n, k, cond_a=cond_a, field=field, seed=seed).but(**noise))
            for (n, k), cond_a, field, seed in product(SIZES, (4, None, 150), ("real", "complex"), SEEDS)
        ]
        alarms = sum(bool(jdcore.diagonalize(problem.matrices).warning) for problem in problems)
        print(f"{noise}: {alarms} warnings in {len(problems)} ordinary sets")
    sets = [other_forms(n, k, seed) for (n, k), seed in product(SIZES, SEEDS)]
    for cause in sets[0]:
        results = [jdcore.diagonalize(each[cause]) for each in sets]
        left = [result for result in results if result.off_diagonal.max() > 1e-3]
        print(f"'{cause}': said of {sum(cause in result.warning for result in left)} of {len(left)} sets left undone")
