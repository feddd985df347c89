"""What whitening is worth to JADE: its median PI over CJDi's on the same problems, at N = K = 5 and cond(A) = 4."""

import numpy as np

import jdcore
from jdcore.arrays import Array, congruence
from jdcore.numerics.definite import whitened
from jdcore.numerics.stopping import normalized
from jdcore.problems import Recipe

SEEDS = range(7000, 7200)
SETS = {
    "Positive definite, 1000 samples": Recipe(cond_a=4, samples=1000),
    "Positive definite, added noise at 20 dB": Recipe(cond_a=4, pl_db=20, definite=True),
    "Indefinite and complex, at 20 dB": Recipe(cond_a=4, pl_db=20),
    "Indefinite and real, at 20 dB": Recipe(cond_a=4, pl_db=20, field="real"),
}


def answers(matrices: Array, definite: bool) -> dict[str, Array]:
    """V by each route that applies."""
    results = {method: jdcore.diagonalize(matrices, method) for method in ("cjdi", "jade", "jade-whitened")}
    found = {route: result.V for route, result in results.items() if result.status != "failed"}
    if definite and np.linalg.eigvalsh(matrices[0])[0] > 0:
        white = whitened(np.eye(len(matrices[0])), matrices[0])
        found["whitened by the first matrix"] = jdcore.diagonalize(congruence(white, matrices), "jade").V @ white
    return found


def main() -> None:
    for name, recipe in SETS.items():
        pairs: dict[str, list[list[float]]] = {}
        for seed in SEEDS:
            problem = jdcore.make_problem(*recipe.but(seed=seed))
            found = answers(problem.matrices, problem.definite)
            pis = {route: jdcore.performance_index(normalized(V)[0] @ problem.mixing) for route, V in found.items()}
            for route in pis.keys() - {"cjdi"}:
                pairs.setdefault(route, []).append([pis[route], pis["cjdi"]])
        print(name)
        for route, runs in sorted(pairs.items()):
            theirs, ours = np.median(runs, axis=0)
            print(f"  {route}: {theirs / ours:.3g} times CJDi's PI, in the {len(runs)} of {len(SEEDS)} that it ran")
    large = [jdcore.diagonalize(jdcore.make_problem(20, 5, seed=seed).matrices, "jade-whitened") for seed in SEEDS[:60]]
    failed = [result.ending for result in large if result.status == "failed"]
    proved = sum("found no" not in ending for ending in failed)
    print(
        f"N = 20, K = 5, indefinite: {len(failed)} of {len(large)} had nothing to whiten by, {proved} of them by proof"
    )
