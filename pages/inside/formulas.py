"""Each number of a step, with its formula and the current values filled in, as HTML."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from jdcore.algorithms.cjdi import G, J, S, Step, weights
from jdcore.arrays import Array
from pages.inside.walk import Walk, leftover
from pages.inside.words import degrees, pair, signed

GROUPS = ("Choosing the rotation", "What it does to entry (i, j)", "How far the run has come")


class Number(NamedTuple):
    group: int
    """Its place in `GROUPS`."""
    shown: str
    formula: str


def numbers(walk: Walk, position: int) -> list[Number]:
    """The same list of numbers at every position of a walk, in the order in which CJDi finds them."""
    step = walk.steps[position]
    groups = _choice(walk, step), _entries(walk, step), _progress(walk, position)
    return [
        Number(group, shown, "".join(f"<div>{line}</div>" for line in lines))
        for group, members in enumerate(groups)
        for shown, *lines in members
    ]


def _choice(walk: Walk, step: Step) -> list[tuple[str, ...]]:
    R = step.W @ step.W.T
    v = weights(step.theta, step.y)
    left = leftover(step, step.theta, step.y)
    least = _number(float(left @ left))
    v1, v2, v3 = map(_factor, v)
    i, j = step.i + 1, step.j + 1
    part, _ = _parts(walk, step)
    shear, turn = S(step.y, step.imaginary), G(step.theta, step.imaginary)
    rows = [[f"(M({i}, {i}) {sign} M({j}, {j})) / 2"] for sign in "+−"] + [[f"{part}M{pair(step)}"]]
    if step.imaginary:
        shear_form = [["cosh y", "j sinh y"], ["−j sinh y", "cosh y"]]
        turn_form = [["cos θ", "j sin θ"], ["j sin θ", "cos θ"]]
    else:
        shear_form = [["cosh y", "sinh y"], ["sinh y", "cosh y"]]
        turn_form = [["cos θ", "sin θ"], ["−sin θ", "cos θ"]]
    return [
        (
            f"C(0, 0) = {_number(R[2, 2])}, before the rotation",
            "C(θ, y) = vᵀ R v with R = W Wᵀ. Each matrix gives W one column:",
            f"W = {_bracket(rows)} = {_matrix(step.W)}",
            f"R = {_matrix(R)}",
            f"Doing nothing is v = (0, 0, 1), which picks R(3, 3) = {_number(R[2, 2])}.",
        ),
        (f"v = ({', '.join(map(_number, v))})", *_why(walk, step, R)),
        (
            f"θ = {degrees(step.theta)}, the turn",
            "v₂ = −sin 2θ cosh 2y and v₃ = cos 2θ cosh 2y, so",
            f"θ = ½ arctan(−v₂ / v₃) = ½ arctan(−{v2} / {v3}) = {degrees(step.theta)}",
        ),
        (
            f"y = {_number(step.y)}, the shear",
            "v₁ = sinh 2y, so",
            f"y = ½ arsinh v₁ = ½ arsinh {v1} = {_number(step.y)}",
        ),
        (
            f"H = S(y) G(θ), on rows {i} and {j}",
            f"H = {_bracket(shear_form)} {_bracket(turn_form)}",
            f"= {_matrix(shear)} {_matrix(turn)}",
            f"= {_matrix(shear @ turn)}",
            "Every M becomes H M Hᴴ, and V becomes H V.",
        ),
        (
            f"C(θ, y) = {least}, after it",
            f"C = Σ<sub>k</sub> ({part}M′<sub>k</sub>{pair(step)})²",
            f"= {' + '.join(f'{_factor(value)}²' for value in left)} = {least}",
        ),
    ]


def _parts(walk: Walk, step: Step) -> tuple[str, str]:
    """How to write the part that the step clears, and the part that it leaves."""
    if walk.real:
        return "", ""
    return ("Im ", "Re ") if step.imaginary else ("Re ", "Im ")


def _why(walk: Walk, step: Step, R: Array) -> list[str]:
    if step.rule == "skip":
        return ["The entries are already zero to rounding, so v = (0, 0, 1) leaves the pair alone."]
    if step.rule == "givens":
        reason = "The pencil (R, J) is degenerate" if walk.shear else "The shear is forbidden"
        return [
            f"{reason}, so v₁ = 0, and (v₂, v₃) is the eigenvector for the smaller eigenvalue of",
            f"R(2:3, 2:3) = {_matrix(R[1:, 1:])}",
            f"λ = {', '.join(map(_number, np.linalg.eigvalsh(R[1:, 1:])))}",
        ]
    low, median, high = map(_number, np.sort(np.linalg.eigvals(J @ R).real))
    return [
        "v minimizes C = vᵀ R v under vᵀ J v = 1, because every turn and shear gives −v₁² + v₂² + v₃² = cosh² 2y − "
        "sinh² 2y = 1. Without that limit v = 0 would win, by wiping out both rows.",
        "So R v = λ J v, and then C = λ. The lowest λ is not positive and its v has vᵀ J v ≤ 0, which no rotation "
        "gives. The median is the smaller of the two that remain. We take v₃ ≥ 0:",
        f"{_matrix(R)} v = λ {_matrix(J)} v",
        f"λ = {low}, <b>{median}</b>, {high}",
    ]


def _entries(walk: Walk, step: Step) -> list[tuple[str, ...]]:
    v = weights(step.theta, step.y)
    left = leftover(step, step.theta, step.y)
    own, other = _parts(walk, step)
    i, j = step.i + 1, step.j + 1
    rule = f"v₁ (M({i}, {i}) + M({j}, {j})) / 2 + v₂ (M({i}, {i}) − M({j}, {j})) / 2 + v₃ {own}M{pair(step)}"
    found = []
    for k, (column, old) in enumerate(zip(step.W.T.round(13), step.before[:, step.i, step.j].round(13), strict=True)):
        new = _number(left[k])
        products = " + ".join(f"{_factor(a)} × {_factor(b)}" for a, b in zip(v, column, strict=True))
        lines = [f"{own}M′{pair(step)} = {rule}", f"= {products} = {new}"]
        if other:
            kept = _number(old.real if step.imaginary else old.imag)
            lines.append(f"{other}M′{pair(step)} = {other}M{pair(step)} = {kept}, untouched")
        found.append((f"{own}M<sub>{k + 1}</sub>{pair(step)} = {_number(column[2])} → {new}", *lines))
    return found


def _progress(walk: Walk, position: int) -> list[tuple[str, ...]]:
    n = walk.n
    power = np.abs(walk.G[position]) ** 2
    each = (np.abs(walk.steps[position].before[:, ~np.eye(n, dtype=bool)]) ** 2).sum(axis=1)
    rows, columns = (
        " + ".join(map(_number, lines[:, :-1].sum(axis=1) / lines[:, -1]))
        for lines in (np.sort(power), np.sort(power.T))
    )
    energy, pi = _number(walk.energy[position]), _number(walk.pi[position])
    return [
        (
            f"Off-diagonal energy = {energy}",
            "Σ<sub>k</sub> Σ<sub>m ≠ n</sub> |M<sub>k</sub>(m, n)|², one term a matrix:",
            f"= {' + '.join(map(_number, each))} = {energy}",
        ),
        (
            f"PI = {pi}",
            f"|V A|² = {_matrix(power)}",
            "In each row and each column, add up the smaller entries and divide by the largest.",
            f"PI = (rows + columns) / (2N(N − 1)) = (({rows}) + ({columns})) / {2 * n * (n - 1)} = {pi}",
        ),
    ]


def _number(value: complex) -> str:
    if not value.imag:
        return signed(value.real, 3)
    if not value.real:
        return signed(value.imag, 3) + "j"
    return f"{signed(value.real, 3)} {'−' if value.imag < 0 else '+'} {signed(abs(value.imag), 3)}j"


def _factor(value: float) -> str:
    return f"({_number(value)})" if value < 0 or 0 < value < 0.01 else _number(value)


def _matrix(values: Array) -> str:
    return _bracket([_number(value) for value in row] for row in values.tolist())


def _bracket(rows: Iterable[list[str]]) -> str:
    return "<table>" + "".join("<tr><td>" + "<td>".join(row) for row in rows) + "</table>"
