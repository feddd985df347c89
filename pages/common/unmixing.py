"""A run on a staged scene, cut down to what a page shows of it."""

from typing import NamedTuple

import numpy as np

from jdcore.algorithms import lookup
from jdcore.arrays import Array
from jdcore.demos.scene import Scene, Unmixed
from jdcore.numerics.metrics import off_diagonal_energy
from pages.pool import checkpoint

SHOWN_MATRICES = 5


class Unmixing(NamedTuple):
    """How the outputs of one sweep came about."""

    label: str
    sweep: int
    sweeps: int
    notes: tuple[str, ...]
    names: tuple[str, ...]
    mixing: Array
    global_matrix: Array
    mou: float
    matrix_count: int
    """Of these matrices, those numbered `numbers` (from 1) are in `before` and `after`."""
    numbers: Array
    before: Array
    after: Array
    share_before: float
    share_after: float
    """The share of all K matrices' energy that is off their diagonals."""


def unmix(scene: Scene, method: str, statistics: str) -> Unmixed:
    """Separate the scene, as a job that can be abandoned."""
    return scene.unmix(method, statistics, on_sweep=checkpoint)


def describe_unmixing(unmixed: Unmixed, method: str, sweep: int) -> Unmixing:
    """Describe the run as it stood after `sweep`."""
    before = unmixed.separation.matrices
    after = unmixed.matrices(sweep)
    # The first matrix is the plain covariance, which whitening has already made diagonal.
    picked = np.unique(np.linspace(1, len(before) - 1, SHOWN_MATRICES).astype(int))
    return Unmixing(
        label=lookup(method).label,
        sweep=sweep,
        sweeps=unmixed.sweeps,
        notes=unmixed.separation.notes,
        names=unmixed.scene.names,
        mixing=unmixed.scene.mixing,
        global_matrix=unmixed.outputs(sweep).global_matrix,
        mou=unmixed.mou,
        matrix_count=len(before),
        numbers=picked + 1,
        before=before[picked],
        after=after[picked],
        share_before=_share(before),
        share_after=_share(after),
    )


def _share(matrices: Array) -> float:
    return off_diagonal_energy(matrices) / float(np.linalg.norm(matrices)) ** 2
