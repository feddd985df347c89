"""The modified JDi, for real symmetric sets: one shear and Givens rotation for each pair of rows.

A. Souloumiac, "Nonorthogonal joint diagonalization by combining Givens and hyperbolic rotations",
IEEE Transactions on Signal Processing 57(6), 2222–2231, 2009; as the paper cited in `cjdi.py` modifies it.

For each i < j, rows and columns i and j are mixed by the S(y) G(θ) that minimizes Σ_k M_k(i, j)². That is CJDi's
real step, which `cjdi.py` spells out; on a real set CJDi takes no other.
"""

from collections.abc import Iterator

from jdcore.algorithms import cjdi
from jdcore.algorithms.task import Task
from jdcore.arrays import Array


def sweeps(task: Task) -> Iterator[Array]:
    return cjdi.sweeps(task)
