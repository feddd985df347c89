"""CJDi: for each pair of rows, a real shear and Givens rotation and then an imaginary one.

A. Mesloub, K. Abed-Meraim and A. Belouchrani, "A new algorithm for complex non-orthogonal joint diagonalization
based on shear and Givens rotations", IEEE Transactions on Signal Processing 62(8), 1913–1925, 2014. arXiv:1306.0331.

`plain_sweep` is the paper's table, and the version to read. `sweeps` runs the same steps compiled, and a test holds
the two together. Both work on the Hermitian parts of the matrices, whose diagonals are real.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from jdcore.algorithms.safeguard import guarded_sweeps
from jdcore.algorithms.shared import on_pair
from jdcore.algorithms.task import Task
from jdcore.arrays import Array, congruence
from jdcore.kernels.cjdi import complex_sweep
from jdcore.kernels.jdi import fastest_real_sweep

J = np.diag([-1.0, 1.0, 1.0])
Rule = Literal["pencil", "givens", "skip"]


class Step(NamedTuple):
    """One rotation H = S(y) G(θ) on rows i < j. Rows count from 0 and sweeps from 1.

    `before` and `after` are the Hermitian parts that are not zero, shape (L, N, N), of the input times the
    power of two that brings its largest entry near 1. `V` includes this rotation.
    """

    sweep: int
    i: int
    j: int
    imaginary: bool
    W: Array
    theta: float
    y: float
    rule: Rule
    before: Array
    after: Array
    V: Array


def plain_sweep(M: Array, V: Array, sweep: int = 1, shear: bool = True) -> Iterator[Step]:
    """One sweep over the Hermitian parts M, shape (L, N, N), that the V so far has led to."""
    for i, j in combinations(range(len(V)), 2):
        # The real step clears as much as it can of the real parts of entry (i, j).
        step = rotate(M, V, sweep, i, j, imaginary=False, shear=shear)
        yield step
        # The imaginary step does so for the imaginary parts, and leaves the real ones as they are.
        if np.iscomplexobj(M):
            step = rotate(step.after, step.V, sweep, i, j, imaginary=True, shear=shear)
            yield step
        M, V = step.after, step.V


def rotate(M: Array, V: Array, sweep: int, i: int, j: int, imaginary: bool, shear: bool) -> Step:
    """M ← H M H^H and V ← H V, with the best H = S(y) G(θ) on rows i and j."""
    M_ii = M[:, i, i].real
    M_jj = M[:, j, j].real
    M_ij = M[:, i, j].imag if imaginary else M[:, i, j].real
    W = np.array([(M_ii + M_jj) / 2, (M_ii - M_jj) / 2, M_ij])
    theta, y, rule = best_rotation(W, shear)
    H = on_pair(S(y, imaginary) @ G(theta, imaginary), i, j, len(V))
    return Step(sweep, i, j, imaginary, W, theta, y, rule, before=M, after=congruence(H, M), V=H @ V)


def best_rotation(W: Array, shear: bool = True) -> tuple[float, float, Rule]:
    """The θ and y that leave the least in entry (i, j), and the rule that chose them.

    The new entries are vᵀ W, with v = `weights(θ, y)`. So v minimizes vᵀ R v under vᵀ J v = 1, where R = W Wᵀ:
    it is the eigenvector of the pencil (R, J) for the median eigenvalue.
    """
    if np.linalg.norm(W[2]) <= 1e-14 * np.linalg.norm(W):
        return 0.0, 0.0, "skip"
    R = W @ W.T
    values, vectors = np.linalg.eig(J @ R)
    median = np.argsort(values.real)[1]
    v = vectors[:, median].real
    rule: Rule = "pencil"
    # A degenerate pencil has a whole line of minima, or has its minimum at an infinite shear.
    if not shear or np.linalg.matrix_rank(W, rtol=1e-8) < 2 or v @ J @ v < 1e-7:
        v = np.append(0, np.linalg.eigh(R[1:, 1:]).eigenvectors[:, 0])
        rule = "givens"
    v = v / np.copysign(np.sqrt(v @ J @ v), v[2])
    theta = np.arctan2(-v[1], v[2]) / 2
    y = np.arcsinh(v[0]) / 2
    return float(theta), float(y), rule


def G(theta: float, imaginary: bool = False) -> Array:
    """The Givens rotation on the pair."""
    e = 1j if imaginary else 1
    return np.array([[np.cos(theta), e * np.sin(theta)], [-np.sin(theta) / e, np.cos(theta)]])


def S(y: float, imaginary: bool = False) -> Array:
    """The shear on the pair."""
    e = 1j if imaginary else 1
    return np.array([[np.cosh(y), e * np.sinh(y)], [np.sinh(y) / e, np.cosh(y)]])


def weights(theta: Array | float, y: Array | float) -> Array:
    """The paper's v, along the last axis: `weights(θ, y) @ W` is the step's part of each new entry (i, j)."""
    stretch = np.cosh(2 * y)
    terms = np.sinh(2 * y), -np.sin(2 * theta) * stretch, np.cos(2 * theta) * stretch
    return np.stack(np.broadcast_arrays(*terms), axis=-1)


def sweeps(task: Task) -> Iterator[Array]:
    parts = task.started_parts()
    compiled = fastest_real_sweep(parts) if task.data.real else complex_sweep
    return guarded_sweeps(compiled, parts, task.start(), task.notes)
