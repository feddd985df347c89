"""A small run of the plain CJDi, measured at every rotation."""

from typing import NamedTuple

import numpy as np

from jdcore.algorithms.cjdi import Step, best_rotation, weights
from jdcore.arrays import Array
from jdcore.numerics.metrics import matching_order, off_diagonal_energy, performance_indices
from jdcore.numerics.stopping import normalized
from jdcore.problems import Problem, Recipe
from jdcore.stepwise import cjdi_steps

DEFAULT = Recipe(n=4, k=5, cond_a=3, definite=True)
PLANE = DEFAULT.but(n=2, k=3, cond_a=2, field="real")
MOST_SWEEPS = 8
_STILL = 1e-8
_ROUNDING = 1e-13


class Walk(NamedTuple):
    """Position p is the state after p rotations, and `steps[p]` is the rotation that comes next."""

    steps: list[Step]
    G: Array
    """V A at each position, under the common scaling of V. Sources are numbered so that it ends diagonal."""
    energy: Array
    pi: Array
    wanted: Array
    """(positions, 2): the θ and y of each step if the shear were allowed."""
    shear: bool
    settled: bool
    """False when the sweep limit cut the run short."""
    split: bool
    """Whether each input matrix became two Hermitian parts."""

    @property
    def n(self) -> int:
        return self.G.shape[-1]

    @property
    def real(self) -> bool:
        return self.steps[0].before.dtype.kind == "f"

    @property
    def steps_a_pair(self) -> int:
        """A complex set takes a real step and then an imaginary one."""
        return 1 if self.real else 2

    @property
    def reach(self) -> float:
        """A round bound on |y| that leaves room around every minimum of the run."""
        return float(max(0.5, np.ceil(5 * np.abs(self.wanted[:, 1]).max()) / 4))


def walk_through(problem: Problem, shear: bool = True) -> Walk:
    """Run until the rotations have died away, or for `MOST_SWEEPS` sweeps."""
    n = len(problem.mixing)
    steps = []
    for step in cjdi_steps(problem.matrices, MOST_SWEEPS + 1, _STILL, shear):
        steps.append(step)
        if step.sweep > MOST_SWEEPS:
            break
    moving = [place for place, step in enumerate(steps) if moves(step)]
    settled = steps[-1].sweep <= MOST_SWEEPS
    if settled:
        steps = steps[: max(moving, default=-1) + 2]
    unmixers = [np.eye(n), *(step.V for step in steps[:-1])]
    G = np.array([normalized(V)[0] for V in unmixers]) @ problem.mixing
    G = G[..., matching_order(G[-1].T)]
    energy = np.array([off_diagonal_energy(step.before) for step in steps])
    wanted = np.array([(step.theta, step.y) if shear else best_rotation(step.W)[:2] for step in steps])
    split = len(steps[0].before) > len(problem.matrices)
    return Walk(steps, G, energy, performance_indices(G), wanted, shear, settled, split)


def moves(step: Step) -> bool:
    return max(abs(step.theta), abs(step.y)) > _STILL


def criterion(step: Step, theta: Array | float, y: Array | float) -> Array:
    """The paper's C: the sum of squares that this θ and y would leave in the step's part of entry (i, j)."""
    return ((weights(theta, y) @ step.W) ** 2).sum(axis=-1)


def leftover(step: Step, theta: float, y: float) -> Array:
    """The step's part of each new entry (i, j), with rounding error shown as the 0 that it stands for."""
    entries = weights(theta, y) @ step.W
    return np.where(np.abs(entries) > _ROUNDING, entries, 0.0)
