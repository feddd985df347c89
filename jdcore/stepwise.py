"""CJDi one rotation at a time, for whoever wants to watch it. The rule itself is in `jdcore.algorithms.cjdi`."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from jdcore.algorithms.cjdi import Step, plain_sweep
from jdcore.arrays import number_between, whole_number
from jdcore.numerics.checked_set import CheckedSet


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
    max_sweeps = whole_number(max_sweeps, "max_sweeps", 0)
    tol = number_between(tol, "tol", 0, 0.5)
    data = CheckedSet.of(matrices)
    M = data.parts
    V = np.eye(data.n, dtype=M.dtype)
    for sweep in range(1, max_sweeps + 1):
        largest = 0.0
        for step in plain_sweep(M, V, sweep, shear):
            largest = max(largest, abs(np.sin(step.theta)), abs(np.sinh(step.y)))
            yield step
        if largest <= tol:
            return
        M, V = step.after, step.V
