"""What cjdi-ls gains over CJDi, how near it comes to the bound, and what it costs at N = 50."""

import tracemalloc
from functools import partial

import numpy as np

import jdcore
from benchmarks.timing import best_times, judged
from jdcore.arrays import Array
from jdcore.problems import Problem
from jdcore.problems.bound import pi_bound
from jdcore.problems.scenarios import SCENARIOS, scenario_recipe

LEVELS = (10, 20, 30, 40)


def problems(scenario: str, n: int, pl_db: float | None, runs: int) -> list[Problem]:
    return [jdcore.make_problem(*scenario_recipe(scenario, n).but(pl_db=pl_db, seed=seed)) for seed in range(runs)]


def final_pis(method: str, cases: list[Problem]) -> Array:
    return np.array([jdcore.performance_index(jdcore.diagonalize(p.matrices, method).V @ p.mixing) for p in cases])


def main() -> None:
    print(f"N = 5, 200 runs, at PL {LEVELS} dB: CJDi's median PI ÷ that of cjdi-ls")
    for scenario in SCENARIOS:
        gains, to_bound = [], []
        for level in LEVELS:
            cases = problems(scenario, 5, level, 200)
            refined = final_pis("cjdi-ls", cases)
            gains.append(f"{np.median(final_pis('cjdi', cases)) / np.median(refined):.3g}")
            if scenario == "reference":
                to_bound.append(f"{refined.mean() / np.mean([pi_bound(case) or np.nan for case in cases]):.2f}")
        line = f"  {scenario}: {', '.join(gains)}"
        if to_bound:
            line += f"; mean PI ÷ mean bound {', '.join(to_bound)}"
        print(line)

    print("N = 50, 3 runs, exact and at those levels: time ÷ CJDi's (gain in median PI)")
    worst = 0.0
    for scenario in SCENARIOS:
        cells = []
        for pl_db in (None, *LEVELS):
            cases = problems(scenario, 50, pl_db, 3)
            plain, refining = (partial(final_pis, method, cases) for method in ("cjdi", "cjdi-ls"))
            slower, faster = best_times(refining, plain, rounds=2)
            ratio = slower / faster
            worst = max(worst, ratio)
            cell = f"{ratio:.1f}"
            if pl_db is not None:
                cell += f" ({np.median(plain()) / np.median(refining()):.2g})"
            cells.append(cell)
        print(f"  {scenario}: {', '.join(cells)}")
    tracemalloc.start()
    final_pis("cjdi-ls", problems("reference", 50, 20, 1))
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    print(f"  worst {worst:.1f}× (target 20×, {judged(worst <= 20)}); peak {peak:.1f} MB (target 500)")
