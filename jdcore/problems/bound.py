"""The Cramér–Rao bound on the performance index of a generated problem."""

from collections.abc import Iterable

import numpy as np

from jdcore.arrays import Array
from jdcore.numerics.direct_fit import Curvature, mixing_changes
from jdcore.problems import Problem

LARGEST_N = 12
"""The Fisher matrix has 2N(N − 1) rows; past this N, inverting it would hold up the charts."""


def fisher_matrix(problem: Problem) -> Array:
    """The information on E, where the estimate is A(I + E), with the diagonals unknown.

    Rows follow E's off-diagonal entries row by row: real parts, then imaginary ones if A is complex.
    """
    A = problem.mixing
    n = len(problem.mixing)
    # The noise spreads its energy evenly over the real numbers that a matrix of its kind has.
    if A.dtype.kind == "f":
        freedoms = n * (n + 1) // 2
    elif problem.definite:
        freedoms = n * n
    else:
        freedoms = 2 * n * n
    deviations = np.linalg.norm(problem.noise, axis=(1, 2)) / np.sqrt(freedoms)
    weighted = problem.diagonals / deviations[:, None]
    return Curvature(A, np.concatenate([weighted.real, weighted.imag])).dense(mixing_changes(A))


def pi_bound(problem: Problem) -> float | None:
    """The least mean PI that an unbiased method can reach, to first order in the noise.

    None without noise, past `LARGEST_N`, or where the solution is not unique.
    """
    n = len(problem.mixing)
    if n > LARGEST_N or not problem.noise.any(axis=(1, 2)).all():
        return None
    fisher = fisher_matrix(problem)
    if not (fisher.diagonal() > 0).all():
        return None
    scales = np.sqrt(fisher.diagonal())
    values, vectors = np.linalg.eigh(fisher / scales / scales[:, None])
    if values[0] < 1e-14 * values[-1]:
        return None
    variances = ((vectors**2) @ (1 / values) / scales**2).reshape(-1, n * (n - 1)).sum(axis=0)
    powers = np.linalg.norm(problem.mixing, axis=0) ** 2
    weights = (1 + powers[:, None] / powers)[~np.eye(n, dtype=bool)]
    return float(variances @ weights) / (2 * n * (n - 1))


def median_bound(problems: Iterable[Problem]) -> float:
    """The median of `pi_bound` over the problems; infinite where there is none."""
    return float(np.median([pi_bound(problem) or np.inf for problem in problems]))
