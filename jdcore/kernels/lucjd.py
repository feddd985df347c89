"""LUCJD's compiled sweep. `jdcore.algorithms.lucjd` states the rule that it follows."""

import math

import numpy as np

from jdcore.arrays import Array
from jdcore.kernels import inlined, kernel, power
from jdcore.kernels.lanes import LANES, load, store, total, zeros
from jdcore.kernels.packed import Layout, mix


@kernel
def lucjd_sweep(
    T: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool, paired: bool, damped: bool
) -> None:
    """With `paired`, T holds the K Hermitian parts of the M_k and then their K skew parts; otherwise the M_k."""
    layout = Layout(where, count, width, row_width, is_complex)
    n = where.shape[1]
    for upper in (True, False):
        for i in range(n):
            first, last = (i + 1, n) if upper else (0, i)
            for j in range(first, last):
                a = _best_multiple(T, layout, i, j)
                if power(a) > 1:
                    a /= abs(a)
                above, below = (a, 0j) if upper else (0j, a)
                mix(T, layout, min(i, j), max(i, j), 1 + 0j, above, below, 1 + 0j)
    factors = np.zeros(n)
    _balancing_factors(T, layout, paired, factors)
    _scale_rows(T, layout, np.sqrt(factors) if damped else factors)


@inlined
def _best_multiple(T: Array, layout: Layout, i: int, j: int) -> complex:
    where, width = layout.where, layout.width
    re = im = squares = zeros()
    for m in range(where.shape[1]):
        if m == i:
            continue
        for lane in range(0, width, LANES):
            xr, yr = load(T, where[i, m] + lane), load(T, where[j, m] + lane)
            re = re + xr * yr
            squares = squares + yr * yr
            if layout.complex:
                xi = (1.0 if m > i else -1.0) * load(T, where[i, m] + width + lane)
                yi = (1.0 if m > j else -1.0) * load(T, where[j, m] + width + lane)
                re = re + xi * yi
                im = im + xi * yr - xr * yi
                squares = squares + yi * yi
    norm = total(squares)
    return complex(-total(re) / norm, -total(im) / norm) if norm > 0 else 0j


@inlined
def _balancing_factors(T: Array, layout: Layout, paired: bool, factors: Array) -> None:
    """Fill the zeros `factors` with K / Σ_k Σ_m |M_k(i, m)|."""
    n = len(factors)
    matrices = layout.matrices // 2 if paired else layout.matrices
    for i in range(n):
        for m in range(i, n):
            above = below = 0.0
            for k in range(matrices):
                even = _entry(T, layout, layout.where[i, m] + k)
                odd = _entry(T, layout, layout.where[i, m] + matrices + k) if paired else 0j
                above += math.sqrt(power(even + 1j * odd))
                below += math.sqrt(power(even - 1j * odd))
            factors[i] += above
            if m > i:
                factors[m] += below
    for i in range(n):
        factors[i] = matrices / factors[i] if factors[i] > 0 else 1.0


@inlined
def _entry(T: Array, layout: Layout, at: int) -> complex:
    return complex(T[at], T[at + layout.width] if layout.complex else 0.0)


@inlined
def _scale_rows(T: Array, layout: Layout, factors: Array) -> None:
    """T_l ← D T_l D and V ← D V, where D holds the factors."""
    n = len(factors)
    halves = 2 if layout.complex else 1
    for i in range(n):
        for m in range(i, n):
            _scale_run(T, layout.where[i, m], halves * layout.width, factors[i] * factors[m])
        _scale_run(T, layout.where[n, i], halves * layout.row_width, factors[i])


@inlined
def _scale_run(T: Array, start: int, length: int, factor: float) -> None:
    for lane in range(start, start + length, LANES):
        store(T, lane, factor * load(T, lane))
