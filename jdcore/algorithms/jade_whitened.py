"""The classic two stages: make one positive-definite matrix C the identity, then only turn, as `jade` does.

J.-F. Cardoso and A. Souloumiac, "Blind beamforming for non-Gaussian signals", IEE Proceedings F 140(6), 1993.
Whitening by a combination of the matrices is from A. Belouchrani and A. Cichocki, "Robust whitening procedure in
blind source separation context", Electronics Letters 36(24), 2000.

A turn keeps C the identity, so an error in C stays in V. A given start is whitened by the first sweep, and so
chooses only where the turning begins.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from jdcore.algorithms import jade
from jdcore.algorithms.task import Task
from jdcore.arrays import Array
from jdcore.numerics.checked_set import CheckedSet
from jdcore.numerics.definite import definite_combination, whitened


def whitening_matrix(matrices: ArrayLike) -> Array:
    """The C that the method makes the identity, up to a factor. Raises LinAlgError, with the reason, if it has none."""
    with np.errstate(all="ignore"):
        return definite_combination(CheckedSet.of(matrices))


def sweeps(task: Task) -> Iterator[Array]:
    white = whitened(task.start(), definite_combination(task.data))
    yield white if task.init is None else task.start()
    yield from islice(jade.sweeps(task._replace(init=white)), 1, None)
