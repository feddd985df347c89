"""What there is to see on a map: its matrices, its landmarks, and where each algorithm goes."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from jdcore import landscape
from jdcore.algorithms import plugins
from jdcore.arrays import Array
from jdcore.driver import Result, diagonalize
from jdcore.landscape import Place
from jdcore.numerics.metrics import SOLVED_PI, performance_indices
from pages.common.runs import problem_for
from pages.pictures.map.settings import MapSettings

SEPARATED = 0.01
"""The most of an output's power that may come from the other source."""
_DIAGONAL = 1e-5  # a corner beside its diagonal; as strict as the playground's "solved"
_SAME_PLACE = 1e-3

Checkpoint = Callable[..., None] | None
"""Called after each sweep. A worker passes one that raises when its job is abandoned."""


class Ground(NamedTuple):
    matrices: Array
    mixing: Array | None
    """None for typed matrices, which have no truth."""
    noisy: bool
    note: str = ""

    @property
    def truth(self) -> Place | None:
        return None if self.mixing is None else landscape.place_of(np.linalg.inv(self.mixing))


class Journey(NamedTuple):
    """One algorithm's run."""

    method: str
    places: list[Place]
    """Empty if it did not run."""
    ending: Literal["arrived", "stopped", "moving", "failed"]
    sweeps: int
    """Until it arrived, or else all of them."""
    crosstalk: float | None = None
    message: str = ""


def ground_of(chosen: MapSettings) -> Ground:
    if chosen.typed:
        matrices = np.array([[[first, corner], [corner, second]] for first, corner, second in chosen.typed])
        return Ground(matrices, None, noisy=False)
    recipe = chosen.settings.recipe
    problem = problem_for(recipe)
    return Ground(problem.matrices, problem.mixing, recipe.noisy, problem.note)


def travel(ground: Ground, method: str, start: Place, max_sweeps: int, checkpoint: Checkpoint = None) -> Journey:
    try:
        run = diagonalize(ground.matrices, method, max_sweeps, init=start.V, keep_history=True, on_sweep=checkpoint)
    except Exception as error:  # a plugin's fault must not take the others' paths away
        if not (cause := plugins.one_line(error)) and not isinstance(error, ValueError):
            raise
        return Journey(method, [], "failed", 0, message=cause or str(error))
    assert run.history is not None
    if run.status == "failed" and not run.sweeps:
        return Journey(method, [], "failed", 0, message=run.message)
    history = _real_rows(run.history)
    if history is None:
        return Journey(method, [], "failed", 0, message=f"{method} gave a complex V, which has no place on this map.")
    places = landscape.path_of(history, start)
    crosstalk = None if ground.mixing is None else landscape.crosstalk(history[-1], ground.mixing)
    if run.status == "failed":
        return Journey(method, places, "failed", run.sweeps, crosstalk, run.message)
    there = _has_arrived(ground, run, history, places)
    if there[-1]:
        return Journey(method, places, "arrived", int(there.argmax()), crosstalk)
    return Journey(method, places, "moving" if run.status == "max_sweeps" else "stopped", run.sweeps, crosstalk)


def _has_arrived(ground: Ground, run: Result, history: Array, places: list[Place]) -> Array:
    """For each sweep: is it at the truth, or at an exact answer, or at rest with noisy sources apart?"""
    if ground.mixing is None:
        if landscape.exact_answers(ground.matrices) not in ("one", "a curve"):
            return np.zeros(len(history), dtype=bool)  # however small the corners grow
        moved = history[:, None] @ ground.matrices @ history[:, None].swapaxes(-1, -2)
        return (np.abs(moved[..., 0, 1]) <= _DIAGONAL * np.abs(moved).max(axis=(-1, -2))).all(axis=1)
    if not ground.noisy:
        return performance_indices(history @ ground.mixing) < SOLVED_PI
    apart = run.status == "converged" and landscape.crosstalk(history[-1], ground.mixing) < SEPARATED
    steps = np.abs(np.array(places) - places[-1]) * [np.radians(1), 1]
    return apart & (steps.max(axis=1) < _SAME_PLACE)


def _real_rows(history: Array) -> Array | None:
    """A plugin may give rows that are real but for a common phase, which changes no output."""
    if not np.iscomplexobj(history):
        return history
    peaks = np.take_along_axis(history, np.abs(history).argmax(axis=-1, keepdims=True), axis=-1)
    rows = history / peaks
    return rows.real if np.abs(rows.imag).max() < 1e-6 else None
