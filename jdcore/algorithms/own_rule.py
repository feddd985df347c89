"""Turns a user's function into the sequence of V that the driver expects."""

from collections.abc import Generator, Iterator
from typing import cast

import numpy as np

from jdcore.algorithms.row import Rule
from jdcore.algorithms.task import Task
from jdcore.arrays import Array, congruence, double


def sweeps_of(rule: Rule, name: str, task: Task) -> Iterator[Array]:
    """The start, and then each V of the rule. The rule sees the matrices as the start leaves them."""
    start = task.start()
    yield start
    matrices = task.data.matrices.copy()
    if task.init is not None:
        matrices = congruence(start, matrices)
        matrices /= np.abs(matrices).max()
    kind, given = start.dtype, 0
    for given, answer in enumerate(_answers(rule, matrices), 1):
        V = _checked(answer, name, task.data.n)
        if given == 1 and np.array_equal(V, np.eye(len(V))):
            continue  # a rule that yields its start first has not stopped moving
        kind = np.result_type(kind, V)  # once complex, V stays so
        yield (V @ start).astype(kind)
    if not given:
        raise ValueError(f"{name} gave no V; yield V after each sweep, or return it")


def _answers(rule: Rule, matrices: Array) -> Iterator[object]:
    """What the rule yields, and then what it returns."""
    returned: object = rule(matrices)
    if isinstance(returned, Iterator):
        returned = yield from cast("Generator[object, None, object]", returned)
    if returned is not None:
        yield returned


def _checked(answer: object, name: str, n: int) -> Array:
    try:
        V = np.array(answer)
    except ValueError:  # ragged, as a tuple of V and its diagonals is
        V = np.array(None)
    if V.dtype.kind not in "biufc":
        raise ValueError(f"{name} gave a {type(answer).__name__} where V belongs; V is one {n}×{n} array of numbers")
    if V.shape != (n, n):
        raise ValueError(f"{name} gave a V of shape {V.shape}; it must have shape {(n, n)}, like one matrix")
    return double(V)
