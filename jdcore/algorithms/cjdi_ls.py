"""CJDi, then Levenberg–Marquardt on the weighted direct least-squares fit. Ours, not the paper's."""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms import cjdi
from jdcore.algorithms.shared import solve
from jdcore.algorithms.task import Task
from jdcore.arrays import EPS, Array
from jdcore.direct_fit import Curvature, Fit, mixing_changes
from jdcore.stopping import normalized, settled

HANDOVER = 1e-7
DENSE_UP_TO = 8
CG_STEPS = 40


def sweeps(task: Task) -> Iterator[Array]:
    rotations = cjdi.sweeps(task)
    V, A = normalized(next(rotations))
    yield V
    for _ in range(max(task.max_sweeps // 2, 1)):
        previous = A
        V, A = normalized(next(rotations))
        if settled(V, previous, max(task.tol, HANDOVER)):
            break  # without yielding: the driver would take that for the end
        yield V

    data, identity = task.data, np.eye(task.data.n)
    parts = data.parts / np.linalg.norm(data.matrices, axis=(1, 2))[data.origins, None, None]
    fit, damping = Fit(parts, A), 1e-4
    rounding = len(parts) * (16 * EPS) ** 2
    while True:
        curvature, descent = Curvature(fit.A, fit.diagonals), fit.descent()
        # An exact fit has nothing to gain, and its gradient is rounding noise.
        while fit.cost > rounding and damping < 1e8:
            step = (_exact_step if data.n <= DENSE_UP_TO else _iterated_step)(curvature, descent, damping)
            if np.vdot(step, descent).real <= 1e-13 * fit.cost:
                break
            trial = Fit(parts, fit.A + step)
            if trial.cost < fit.cost:
                fit, damping = trial, max(damping / 10, 1e-12)
                break
            damping *= 10
        yield solve(fit.A, identity)


def _exact_step(curvature: Curvature, descent: Array, damping: float) -> Array:
    changes = mixing_changes(curvature.A)
    flat = changes.reshape(len(changes), -1)
    normal = curvature.dense(changes)
    normal += np.diag(damping * np.abs(normal.diagonal()) + EPS**2)
    return (solve(normal, (flat.conj() @ descent.ravel()).real) @ flat).reshape(descent.shape)


def _iterated_step(curvature: Curvature, descent: Array, damping: float) -> Array:
    """Conjugate gradients, damped and preconditioned by the ALS step."""
    metric = curvature.alternating
    inverse = solve(metric, np.eye(len(metric)))
    step, residual = np.zeros_like(descent), descent
    direction = residual @ inverse
    size = first = np.vdot(residual, direction).real
    for _ in range(CG_STEPS):
        image = curvature(direction) + damping * (direction @ metric)
        bend = np.vdot(direction, image).real
        if not (bend > 0 and size > 1e-4 * first):
            break
        step, residual = step + size / bend * direction, residual - size / bend * image
        preconditioned, previous = residual @ inverse, size
        size = np.vdot(residual, preconditioned).real
        direction = preconditioned + size / previous * direction
    return step
