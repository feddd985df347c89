"""Cardoso and Souloumiac's complex Givens rotation, shared by JADE and JUST."""

import numpy as np

from jdcore.arrays import EPS, Array
from jdcore.kernels import kernel, power


@kernel
def best_rotation(blocks: Array, real: bool) -> tuple[complex, complex]:
    """(c, s) of the [[c, conj(s)], [−s, c]] that makes a stack of 2×2 blocks most diagonal."""
    gram = np.zeros((3, 3))
    size = 0.0
    for k in range(len(blocks)):
        ii, ij, ji, jj = blocks[k, 0, 0], blocks[k, 0, 1], blocks[k, 1, 0], blocks[k, 1, 1]
        h = (ii - jj, ij + ji, 0j if real else 1j * (ji - ij))
        size += power(ii) + power(jj)
        for row in range(3):
            for column in range(3):
                gram[row, column] += (h[row] * h[column].conjugate()).real
    if not EPS**2 * size < gram[1, 1] + gram[2, 2] < np.inf:
        return 1 + 0j, 0j
    u = _leading_eigenvector(gram)
    sign = -1.0 if u[0] < 0 else 1.0
    c = np.sqrt((1 + sign * u[0]) / 2)
    return complex(c), complex(u[1], -u[2]) * (sign / (2 * c))


@kernel
def _leading_eigenvector(gram: Array) -> Array:
    """By Jacobi rotations: at 3×3, LAPACK's call costs ten times more and compiles for seconds."""
    vectors = np.zeros((3, 3))
    vectors[0, 0] = vectors[1, 1] = vectors[2, 2] = 1.0
    for _ in range(12):
        for p, q, r in ((0, 1, 2), (0, 2, 1), (1, 2, 0)):
            off = gram[p, q]
            gap = gram[q, q] - gram[p, p]
            if abs(off) <= 1e-3 * EPS * abs(gap):
                continue
            tangent = 2 * off / (gap + np.copysign(np.sqrt(gap * gap + 4 * off * off), gap))
            c = 1 / np.sqrt(1 + tangent * tangent)
            s = tangent * c
            gram[p, p] -= tangent * off
            gram[q, q] += tangent * off
            gram[p, q] = gram[q, p] = 0.0
            gram[p, r], gram[q, r] = c * gram[p, r] - s * gram[q, r], s * gram[p, r] + c * gram[q, r]
            gram[r, p], gram[r, q] = gram[p, r], gram[q, r]
            for m in range(3):
                x, y = vectors[p, m], vectors[q, m]
                vectors[p, m], vectors[q, m] = c * x - s * y, s * x + c * y
    best = 0
    for m in (1, 2):
        if gram[m, m] > gram[best, best]:
            best = m
    return vectors[best]
