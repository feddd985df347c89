"""FAJD: each row in turn minimizes the off-diagonal cost minus β log |det V|.

X.-L. Li and X.-D. Zhang, "Nonorthogonal joint diagonalization free of degenerate solution",
IEEE Transactions on Signal Processing 55(5), 1803–1814, 2007.
"""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms.shared import row_costs
from jdcore.algorithms.task import Task
from jdcore.arrays import Array
from jdcore.numerics.lapack import solve

BETA = 1.0
RIDGE = 1e-15  # of the mean eigenvalue: on an exact set Q_i turns singular at the solution


def sweeps(task: Task) -> Iterator[Array]:
    V = task.start()
    identity = np.eye(task.data.n)
    ridge = RIDGE / task.data.n * identity
    while True:
        yield V
        A = solve(V, identity)
        for i, Q in row_costs(task.data.parts, V):
            column = A[:, i].copy()
            w = solve(Q + Q.trace().real * ridge, column)
            V[i] = w.conj() * (BETA / 4 / abs(np.vdot(w, column))) ** 0.5
            response = V[i].dot(A)
            A -= column[:, None] * ((response - identity[i]) / response[i])  # Sherman and Morrison
