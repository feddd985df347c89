"""Hermitian matrices and V in one flat buffer, laid out for updates of one pair of rows.

Only the upper triangle is kept. Entry (i, j) of all L matrices is one run of doubles, padded with zeros to
whole lanes; for a complex set the run of imaginary parts follows it. The rows of V come next, in the same
form, and then room for the products of a band of tiles.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array
from jdcore.kernels import inlined, power
from jdcore.kernels.lanes import LANES, load, store, total, zeros
from jdcore.kernels.order import BAND


class Layout(NamedTuple):
    where: Array
    """(N + 1, N): where entry (i, j) or (j, i) starts; the last row holds the starts of V's rows."""
    matrices: int
    width: int
    row_width: int
    complex: bool


# A kernel takes the buffer and then the layout's fields: Numba is slow to unpack a tuple on each call.
Sweep = Callable[[Array, Array, int, int, int, bool], object]


def packed_sweeps(sweep: Sweep, parts: Array, start: Array) -> Iterator[Array]:
    """Yield `start`, then V after each call of `sweep` on the packed `parts`."""
    yield start
    count, n, _ = parts.shape
    layout, upper = _layout(n, count, parts.dtype.kind == "c")
    boundary = layout.where[n, 0]
    halves = 2 if layout.complex else 1
    end = boundary + n * halves * layout.row_width
    size = end + BAND * LANES * LANES
    spare = np.zeros(size + LANES)
    buffer = spare[-spare.ctypes.data // 8 % LANES :][:size]  # on a cache line
    entries = buffer[:boundary].reshape(-1, halves, layout.width)[..., :count]
    rows = buffer[boundary:end].reshape(n, halves, -1)[..., :n]
    triangle = parts.reshape(count, -1).take(upper, axis=1).T
    real = rows[:, 0]
    entries[:, 0], real[:] = triangle.real, start.real
    if layout.complex:
        entries[:, 1], rows[:, 1] = triangle.imag, start.imag
    while True:
        sweep(buffer, *layout)
        yield real + 1j * rows[:, 1] if layout.complex else real.copy()


@lru_cache(maxsize=16)
def _layout(n: int, count: int, is_complex: bool) -> tuple[Layout, Array]:
    width = -(-count // LANES) * LANES
    row_width = -(-n // LANES) * LANES
    i, j = np.triu_indices(n)
    where = np.empty((n + 1, n), dtype=np.intp)
    where[i, j] = where[j, i] = np.arange(len(i)) * width
    where[n] = len(i) * width + np.arange(n) * row_width
    if is_complex:
        where *= 2
    return Layout(where, count, width, row_width, is_complex), i * n + j


@inlined
def energy(T: Array, layout: Layout) -> float:
    """The sum of squares over the stored triangles."""
    squares = zeros()
    for lane in range(0, layout.where[-1, 0], LANES):
        squares += load(T, lane) * load(T, lane)
    return total(squares)


@inlined
def mix_real(T: Array, layout: Layout, n: int, i: int, j: int, a: float, b: float, c: float, d: float) -> None:
    """T_l ← H T_l H^T and V ← H V, where H is [[a, b], [c, d]] on rows i < j of the first n."""
    where, width = layout.where, layout.width
    ii, jj, ij = where[i, i], where[j, j], where[i, j]
    for lane in range(0, width, LANES):
        p, q, o = load(T, ii + lane), load(T, jj + lane), load(T, ij + lane)
        # Rows i and j meet in the 2×2 block: it is mixed with the rest, then overwritten.
        for m in range(n):
            _mix_lanes(T, where[i, np.uintp(m)] + lane, where[j, np.uintp(m)] + lane, a, b, c, d)
        store(T, ii + lane, a * a * p + b * b * q + 2 * a * b * o)
        store(T, jj + lane, c * c * p + d * d * q + 2 * c * d * o)
        store(T, ij + lane, a * c * p + b * d * q + (a * d + b * c) * o)
    for lane in range(0, layout.row_width, LANES):
        _mix_lanes(T, where[-1, i] + lane, where[-1, j] + lane, a, b, c, d)


@inlined
def _mix_lanes(T: Array, first: int, second: int, a: float, b: float, c: float, d: float) -> None:
    x, y = load(T, first), load(T, second)
    store(T, first, a * x + b * y)
    store(T, second, c * x + d * y)


@inlined
def mix_complex(T: Array, layout: Layout, i: int, j: int, a: complex, b: complex, c: complex, d: complex) -> None:
    """T_l ← H T_l H^H and V ← H V, where H is [[a, b], [c, d]] on rows i < j."""
    where = layout.where
    width = layout.width
    n = layout.where.shape[1]
    ii, jj, ij = where[i, i], where[j, j], where[i, j]
    ab, cd = 2 * a * b.conjugate(), 2 * c * d.conjugate()
    ac, bd, ad, bc = a * c.conjugate(), b * d.conjugate(), a * d.conjugate(), b * c.conjugate()
    aa, bb, cc, dd = power(a), power(b), power(c), power(d)
    for lane in range(0, width, LANES):
        p, q = load(T, ii + lane), load(T, jj + lane)
        re, im = load(T, ij + lane), load(T, ij + width + lane)
        store(T, ii + lane, aa * p + bb * q + ab.real * re - ab.imag * im)
        store(T, jj + lane, cc * p + dd * q + cd.real * re - cd.imag * im)
        store(T, ij + lane, ac.real * p + bd.real * q + (ad + bc).real * re - (ad - bc).imag * im)
        store(T, ij + width + lane, ac.imag * p + bd.imag * q + (ad + bc).imag * re + (ad - bc).real * im)
    # Left of the diagonal the buffer holds the conjugate, which flips the sign of the imaginary part.
    for first, last, sign_i, sign_j in ((0, i, -1.0, -1.0), (i + 1, j, 1.0, -1.0), (j + 1, n, 1.0, 1.0)):
        for m in range(first, last):
            _mix_runs(T, where[i, np.uintp(m)], where[j, np.uintp(m)], width, a, b, c, d, sign_i, sign_j)
    _mix_runs(T, where[n, i], where[n, j], layout.row_width, a, b, c, d, 1.0, 1.0)


@inlined
def _mix_runs(
    T: Array, x: int, y: int, width: int, a: complex, b: complex, c: complex, d: complex, sx: float, sy: float
) -> None:
    for lane in range(0, width, LANES):
        xr, xi = load(T, x + lane), load(T, x + width + lane)
        yr, yi = load(T, y + lane), load(T, y + width + lane)
        store(T, x + lane, a.real * xr - sx * a.imag * xi + b.real * yr - sy * b.imag * yi)
        store(T, y + lane, c.real * xr - sx * c.imag * xi + d.real * yr - sy * d.imag * yi)
        store(T, x + width + lane, sx * a.imag * xr + a.real * xi + sx * b.imag * yr + sx * sy * b.real * yi)
        store(T, y + width + lane, sy * c.imag * xr + sx * sy * c.real * xi + sy * d.imag * yr + d.real * yi)


@inlined
def mix(T: Array, layout: Layout, i: int, j: int, a: complex, b: complex, c: complex, d: complex) -> None:
    """`mix_complex` or `mix_real`, whichever the set needs."""
    if layout.complex:
        mix_complex(T, layout, i, j, a, b, c, d)
    else:
        mix_real(T, layout, layout.where.shape[1], i, j, a.real, b.real, c.real, d.real)
