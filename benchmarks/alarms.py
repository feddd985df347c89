"""How often a result warns: of ordinary noisy sets, and of sets with each kind of fault."""

from itertools import product

import numpy as np
from scipy.linalg import eigvals

import jdcore
from jdcore.arrays import Array
from jdcore.problems import Recipe, gaussian

SIZES = [(2, 2), (2, 5), (3, 3), (5, 2), (5, 5), (5, 20), (10, 10), (20, 10)]
SEEDS = range(10)


def has_no_solution(matrices: Array) -> bool:
    """Whether noise has given a pair of real matrices complex eigenvalues. To warn of that is no false alarm."""
    return len(matrices) == 2 and np.isrealobj(matrices) and bool(eigvals(*matrices).imag.any())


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
        warned = np.array([bool(jdcore.diagonalize(problem.matrices).warning) for problem in problems])
        broken = np.array([has_no_solution(problem.matrices) for problem in problems])
        print(f"{noise}: {warned[~broken].sum()} warnings in {(~broken).sum()} ordinary sets,", end=" ")
        print(f"and {warned[broken].sum()} in the {broken.sum()} pairs that the noise left with no solution")
    sets = [other_forms(n, k, seed) for (n, k), seed in product(SIZES, SEEDS)]
    for cause in sets[0]:
        results = [jdcore.diagonalize(each[cause]) for each in sets]
        left = [result for result in results if result.off_diagonal.max() > 1e-3]
        print(f"'{cause}': said of {sum(cause in result.warning for result in left)} of {len(left)} sets left undone")
    for noise in ({}, {"pl_db": 20}, {"samples": 1000}):
        named = []
        for (n, k), field, seed in product([(3, 6), (5, 5), (5, 20), (10, 10)], ("real", "complex"), SEEDS):
            recipe = Recipe(n, k, cond_a=4, field=field).but(**noise)
            matrices, others = (jdcore.make_problem(*recipe.but(seed=seed + s)).matrices for s in (7000, 8000))
            matrices[2] = others[0]
            named.append("Matrix 3 of" in jdcore.diagonalize(matrices).warning)
        print(f"{noise or 'No noise'}: a foreign matrix was named in {sum(named)} of {len(named)} sets")
