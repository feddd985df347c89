"""Runs any update rule: checking, scaling, stopping, history and failure handling live here."""

from __future__ import annotations  # so that help() shows the types by their short names

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from weakref import WeakSet

import numpy as np
from numpy.typing import ArrayLike

from jdcore.algorithms import Algorithm, Method, lookup
from jdcore.algorithms.gevd import direct_solution
from jdcore.algorithms.task import Task
from jdcore.arrays import Array, congruence, double, finite_array, number_between, whole_number
from jdcore.numerics.checked_set import CheckedSet
from jdcore.numerics.leftover import Leftover, measure_leftover
from jdcore.numerics.stopping import normalized, settled
from jdcore.numerics.subspace import restrict, split_space
from jdcore.result import Result, Status
from jdcore.wording import counted

Matrices = ArrayLike | Iterable[ArrayLike]
LARGE_SET = 10_000
"""From this many entries, results that pile up unread should not keep their sets alive."""
_unread: WeakSet[Callable[[], Leftover]] = WeakSet()


def diagonalize(
    matrices: Matrices,
    method: Method = "cjdi",
    max_sweeps: int = 100,
    tol: float = 1e-8,
    init: ArrayLike | None = None,
    keep_history: bool = False,
    *,
    on_sweep: Callable[[int], None] | None = None,
    weights: ArrayLike | None = None,
) -> Result:
    """Find one V that makes every V M_k V^H as diagonal as possible.

    Parameters
    ----------
    matrices : array_like, shape (K, N, N)
        Real or complex. A real symmetric set gives a real V. A list, a generator, a dictionary or a cell array
        of matrices will do too, and they may be sparse.
    method : str or function
        A name in `jdcore.ALGORITHMS`, or your own `rule(matrices)`, which yields V after each sweep or
        returns one V. "gevd" is the direct solution: the fastest on exact sets, and poor on noisy ones.
    max_sweeps : int
        The run stops after this many updates of the whole of V.
    tol : float
        The run has converged when V_new V_old^-1 is within `tol` of a scaled permutation.
    init : array_like of shape (N, N), or "direct", optional
        The starting V, in place of the method's own. "direct" starts from the direct solution.
    keep_history : bool
        Whether to keep V after each sweep, as `history`.
    on_sweep : callable, optional
        Called with the number of sweeps done, from 0. An exception that it raises ends the run.
    weights : array_like of shape (K,), or "equal", optional
        What each matrix's term of the cost is multiplied by: 2 counts it twice, and 0 leaves it out. "equal"
        scales each matrix to unit norm, so that a large one does not outweigh the rest.

    Returns
    -------
    Result
        With `V` (N, N), `status`, `message`, `sweeps`, `off_diagonal` (K,), and the error bar that needs no true
        A: `estimated_pi` and `estimated_crosstalk`. A method that breaks down on valid input
        returns the status "failed" and does not raise.

    References
    ----------
    A. Mesloub, K. Abed-Meraim and A. Belouchrani, "A new algorithm for complex non orthogonal joint
    diagonalization based on Shear and Givens rotations", https://arxiv.org/abs/1306.0331.

    Examples
    --------
    >>> import jdcore
    >>> matrices = [[[2, 1], [1, 2]], [[1, 0], [0, 3]]]
    >>> result = jdcore.diagonalize(matrices)
    >>> result.status
    'converged'
    >>> print(result.off_diagonal.round(12))
    [0. 0.]
    """
    algorithm = lookup(method)
    max_sweeps = whole_number(max_sweeps, "max_sweeps", 0)
    tol = number_between(tol, "tol", 0, 0.5)

    with np.errstate(all="ignore"):  # a breakdown shows in V, where it is caught and reported
        data = CheckedSet.of(matrices, weights)
        if refusal := algorithm.refusal(is_complex=not data.real):
            raise ValueError(refusal)
        direct = isinstance(init, str) and init == "direct"
        start = None if init is None or direct else _checked_start(init, data)
        task = Task(data, start, max_sweeps, tol, notes=[])
        updates, rank = _updates(algorithm, task, direct)
        V = A = task.start()  # kept only by a method that fails at once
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
                if sweep and algorithm.closed_form:
                    status, ending = "converged", f"{algorithm.label} gives its answer in one step."
                    break
                if sweep and settled(V, previous_inverse, tol):
                    status, ending = "converged", f"V stopped moving at sweep {sweep}."
                    break
                if sweep == max_sweeps and _would_go_on(algorithm, updates):
                    status, ending = "max_sweeps", f"V was still moving after {counted(max_sweeps, 'sweep')}."
                    break
            else:
                status, ending = "converged", f"{algorithm.label} ended after {counted(sweeps, 'sweep')}."
        except np.linalg.LinAlgError as breakdown:
            where = f" after sweep {sweeps}" if sweeps else ""
            status, ending = "failed", f"{algorithm.label} stopped{where}: {breakdown}."
    if rank < data.n:
        task.notes.append(f"The set is rank-deficient (rank {rank} of {data.n}); it was solved in that subspace.")
    ending = " ".join([ending, *task.notes])
    measure = partial(measure_leftover, V.copy(), data, rank, status == "failed", _solve)
    kept = np.array(history) if keep_history else None
    result = Result._unmeasured(measure, V=V, sweeps=sweeps, status=status, ending=ending, history=kept, rank=rank)
    if sweeps > 5 and data.matrices.size >= LARGE_SET:  # a short run would feel it too much
        _unread.add(measure)
        if len(_unread) > 8:
            result._complete()
    return result


def _solve(matrices: Array) -> Array:
    return diagonalize(matrices, max_sweeps=10, tol=1e-6, init="direct").V


def _would_go_on(algorithm: Algorithm, updates: Iterator[Array]) -> bool:
    """Built-in iterations never end. A user's may have ended exactly at the limit."""
    if algorithm.rule is None:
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
        data=CheckedSet.split(congruence(basis, task.data.matrices), task.data.precision)._replace(
            weights=task.data.weights
        ),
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
