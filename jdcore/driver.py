"""Runs any update rule: checking, scaling, stopping, history and failure handling live here."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from jdcore.algorithms import Algorithm, Method, lookup
from jdcore.algorithms.gevd import direct_solution
from jdcore.algorithms.task import Task
from jdcore.arrays import Array, congruence, double, finite_array, number_between, whole_number
from jdcore.numerics.checked_set import CheckedSet
from jdcore.numerics.stopping import normalized, settled
from jdcore.numerics.subspace import restrict, split_space
from jdcore.wording import counted

Status = Literal["converged", "max_sweeps", "failed"]


@dataclass(frozen=True)
class Result:
    """What `diagonalize` found.

    Attributes
    ----------
    V : ndarray, shape (N, N)
        Rows are filters: V M_k V^H is near diagonal. The columns of V^-1 have unit norm.
    sweeps : int
    status : {"converged", "max_sweeps", "failed"}
        "converged" means that V stopped moving, not that it is right. A failed run keeps its last sound V.
    message : str
        Why the run ended, and the rank of the set if that is below N.
    history : ndarray, shape (sweeps + 1, N, N), or None
        V before the first sweep and after each, when asked for.
    rank : int
        The dimension of the space that the matrices span. Rows of V from this one on give zero.
    """

    V: Array
    sweeps: int
    status: Status
    message: str
    history: Array | None
    rank: int


def diagonalize(
    matrices: ArrayLike,
    method: Method = "cjdi",
    max_sweeps: int = 100,
    tol: float = 1e-8,
    init: ArrayLike | Literal["direct"] | None = None,
    keep_history: bool = False,
    *,
    on_sweep: Callable[[int], None] | None = None,
) -> Result:
    """Find one V that makes every V M_k V^H as diagonal as possible.

    Parameters
    ----------
    matrices : array_like, shape (K, N, N)
        Real or complex. A real symmetric set gives a real V.
    method : str or function
        A name in `jdcore.ALGORITHMS`, or your own `rule(matrices)`, which yields V after each sweep or
        returns one V.
    max_sweeps : int
    tol : float
        The run has converged when V_new V_old^-1 is within `tol` of a scaled permutation.
    init : array_like of shape (N, N), or "direct", optional
        The starting V, in place of the method's own. "direct" starts from the closed form, "gevd".
    keep_history : bool
    on_sweep : callable, optional
        Called with the number of sweeps done, from 0. An exception that it raises ends the run.

    Returns
    -------
    Result
        A method that breaks down on valid input returns the status "failed" and does not raise.

    References
    ----------
    A. Mesloub, K. Abed-Meraim and A. Belouchrani, "A new algorithm for complex non orthogonal joint
    diagonalization based on Shear and Givens rotations".
    """
    algorithm = lookup(method)
    max_sweeps = whole_number(max_sweeps, "max_sweeps", 0)
    tol = number_between(tol, "tol", 0, 0.5)
    data = CheckedSet.of(matrices)
    if refusal := algorithm.refusal(is_complex=not data.real):
        raise ValueError(refusal)

    with np.errstate(all="ignore"):  # a breakdown shows in V, where it is caught and reported
        direct = isinstance(init, str) and init == "direct"
        start = None if init is None or direct else _checked_start(init, data)
        task = Task(data, start, max_sweeps, tol, notes=[])
        updates, rank = _updates(algorithm, task, direct)
        V, A = normalized(np.eye(data.n, dtype=data.parts.dtype) if start is None else start)
        history = [V]
        sweeps = 0
        status: Status
        try:
            for sweep, update in enumerate(updates):
                previous_inverse = A
                V, A = normalized(update)
                sweeps = sweep
                if keep_history:
                    history[sweep:] = [V]
                if on_sweep:
                    on_sweep(sweep)
                if sweep and settled(V, previous_inverse, tol):
                    status, message = "converged", f"V stopped moving at sweep {sweep}."
                    break
                if sweep == max_sweeps and _would_go_on(algorithm, updates):
                    status, message = "max_sweeps", f"V was still moving after {max_sweeps} sweeps."
                    break
            else:
                status, message = "converged", f"{algorithm.label} ended after {counted(sweeps, 'sweep')}."
        except np.linalg.LinAlgError as breakdown:
            where = f" after sweep {sweeps}" if sweeps else ""
            status, message = "failed", f"{algorithm.label} stopped{where}: {breakdown}."
    if rank < data.n:
        task.notes.append(f"The set is rank-deficient (rank {rank} of {data.n}); it was solved in that subspace.")
    message = " ".join([message, *task.notes])
    return Result(V, sweeps, status, message, np.array(history) if keep_history else None, rank)


def _would_go_on(algorithm: Algorithm, updates: Iterator[Array]) -> bool:
    """Built-in iterations never end. A closed form or a user's rule may have ended exactly at the limit."""
    if algorithm.rule is None and not algorithm.closed_form:
        return True
    try:
        return next(updates, None) is not None
    except np.linalg.LinAlgError:
        return True


def _checked_start(init: ArrayLike, data: CheckedSet) -> Array:
    if isinstance(init, str):
        raise ValueError(f'init must be "direct", a starting V of shape {(data.n, data.n)} or None, not {init!r}')
    start = double(finite_array(init, "init"))
    if start.shape != (data.n, data.n):
        raise ValueError(f"init must have shape {(data.n, data.n)}, like one matrix, not {start.shape}")
    if data.real and start.dtype.kind == "c":
        raise ValueError("init is complex but the matrices are real and symmetric; give a real init")
    try:
        return normalized((start / np.abs(start).max(axis=1, keepdims=True)).astype(data.parts.dtype))[0]
    except np.linalg.LinAlgError:
        raise ValueError("init is singular; give an invertible matrix, or None") from None


def _updates(algorithm: Algorithm, task: Task, direct: bool) -> tuple[Iterator[Array], int]:
    """The algorithm's sequence of V, run in the subspace that the matrices span, and its dimension."""
    spaces = split_space(task.data)
    if spaces is None:
        return algorithm.sweeps(_started_directly(task) if direct else task), task.data.n
    basis, null = spaces
    if len(basis) < 2:
        return iter([np.vstack(spaces)] * 2), len(basis)
    inner = task._replace(
        data=CheckedSet.split(congruence(basis, task.data.matrices), task.data.precision),
        init=None if task.init is None else restrict(task.init, basis),
    )
    updates = algorithm.sweeps(_started_directly(inner) if direct else inner)
    return (np.vstack([V @ basis, null]) for V in updates), len(basis)


def _started_directly(task: Task) -> Task:
    try:
        return task._replace(init=normalized(direct_solution(task.data.parts))[0])
    except np.linalg.LinAlgError:
        task.notes.append("This set has no direct solution, so the method took its own start.")
        return task
