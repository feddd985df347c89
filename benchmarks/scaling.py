"""Complex CJDi in GFLOP/s beside the matrix multiply, and how its time and memory grow with N and K."""

import tracemalloc
from functools import partial

import numpy as np

import jdcore
from benchmarks.timing import best_times

SIZES = [(n, 20) for n in (10, 20, 50, 100, 200)] + [(50, k) for k in (5, 50, 200, 500)] + [(200, 5), (10, 500)]
SWEEPS = 4


def main() -> None:
    square = np.random.default_rng(0).standard_normal((1000, 2000)).view(complex)
    multiply = 8e9 / best_times(lambda: square @ square, rounds=3)[0] / 1e9
    print(f"complex 1000×1000 multiply: {multiply:.0f} GFLOP/s")
    print("A sweep counts as 32·K·N³ operations: the paper's 16·K·N³ multiply-and-adds.")
    print("   N    K  ms a sweep  ns ÷ K·N³  GFLOP/s  ÷ multiply  peak MB  peak ÷ input")
    for n, k in SIZES:
        # With noise, no pair is ever done and skipped.
        matrices = jdcore.make_problem(n, k, cond_a=10, pl_db=25).matrices
        first, more = (partial(jdcore.diagonalize, matrices, max_sweeps=count, tol=0) for count in (1, 1 + SWEEPS))
        shorter, longer = best_times(first, more, rounds=3)
        sweep = (longer - shorter) / SWEEPS
        tracemalloc.start()
        first()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        rate = 32 * k * n**3 / sweep / 1e9
        print(
            f"{n:4} {k:4} {1000 * sweep:11.3g} {1e9 * sweep / (k * n**3):10.2f} {rate:8.0f} {rate / multiply:11.2f}"
            f" {peak / 1e6:8.3g} {peak / matrices.nbytes:13.1f}"
        )
