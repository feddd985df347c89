"""Two real sources as one map.

Up to the scale and order of its rows, every real 2×2 V is a turn followed by a shear. So each V is a place on a
map, each matrix is diagonal along a curve of that map, and an algorithm's run is a path.
"""

from typing import Literal, NamedTuple

import numpy as np

from jdcore.algorithms.cjdi import G, J, S, best_rotation, weights
from jdcore.arrays import Array

Answers = Literal["a curve", "one", "only complex", "at infinite shear", "none"]
_DEGREES_A_SHEAR = 60  # about how they compare on the screen, which decides which of two places is nearer
_ROUNDING = 1e-11


class Place(NamedTuple):
    turn: float = 0.0
    """In degrees. Half a turn more gives the same outputs."""
    shear: float = 0.0

    @property
    def V(self) -> Array:
        return S(self.shear) @ G(np.radians(self.turn))


def place_of(V: Array) -> Place:
    """Where a real, invertible 2×2 V lies, with a turn from −90° to 90°."""
    return Place(*_places(V[None])[0].tolist())


def path_of(history: Array, start: Place) -> list[Place]:
    """The places of a run's V, shape (sweeps + 1, 2, 2).

    Of each V's copies it takes the one nearest the place before, so a path may leave the range from −90° to 90°.
    """
    path = [start]
    for turn, shear in _places(history).tolist():
        last = path[-1]
        copies = [(_wrapped(turn - last.turn), shear), (_wrapped(turn + 90 - last.turn), -shear)]
        step, nearest = min(copies, key=lambda copy: copy[0] ** 2 + (_DEGREES_A_SHEAR * (copy[1] - last.shear)) ** 2)
        path.append(Place(last.turn + step, nearest))
    return path[1:]


def cost(matrices: Array, places: list[Place]) -> Array:
    """At each place, the sum over the symmetric matrices (K, 2, 2) of the squared entry left off the diagonal."""
    turns, shears = np.transpose(places)
    return ((weights(np.radians(turns), shears) @ _terms(matrices)) ** 2).sum(axis=-1)


def lowest_place(matrices: Array) -> Place | None:
    """Where the cost is least; None if that is a whole curve, or is approached only as the shear grows for ever."""
    answers = exact_answers(matrices)
    if answers in ("a curve", "at infinite shear"):
        return None
    if answers == "one":  # squaring the terms, as below, would lose half of the digits
        v = _common_zero(matrices)
        v = v / np.copysign(np.sqrt(v @ J @ v), v[2])
        return Place(float(np.degrees(np.arctan2(-v[1], v[2]) / 2)), float(np.arcsinh(v[0]) / 2))
    terms = _terms(matrices)
    theta, y, rule = best_rotation(terms / np.abs(terms).max())
    return Place(float(np.degrees(theta)), y) if rule == "pencil" else None


def exact_answers(matrices: Array) -> Answers:
    """Which V make all the symmetric 2×2 matrices exactly diagonal.

    Such a V has `weights` that are orthogonal to every matrix's terms. Real ones exist only where vᵀ J v > 0.
    """
    rank = np.linalg.matrix_rank(_unit_terms(matrices), tol=_ROUNDING)
    if rank != 2:
        return "a curve" if rank < 2 else "none"
    v = _common_zero(matrices)
    if abs(v @ J @ v) < _ROUNDING:
        return "at infinite shear"
    return "one" if v @ J @ v > 0 else "only complex"


def crosstalk(V: Array, mixing: Array) -> float:
    """The share of its power that the worse output takes from the source that it is not matched with."""
    power = (V @ mixing) ** 2
    shares = power / power.sum(axis=1, keepdims=True)
    return float(min(max(shares[0, 1], shares[1, 0]), max(shares[0, 0], shares[1, 1])))


def _terms(matrices: Array) -> Array:
    """The paper's W, shape (3, K): each matrix's mean diagonal entry, half the gap between the two, and its corner."""
    first, second = matrices[:, 0, 0], matrices[:, 1, 1]
    return np.array([(first + second) / 2, (first - second) / 2, matrices[:, 0, 1]])


def _unit_terms(matrices: Array) -> Array:
    terms = _terms(matrices)
    return terms / np.linalg.norm(terms, axis=0)


def _common_zero(matrices: Array) -> Array:
    return np.linalg.svd(_unit_terms(matrices)).U[:, -1]


def _places(stack: Array) -> Array:
    angles = np.arctan2(stack[..., 1], stack[..., 0])
    gap = (angles[:, 1] - angles[:, 0]) % np.pi
    turn = np.degrees(angles[:, 0] + (gap - np.pi / 2) / 2)
    return np.column_stack([(turn + 90) % 180 - 90, np.arcsinh(1 / np.tan(gap)) / 2])


def _wrapped(turn: float) -> float:
    return (turn + 90) % 180 - 90
