"""CJDi, then Levenberg–Marquardt on the weighted direct least-squares fit.

The fit is standard tensor least squares: L. Sorber, M. Van Barel and L. De Lathauwer, "Optimization-based algorithms
for tensor decompositions: canonical polyadic decomposition, decomposition in rank-(Lr, Lr, 1) terms, and a new
generalization", SIAM Journal on Optimization 23(2), 695–720, 2013.

We only start it from the method cited in `cjdi.py`. It minimizes the criterion of `acdc.py`.
"""

from collections.abc import Iterator

import numpy as np

from jdcore.algorithms import cjdi
from jdcore.algorithms.task import Task
from jdcore.arrays import EPS, Array
from jdcore.numerics.direct_fit import Curvature, Fit, mixing_changes
from jdcore.numerics.lapack import solve
from jdcore.numerics.stopping import normalized, settled

HANDOVER = 1e-7
DENSE_UP_TO = 8
CG_STEPS = 40
WORK_A_SWEEP = 4
"""Past DENSE_UP_TO, the refinement may spend this many conjugate-gradient steps for each allowed sweep.

A sound fit needs about a hundred in all. Where a source cannot be identified, the fit would creep along a flat
valley for thousands.
"""
FIT_WORK = 8  # evaluating the misfit costs about as much as this many such steps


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

    data = task.data
    identity = np.eye(task.data.n)
    parts = data.parts / np.linalg.norm(data.matrices, axis=(1, 2))[data.origins, None, None]
    if data.weights is not None:
        parts *= np.sqrt(data.weights)[data.origins, None, None]
    fit = Fit(parts, A)
    damping = 1e-4
    rounding = len(parts) * (16 * EPS) ** 2
    budget = WORK_A_SWEEP * max(task.max_sweeps, 100)
    while True:
        curvature = Curvature(fit.A, fit.diagonals)
        descent = fit.descent()
        # An exact fit has nothing to gain, and its gradient is rounding noise.
        while fit.cost > rounding and damping < 1e8:
            if data.n <= DENSE_UP_TO:
                step = _exact_step(curvature, descent, damping)
            elif budget > 0:
                step, work = _iterated_step(curvature, descent, damping)
                budget -= work + FIT_WORK
            else:
                task.notes.append("The refinement ended at its work limit; a higher max_sweeps raises that.")
                break
            if np.vdot(step, descent).real <= 1e-13 * fit.cost:
                break
            trial = Fit(parts, fit.A + step)
            if trial.cost < fit.cost:
                fit = trial
                damping = max(damping / 10, 1e-12)
                break
            damping *= 10
        yield solve(fit.A, identity)


def _exact_step(curvature: Curvature, descent: Array, damping: float) -> Array:
    changes = mixing_changes(curvature.A)
    flat = changes.reshape(len(changes), -1)
    normal = curvature.dense(changes)
    normal += np.diag(damping * np.abs(normal.diagonal()) + EPS**2)
    return (solve(normal, (flat.conj() @ descent.ravel()).real) @ flat).reshape(descent.shape)


def _iterated_step(curvature: Curvature, descent: Array, damping: float) -> tuple[Array, int]:
    """The step by conjugate gradients, damped and preconditioned by the ALS step, and how many were taken."""
    metric = curvature.alternating
    inverse = solve(metric, np.eye(len(metric)))
    step = np.zeros_like(descent)
    residual = descent
    direction = residual @ inverse
    size = first = np.vdot(residual, direction).real
    taken = 0
    while taken < CG_STEPS and size > 1e-4 * first:
        taken += 1
        image = curvature(direction) + damping * (direction @ metric)
        bend = np.vdot(direction, image).real
        if not bend > 0:
            break
        step = step + size / bend * direction
        residual = residual - size / bend * image
        preconditioned = residual @ inverse
        previous = size
        size = np.vdot(residual, preconditioned).real
        direction = preconditioned + size / previous * direction
    return step, taken
