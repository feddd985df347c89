"""The estimated PI over the true one, on seeds that were not used to build it, and what the estimate costs."""

from functools import partial
from time import process_time
from timeit import repeat

import numpy as np

import jdcore
from jdcore.numerics.estimate import estimate_error
from jdcore.problems import Recipe
from jdcore.problems.scenarios import SCENARIOS, scenario_recipe

SEEDS = range(9000, 9200)
NOISES = {"20 dB": {"pl_db": 20}, "1000 samples": {"samples": 1000}}
REFERENCE = scenario_recipe("reference", 5)
LARGE = Recipe(20, 5, cond_a=4, cond_d=8)


def report(name: str, recipe: Recipe, method: str = "cjdi", max_sweeps: int = 100) -> None:
    ratios, mistrusted = [], 0
    for seed in SEEDS:
        problem = jdcore.make_problem(*recipe.but(seed=seed))
        result = jdcore.diagonalize(problem.matrices, method, max_sweeps)
        ratios.append(result.estimated_pi / jdcore.performance_index(result.V @ problem.mixing))
        mistrusted += ratios[-1] < 1 / 3 and "can be trusted" in result.verdict
    low, median, high = np.percentile(ratios, [5, 50, 95])
    within = np.mean(np.abs(np.log(ratios)) <= np.log(3))
    print(f"{name:48} {within:6.0%} {low:6.2g} {median:6.2g} {high:6.2g} {mistrusted / len(SEEDS):8.0%}", flush=True)


def main() -> None:
    print(f"{'CJDi, unless named':48} {'≤ 3×':>6} {'5th':>6} {'median':>6} {'95th':>6}  trusted, yet 3× too hopeful")
    for noise, changes in NOISES.items():
        for scenario, title in SCENARIOS.items():
            report(f"{title}, {noise}", scenario_recipe(scenario, 5).but(**changes))
        report(f"Reference but real, {noise}", REFERENCE.but(field="real", **changes))
        report(f"N = 20, {noise}", LARGE.but(**changes))
    report("Reference but positive definite, 20 dB", REFERENCE.but(pl_db=20, definite=True))
    report("Stopped after two sweeps, 20 dB", REFERENCE.but(pl_db=20), max_sweeps=2)
    report("Pham, 1000 samples", REFERENCE.but(samples=1000), "pham")
    report("CJDi-LS, 20 dB", REFERENCE.but(pl_db=20), "cjdi-ls")
    for n, k in (5, 5), (20, 20), (50, 100):
        matrices = jdcore.make_problem(n, k, cond_a=4, pl_db=20).matrices
        solve = partial(jdcore.diagonalize, matrices)
        tasks = solve, partial(estimate_error, solve().V, matrices), lambda solve=solve: solve().message
        alone, estimate, told = (min(repeat(task, timer=process_time, number=2, repeat=5)) for task in tasks)
        print(f"N = {n}, K = {k}: the estimate costs {estimate / alone:.2f} solves, the message {told / alone - 1:.2f}")
