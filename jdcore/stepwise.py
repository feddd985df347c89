"""CJDi in plain NumPy, as the paper's table has it, one rotation at a time.

This is the version to read. `jdcore.diagonalize` runs a compiled kernel, which a test holds to it.
"""

from collections.abc import Iterator
from itertools import combinations, product
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from jdcore.arrays import Array, congruence, number_between, whole_number
from jdcore.numerics.checked_set import CheckedSet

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


def cjdi_steps(matrices: ArrayLike, max_sweeps: int = 100, tol: float = 1e-8, shear: bool = True) -> Iterator[Step]:
    """Run CJDi and yield every rotation. A real symmetric set takes no imaginary steps.

    Parameters
    ----------
    matrices : array_like, shape (K, N, N)
    max_sweeps : int
    tol : float
        The paper's τ: stop after a sweep in which no |sin θ| or |sinh y| exceeds it.
    shear : bool
        False holds y at 0, so that V stays unitary.
    """
    max_sweeps, tol = whole_number(max_sweeps, "max_sweeps", 0), number_between(tol, "tol", 0, 0.5)
    data = CheckedSet.of(matrices)
    M, V = data.parts, np.eye(data.n)
    for sweep in range(1, max_sweeps + 1):
        largest = 0.0
        for (i, j), imaginary in product(combinations(range(data.n), 2), [False, True][: 2 - data.real]):
            p, q, entry = M[:, i, i].real, M[:, j, j].real, M[:, i, j]
            W = np.array([(p + q) / 2, (p - q) / 2, entry.imag if imaginary else entry.real])
            theta, y, rule = best_rotation(W, shear)
            H = np.eye(data.n, dtype=M.dtype)
            H[np.ix_([i, j], [i, j])] = S(y, imaginary) @ G(theta, imaginary)
            before, M, V = M, congruence(H, M), H @ V
            largest = max(largest, abs(np.sin(theta)), abs(np.sinh(y)))
            yield Step(sweep, i, j, imaginary, W, theta, y, rule, before, M, V)
        if largest <= tol:
            return


def best_rotation(W: Array, shear: bool = True) -> tuple[float, float, Rule]:
    """The θ and y that minimize vᵀ R v under vᵀ J v = 1, where R = W Wᵀ, and the rule that chose them."""
    if np.linalg.norm(W[2]) <= 1e-14 * np.linalg.norm(W):
        return 0.0, 0.0, "skip"
    R = W @ W.T
    values, vectors = np.linalg.eig(J @ R)
    v = vectors[:, np.argsort(values.real)[1]].real
    rule: Rule = "pencil"
    # A degenerate pencil has a whole line of minima, or has its minimum at an infinite shear.
    if not shear or np.linalg.matrix_rank(W, rtol=1e-8) < 2 or v @ J @ v < 1e-7:
        v, rule = np.append(0, np.linalg.eigh(R[1:, 1:]).eigenvectors[:, 0]), "givens"
    v = v / np.copysign(np.sqrt(v @ J @ v), v[2])
    return float(np.arctan2(-v[1], v[2]) / 2), float(np.arcsinh(v[0]) / 2), rule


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
