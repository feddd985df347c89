"""JUST's compiled sweep. `jdcore.algorithms.just` states the rule that it follows."""

import math

import numpy as np

from jdcore.arrays import EPS, Array
from jdcore.kernels import inlined, kernel, power
from jdcore.kernels.givens import best_rotation


@kernel
def just_sweep(X: Array, V: Array, real: bool) -> None:
    """One sweep in place, on the ratios X of shape (N, N, K − 1)."""
    n, _, count = X.shape
    # The three steps of a pair act on its 2×2 blocks first; their product H, kept last, then moves the rest.
    blocks = np.empty((count + 1, 2, 2), dtype=np.complex128)
    H = blocks[count]
    for i in range(n - 1):
        for j in range(i + 1, n):
            energy = 0.0
            rows = columns = 0j
            for m in range(n):
                if m != i and m != j:
                    for k in range(count):
                        p, q, r, s = X[i, m, k], X[j, m, k], X[m, i, k], X[m, j, k]
                        energy += power(p) + power(q) + power(r) + power(s)
                        rows += p * q.conjugate()
                        columns += r * s.conjugate()
            for k in range(count):
                blocks[k, 0, 0], blocks[k, 0, 1] = X[i, i, k], X[i, j, k]
                blocks[k, 1, 0], blocks[k, 1, 1] = X[j, i, k], X[j, j, k]
            H[0, 0], H[0, 1], H[1, 0], H[1, 1] = 1, 0, 0, 1
            for step in range(1 if real else 2):
                # The real shear leaves the imaginary parts of `rows` and `columns` as they are.
                e = 1 + 0j if step == 0 else 1j
                slope = 2 * (e.conjugate() * rows - e * columns).real
                y = _best_shear(blocks[:count], e, energy, slope)
                energy = energy * math.cosh(2 * y) + slope * math.sinh(2 * y)
                _move_blocks(blocks, complex(math.cosh(y)), e * math.sinh(y), e.conjugate() * math.sinh(y))
            c, s = best_rotation(blocks[:count], real)
            _move_blocks(blocks, c, s.conjugate(), -s)
            a, b, c, d = H[0, 0], H[0, 1], H[1, 0], H[1, 1]
            for m in range(n):
                V[i, m], V[j, m] = a * V[i, m] + b * V[j, m], c * V[i, m] + d * V[j, m]
                for k in range(count):
                    X[i, m, k], X[j, m, k] = a * X[i, m, k] + b * X[j, m, k], c * X[i, m, k] + d * X[j, m, k]
            for m in range(n):
                for k in range(count):
                    X[m, i, k], X[m, j, k] = d * X[m, i, k] - c * X[m, j, k], a * X[m, j, k] - b * X[m, i, k]


@inlined
def _best_shear(blocks: Array, e: complex, a: float, b: float) -> float:
    """The y that minimizes a cosh 2y + b sinh 2y + 2 Σ |p cosh 2y + q sinh 2y|², by Newton's method."""
    even = odd = size = 0.0
    for k in range(len(blocks)):
        p = 0.5 * (e.conjugate() * blocks[k, 0, 1] - e * blocks[k, 1, 0])
        q = 0.5 * (blocks[k, 1, 1] - blocks[k, 0, 0])
        even += power(p) + power(q)
        odd += 2 * (p * q.conjugate()).real
        size += power(blocks[k, 0, 0]) + power(blocks[k, 1, 1])
    u = 0.0
    for _ in range(30):
        grown = math.exp(u)
        cosh, sinh = (grown + 1 / grown) / 2, (grown - 1 / grown) / 2
        cosh2, sinh2 = cosh * cosh + sinh * sinh, 2 * sinh * cosh
        curvature = a * cosh + b * sinh + 4 * (even * cosh2 + odd * sinh2)
        if not curvature > (8 * EPS) ** 2 * size:
            break
        step = (a * sinh + b * cosh + 2 * (even * sinh2 + odd * cosh2)) / curvature
        u -= step
        if abs(step) < 1e-6:  # the error left is of the order of its cube
            break
    return u / 2


@inlined
def _move_blocks(blocks: Array, c: complex, x: complex, z: complex) -> None:
    """B ← S B S^-1 for the blocks and H ← S H for the last, where S = [[c, x], [z, c]] has determinant 1."""
    for k in range(len(blocks)):
        for m in range(2):
            top, bottom = blocks[k, 0, m], blocks[k, 1, m]
            blocks[k, 0, m], blocks[k, 1, m] = c * top + x * bottom, z * top + c * bottom
    for k in range(len(blocks) - 1):
        for m in range(2):
            left, right = blocks[k, m, 0], blocks[k, m, 1]
            blocks[k, m, 0], blocks[k, m, 1] = c * left - z * right, c * right - x * left
