"""JDi in tiles of 4×4 pairs, for real sets too large for the cache.

A tile's rotations first act on its own eight rows and columns, as a small packed set whose V is their product. That
product then moves the rest of those rows in one pass, which reads and writes a quarter of the memory.
"""

import numpy as np

from jdcore.arrays import Array
from jdcore.kernels import inlined, kernel
from jdcore.kernels.lanes import LANES, load, store
from jdcore.kernels.order import BAND, rows, waves
from jdcore.kernels.packed import Layout, energy, mix_real
from jdcore.kernels.pencil import WORK, gather, solve_all, transform

SIDE = LANES // 2


@kernel
def tiled_sweep(
    T: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool, damping: float
) -> float:
    """JDi's sweep, with the waves made of tiles in place of pairs."""
    layout = Layout(where, count, width, row_width, is_complex)
    n = where.shape[1]
    tiles = np.empty((BAND, LANES + 1, LANES), np.intp)
    sizes = np.empty(BAND, np.intp)
    work = np.zeros(WORK)
    before = energy(T, layout)
    products = len(T) - BAND * LANES * LANES
    # A block's own pairs go with the first tile of its row, so an empty block follows the last.
    blocks = -(-n // SIDE) + 1
    for band in range(0, blocks - 1, BAND):
        for wave in range(*waves(band, blocks)):
            low, high = rows(band, wave, blocks)
            if wave - low == blocks - 1 and low < blocks - 2:
                low += 1
            for slot in range(high - low):
                first, second = SIDE * (low + slot), SIDE * (wave - low - slot)
                sizes[slot] = _open(T, where, tiles[slot], first, second, products + slot * LANES * LANES)
            for i in range(SIDE):
                for j in range(i + 1, LANES):
                    # Only a wave's last tile can lie on the diagonal.
                    if j >= SIDE:
                        begin = 0
                    elif wave == 2 * high - 1:
                        begin = max(high - low - 1, 0)
                    else:
                        begin = max(high - low, 0)
                    for slot in range(begin, high - low):
                        if j < sizes[slot]:
                            gather(work, slot, T, tiles[slot, i, i], tiles[slot, j, j], tiles[slot, i, j], width)
                    if begin < high - low and j < sizes[high - low - 1]:  # the last tile is the largest
                        solve_all(work)
                    for slot in range(begin, high - low):
                        if j < sizes[slot]:
                            tile = tiles[slot]
                            c, x, z = transform(work, slot, T, tile[i, i], tile[j, j], tile[i, j], width, damping)
                            mix_real(T, Layout(tile, count, width, LANES, False), sizes[slot], i, j, c, x, z, c)
            for slot in range(high - low):
                first, second = SIDE * (low + slot), SIDE * (wave - low - slot)
                _close(T, layout, first, second, sizes[slot], products + slot * LANES * LANES)
    return energy(T, layout) / before


@inlined
def _open(T: Array, where: Array, tile: Array, first: int, second: int, product: int) -> int:
    """Fill `tile` with the layout of four rows from `first` and four from `second`. Returns how many exist."""
    size = min(SIDE, where.shape[1] - first) + max(min(SIDE, where.shape[1] - second), 0)
    for i in range(size):
        row = where[_row(i, first, second)]
        for j in range(size):
            tile[i, j] = row[_row(j, first, second)]
        tile[LANES, i] = product + i * LANES
    for place in range(LANES * LANES):
        T[np.uintp(product + place)] = 1.0 if place % (LANES + 1) == 0 else 0.0
    return size


@inlined
def _close(T: Array, layout: Layout, first: int, second: int, size: int, product: int) -> None:
    """Apply the tile's product to the rest of its rows, and to V."""
    where = layout.where
    n = layout.where.shape[1]
    for m in range(n + 1):
        if m < n and (first <= m < first + SIDE or second <= m < second + SIDE):
            continue
        starts = where[np.uintp(m)]
        at = (
            _start(starts, 0, first, second, size), _start(starts, 1, first, second, size),
            _start(starts, 2, first, second, size), _start(starts, 3, first, second, size),
            _start(starts, 4, first, second, size), _start(starts, 5, first, second, size),
            _start(starts, 6, first, second, size), _start(starts, 7, first, second, size),
        )  # fmt: skip
        for lane in range(0, layout.width if m < n else layout.row_width, LANES):
            a, b, c, d = load(T, at[0] + lane), load(T, at[1] + lane), load(T, at[2] + lane), load(T, at[3] + lane)
            e, f, g, h = load(T, at[4] + lane), load(T, at[5] + lane), load(T, at[6] + lane), load(T, at[7] + lane)
            for i in range(LANES):
                if i < size:
                    w = T[np.uintp(product + i * LANES) :]
                    mixed = w[0] * a + w[1] * b + w[2] * c + w[3] * d + w[4] * e + w[5] * f + w[6] * g + w[7] * h
                    store(T, at[i] + lane, mixed)


@inlined
def _row(place: int, first: int, second: int) -> np.uintp:
    return np.uintp(first + place if place < SIDE else second + place - SIDE)


@inlined
def _start(starts: Array, place: int, first: int, second: int, size: int) -> int:
    # Past the last row the product's columns are zero, so any row will do.
    return starts[_row(place if place < size else 0, first, second)]
