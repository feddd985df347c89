"""What is said beside each chart: how to read it, and what happens at the current step."""

import numpy as np

from jdcore.algorithms.cjdi import Step
from jdcore.numerics.metrics import SOLVED_PI
from jdcore.wording import counted, percent, short
from pages.inside.walk import MOST_SWEEPS, Walk, leftover, moves

TITLES = {
    "matrices": "The matrices",
    "surface": "Choosing θ and y",
    "entries": "Every entry (i, j)",
    "progress": "What is left to clear",
}


def signed(value: float, digits: int = 2) -> str:
    return short(value + 0.0, digits).replace("-", "−")


def degrees(theta: float, digits: int = 3) -> str:
    return signed(np.degrees(theta), digits) + "°"


def pair(step: Step) -> str:
    return f"({step.i + 1},\N{NO-BREAK SPACE}{step.j + 1})"


def how_to_read(walk: Walk) -> dict[str, str]:
    halves = "" if walk.real else " Real parts are above the diagonal, imaginary below."
    split = " Each input is shown as two Hermitian matrices." if walk.split else ""
    return {
        "matrices": "Brightness is an entry's size. Only diagonals should stay bright, and orange marks the next "
        f"target.{halves} V A is what is still mixed.{split}",
        "progress": "Lower is better. The energy is what lies off the diagonals; PI, which CJDi cannot see, is "
        "how mixed the sources still are.",
        "surface": "What each turn and shear would leave in the marked entry; darker is lower. Drag the ring. "
        "A ★ shows CJDi's choice once you ask for it, or come close.",
        "entries": "One dot a matrix; its arrow is CJDi's move. "
        + (
            "The aim is the orange line, zero."
            if walk.real
            else "The real step moves dots only sideways, the imaginary step only up or down."
        ),
    }


def sentences(walk: Walk, position: int) -> dict[str, str]:
    """The player's label and line, and one sentence for each chart."""
    step = walk.steps[position]
    return {
        "label": f"step {position} of {len(walk.steps) - 1}",
        "ask": _ask(walk, position),
        "next": _next(walk, position).replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"),
        "matrices": _matrices(step),
        "progress": _progress(walk, position),
        "surface": _surface(walk, position),
        "entries": _entries(walk, step),
    }


def _ask(walk: Walk, position: int) -> str:
    """The player's line until the answer is shown."""
    step = walk.steps[position]
    if position == len(walk.steps) - 1 or not moves(step):
        return _next(walk, position)
    return f"{_coming(walk, step)}. Which turn{' and shear' if walk.shear else ''} would you choose?"


def _coming(walk: Walk, step: Step) -> str:
    kind = "step" if walk.real else f"{_part(step)} step"
    return f"Next, in sweep {step.sweep}: the {kind} on pair {pair(step)}"


def _next(walk: Walk, position: int) -> str:
    step = walk.steps[position]
    if position == len(walk.steps) - 1:
        if not walk.settled:
            return f"Still moving after {MOST_SWEEPS} sweeps, which is as far as this page goes."
        end = f"Done after {counted(position, 'rotation')}"
        if walk.pi[-1] < SOLVED_PI:
            return f"{end}: the sources are separated."
        if len(step.before) == 1:
            return f"{end}: one matrix is easily made diagonal, but it cannot tell the sources apart."
        if not walk.shear:
            return f"{end}: no turn helps any more, yet PI is {short(walk.pi[-1])}."
        return f"{end}: no rotation helps any more, and PI stays at {short(walk.pi[-1])}."
    start = _coming(walk, step)
    if not moves(step):
        return f"{start} finds nothing to gain."
    turn = f"{start} turns by θ = {degrees(step.theta)}"
    if step.rule == "pencil":
        return f"{turn} and shears by y = {signed(step.y)}."
    return f"{turn}; " + ("no one shear is best here, so y = 0." if walk.shear else "the shear is forbidden.")


def _matrices(step: Step) -> str:
    sizes = np.abs(step.before) ** 2
    off = np.triu(sizes.sum(axis=0), 1)
    share = off.sum() * 2 / sizes.sum()
    if share < 1e-12:
        return "Every matrix is diagonal, as far as these colours can show."
    said = f"{percent(share)} of the energy is off the diagonals"
    held = off[step.i, step.j] / off.sum()
    return f"{said}." if len(off) == 2 else f"{said}, {percent(held)} of it in pair {pair(step)}."


def _progress(walk: Walk, position: int) -> str:
    energy, pi = short(walk.energy[position]), short(walk.pi[position])
    if position == 0:
        return (
            f"The energy starts at {energy} and PI at {pi}; they end at {short(walk.energy[-1])} "
            f"and {short(walk.pi[-1])}."
        )
    earlier = walk.energy[position - 1]
    if walk.energy[position] > 1.05 * earlier:
        return f"PI is {pi}. The energy rose to {energy}: a step minds only its own entry."
    return f"The energy is {energy}, from {short(earlier)} a step ago, and PI is {pi}."


def _surface(walk: Walk, position: int) -> str:
    step = walk.steps[position]
    idle, chosen, free = (
        short((leftover(step, theta, y) ** 2).sum())
        for theta, y in ((0, 0), (step.theta, step.y), walk.wanted[position])
    )
    said = f"Doing nothing leaves C = {idle}; CJDi's choice leaves {chosen}."
    return said if walk.shear else f"{said} With the shear it would be {free}."


def _entries(walk: Walk, step: Step) -> str:
    entry = step.after[:, step.i, step.j]
    before, after, other = (
        short(float(np.linalg.norm(part.round(13))))
        for part in (step.W[2], leftover(step, step.theta, step.y), entry.real if step.imaginary else entry.imag)
    )
    change = f"from {before} to {after}"
    if walk.real:
        return f"The entries {pair(step)} go {change} in size."
    kept = "real" if step.imaginary else "imaginary"
    return f"The {_part(step)} parts at {pair(step)} go {change} in size; the {kept} parts stay at {other}."


def _part(step: Step) -> str:
    return "imaginary" if step.imaginary else "real"
