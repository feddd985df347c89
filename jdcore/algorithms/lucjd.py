"""LUCJD: add the best multiple of one row to another, upper triangle then lower, and balance the rows.

K. Wang, X.-F. Gong and Q.-H. Lin, "Complex non-orthogonal joint diagonalization based on LU and LQ decompositions",
Proceedings of LVA/ICA, Tel Aviv, 2012.

`plain_sweep` states the rule. `sweeps` runs it compiled, and a test holds the two together.

The limit on a step and the balancing are those of the authors' code. That balancing overshoots: a row that is twice
too large becomes twice too small. Under noise V then swings to and fro about its answer and never stops, so once it
swings we take the square root of the factors. The fixed points are the same.
"""

from collections import deque
from collections.abc import Iterator

import numpy as np

from jdcore.algorithms.task import Task
from jdcore.arrays import Array, adjoint, congruence, unit_rows
from jdcore.kernels.lucjd import lucjd_sweep
from jdcore.kernels.packed import packed_sweeps


def plain_sweep(M: Array) -> Array:
    """The product of one sweep's steps, for the matrices M of shape (K, N, N)."""
    k, n, _ = M.shape
    upper = [(i, j) for i in range(n) for j in range(i + 1, n)]
    lower = [(i, j) for i in range(n) for j in range(i)]
    V = np.eye(n)
    for i, j in upper + lower:
        # Row i gains a times row j, with the a that leaves the least in row and column i off the diagonal.
        rows = np.concatenate([M, adjoint(M)])[:, :, np.arange(n) != i]
        a = -np.sum(rows[:, i] * rows[:, j].conj()) / np.sum(np.abs(rows[:, j]) ** 2)
        H = np.eye(n, dtype=M.dtype)
        H[i, j] = a / max(abs(a), 1)
        M = congruence(H, M)
        V = H @ V
    balance = k / np.abs(M).sum(axis=(0, 2))
    return balance[:, None] * V


def sweeps(task: Task) -> Iterator[Array]:
    paired = not task.data.hermitian
    parts = task.started_parts()
    if paired:  # the balancing needs each M_k, so both its parts are kept even where one is zero
        M = congruence(task.start(), task.data.matrices)
        parts = np.concatenate([M + adjoint(M), (M - adjoint(M)) * -1j]) / 2

    damped = False

    def sweep(buffer: Array, where: Array, count: int, width: int, row_width: int, is_complex: bool) -> None:
        lucjd_sweep(buffer, where, count, width, row_width, is_complex, paired, damped)

    recent: deque[Array] = deque(maxlen=3)
    for V in packed_sweeps(sweep, parts, task.start()):
        yield V
        if not damped:
            recent.append(unit_rows(V))
            damped = len(recent) == 3 and _swings(*recent)


def _swings(first: Array, second: Array, third: Array) -> bool:
    """Whether the last sweep took back nearly all of the one before."""
    both, last = third - first, third - second
    return bool(np.vdot(both, both).real < 0.2**2 * np.vdot(last, last).real)
