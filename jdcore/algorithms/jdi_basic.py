"""The basic generalization: JDi on the real embedding of size 2N, then the retrieval of the complex V.

A. Mesloub, K. Abed-Meraim and A. Belouchrani, "A new algorithm for complex non-orthogonal joint diagonalization
based on shear and Givens rotations", IEEE Transactions on Signal Processing 62(8), 1913–1925, 2014. arXiv:1306.0331.
"""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms.safeguard import guarded_sweeps
from jdcore.algorithms.task import Task
from jdcore.arrays import Array, adjoint
from jdcore.kernels.jdi import real_sweep


def sweeps(task: Task) -> Iterator[Array]:
    for embedded in guarded_sweeps(real_sweep, embed(task.started_parts()), embed(task.start()), task.notes):
        A = retrieve(np.linalg.inv(embedded))
        # A real set never mixes the two halves, so each column is purely real or purely imaginary.
        yield np.linalg.inv(A.real + A.imag if task.data.real else A)


def embed(matrices: Array) -> Array:
    """The paper's f: M becomes [[Re M, Im M], [−Im M, Re M]]."""
    return np.block([[matrices.real, matrices.imag], [-matrices.imag, matrices.real]])


def retrieve(mixing: Array) -> Array:
    """Pair each column of the real mixing matrix with its twin, and keep one complex column a pair."""
    n = len(mixing) // 2
    columns = mixing[:n] - 1j * mixing[n:]
    columns /= np.linalg.norm(columns, axis=0)  # twins need not come out with equal norms
    # Twins differ by a factor ±j; the paper's least-squares mismatch falls as this rises.
    match = np.abs((adjoint(columns) @ columns).imag)
    np.fill_diagonal(match, -1)
    kept = []
    for _ in range(n):
        pair = divmod(int(match.argmax()), 2 * n)
        kept.append(min(pair))
        for twin in pair:
            match[twin] = match[:, twin] = -1
    return columns[:, sorted(kept)]
