"""ACDC's new columns for small N, compiled. `jdcore.algorithms.acdc` states the rule that it follows."""

import math

import numpy as np

from jdcore.arrays import Array
from jdcore.kernels import inlined, kernel, power

# So many squarings tell apart any two eigenvalues that differ in double precision.
_MOST_SQUARINGS = 60


@kernel
def acdc_columns(parts: Array, diagonals: Array, overlaps: Array, A: Array) -> None:
    n = len(A)
    P, B, scratch = np.empty((n, n), A.dtype), np.empty((n, n), A.dtype), np.empty((n, n), A.dtype)
    for column in range(n):
        for i in range(n):
            for j in range(n):
                P[i, j] = 0
                for k in range(len(parts)):
                    P[i, j] += diagonals[column, k] * parts[k, i, j]
                for other in range(n):
                    if other != column:
                        P[i, j] -= overlaps[column, other] * A[i, other] * A[j, other].conjugate()
        _project_on_leading(P, B, scratch)
        value, best = 0.0, 0
        for i in range(n):
            if B[i, i].real > B[best, best].real:
                best = i
            for j in range(n):
                value += (P[i, j] * B[j, i]).real
        size = math.sqrt(max(value, 0.0) / overlaps[column, column] / B[best, best].real)
        for i in range(n):
            A[i, column] = size * B[i, best]


@inlined
def _project_on_leading(P: Array, B: Array, scratch: Array) -> None:
    """Make B = v v^H, where v is the unit eigenvector of P's largest eigenvalue.

    Once P is shifted to have no negative eigenvalue, squaring it again and again leaves only that one.
    """
    n = len(P)
    energy = 0.0
    for i in range(n):
        for j in range(n):
            B[i, j] = P[i, j]
            energy += power(P[i, j])
    for i in range(n):
        B[i, i] += math.sqrt(energy)
    for squarings in range(_MOST_SQUARINGS):
        trace = 0.0
        for i in range(n):
            for j in range(i + 1):
                scratch[i, j] = 0
                for m in range(n):
                    scratch[i, j] += B[i, m] * B[j, m].conjugate()
            trace += scratch[i, i].real
        for i in range(n):
            for j in range(i + 1):
                B[i, j] = scratch[i, j] * (1 / trace)
                B[j, i] = B[i, j].conjugate()
        # B had a trace of 1. If its square has too, it was of rank one to nine digits, and the square is to eighteen.
        if squarings and trace > 1 - 1e-9:
            return
