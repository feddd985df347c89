"""The Cramér–Rao bound on the performance index of a generated problem."""

from collections.abc import Iterable

import numpy as np

from jdcore.arrays import Array
from jdcore.numerics.direct_fit import Curvature, mixing_changes
from jdcore.problems import Problem

LARGEST_N = 12
"""Under added noise the Fisher matrix has 2N(N − 1) rows; past this N, inverting it would hold up the charts."""


def fisher_matrix(problem: Problem) -> Array:
    """The information on E under added noise, where the estimate is A(I + E), with the diagonals unknown.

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
    deviations = np.linalg.norm(_added_noise(problem), axis=(1, 2)) / np.sqrt(freedoms)
    weighted = problem.diagonals / deviations[:, None]
    return Curvature(A, np.concatenate([weighted.real, weighted.imag])).dense(mixing_changes(A))


def pair_variances(problem: Problem) -> Array | None:
    """The least variance of each entry of G = V A = I + E that an unbiased method can reach, shape (N, N).

    Entry (i, j) is for source j in output i, and the diagonal is zero. None without noise, where the solution is
    not unique, or past `LARGEST_N` with added noise.
    """
    if problem.samples is None:
        return _under_added_noise(problem)
    sampled = _under_few_samples(problem.diagonals, problem.samples)
    if sampled is None or problem.sensor_noise is None:
        return sampled
    # Each kind of noise alone gives a bound, so the larger holds too, though no method may reach it.
    added = _under_added_noise(problem)
    return None if added is None else np.maximum(sampled, added)


def _under_added_noise(problem: Problem) -> Array | None:
    n = len(problem.mixing)
    if n > LARGEST_N or not _added_noise(problem).any(axis=(1, 2)).all():
        return None
    fisher = fisher_matrix(problem)
    if not (fisher.diagonal() > 0).all():
        return None
    scales = np.sqrt(fisher.diagonal())
    values, vectors = np.linalg.eigh(fisher / scales / scales[:, None])
    if values[0] < 1e-14 * values[-1]:
        return None
    variances = np.zeros((n, n))
    variances[~np.eye(n, dtype=bool)] = ((vectors**2) @ (1 / values) / scales**2).reshape(-1, n * (n - 1)).sum(axis=0)
    return variances


def _added_noise(problem: Problem) -> Array:
    return problem.noise if problem.sensor_noise is None else problem.sensor_noise


def _under_few_samples(diagonals: Array, samples: int) -> Array | None:
    """Each pair of sources has a 2×2 Fisher matrix of its own, in which A does not appear."""
    k = len(diagonals)
    ratios = diagonals.T @ (1 / diagonals) / k
    determinants = ratios * ratios.T - 1
    np.fill_diagonal(determinants, np.inf)
    return ratios / determinants / (k * float(samples)) if determinants.min() > 1e-14 else None


def pi_bound(problem: Problem) -> float | None:
    """The least mean PI that an unbiased method can reach, to first order in the noise.

    None where `pair_variances` is.
    """
    variances = pair_variances(problem)
    if variances is None:
        return None
    n = len(variances)
    powers = np.linalg.norm(problem.mixing, axis=0) ** 2
    return float((variances * (1 + powers[:, None] / powers)).sum()) / (2 * n * (n - 1))


def median_bound(problems: Iterable[Problem]) -> float:
    """The median of `pi_bound` over the problems; infinite where there is none."""
    return float(np.median([pi_bound(problem) or np.inf for problem in problems]))
