"""A run on a staged scene, cut down to what a page shows of it."""

from typing import NamedTuple

import numpy as np

from jdcore.algorithms import lookup
from jdcore.arrays import Array
from jdcore.demos.scene import Scene, Unmixed
from jdcore.numerics.metrics import off_diagonal_energy
from jdcore.wording import counted
from pages.pool import checkpoint

SHOWN_MATRICES = 4
APART_DB = 20
FAINT_DB = 10
AHEAD_DB = 3
# From each SIR up, how the other sources together compare with the wanted one.
_WORDS = {40: "gone", APART_DB: "barely there", FAINT_DB: "faint", AHEAD_DB: "quieter", -AHEAD_DB: "as loud"}


class Unmixing(NamedTuple):
    """How the outputs of one step came about."""

    label: str
    sweep: int
    sweeps: int
    refined: bool
    """Whether the step is the refinement. `sweep` is then the last."""
    swept_sir_db: float
    sir_db: float
    """The lowest SIR among the outputs, after `sweep` and after the step."""
    notes: tuple[str, ...]
    names: tuple[str, ...]
    mixing: Array
    global_matrix: Array
    mou: float
    matrix_count: int
    """Of these matrices, those numbered `numbers` (from 1) are in `before` and `after`."""
    numbers: Array
    before: Array
    after: Array
    share_before: float
    share_after: float
    """The share of all K matrices' energy that is off their diagonals. The refinement has no part in it."""

    @property
    def when(self) -> str:
        """The step, as the opening of a sentence."""
        if self.refined:
            return f"After {counted(self.sweeps, 'sweep')} of {self.label} and the refinement"
        if self.sweep == 0:
            return f"At {self.label}'s starting point"
        if self.sweep == self.sweeps:
            return f"After {counted(self.sweeps, 'sweep')} of {self.label}"
        return f"After {self.sweep} of {self.label}'s {self.sweeps} sweeps"


def unmix(scene: Scene, method: str, statistics: str) -> Unmixed:
    """Separate the scene, as a job that can be abandoned."""
    return scene.unmix(method, statistics, on_sweep=checkpoint)


def describe_unmixing(unmixed: Unmixed, method: str, step: int) -> Unmixing:
    """Describe the run as it stood after a step, from 0 to `unmixed.last_step`."""
    sweep = min(step, unmixed.sweeps)
    outputs = unmixed.outputs(step)
    swept = unmixed.outputs(sweep) if step > sweep else outputs
    before = unmixed.separation.matrices
    after = unmixed.matrices(sweep)
    picked = _shown_matrices(unmixed)
    return Unmixing(
        label=lookup(method).label,
        sweep=sweep,
        sweeps=unmixed.sweeps,
        refined=step > sweep,
        swept_sir_db=float(swept.sir_db.min()),
        sir_db=float(outputs.sir_db.min()),
        notes=_notes(unmixed),
        names=unmixed.scene.names,
        mixing=unmixed.scene.mixing,
        global_matrix=outputs.global_matrix,
        mou=unmixed.mou,
        matrix_count=len(before),
        numbers=picked + 1,
        before=before[picked],
        after=after[picked],
        share_before=_share(before),
        share_after=_share(after),
    )


def others_in_words(sir_db: float, sources: int) -> str:
    """What an SIR means to a listener: "the others are as loud"."""
    others = "the other is" if sources == 2 else "the others are"
    words = next((words for least_db, words in _WORDS.items() if round(sir_db) >= least_db), "louder")
    return f"{others} {words}"


def _shown_matrices(unmixed: Unmixed) -> Array:
    """Never the first: it is the plain covariance, which whitening has already made diagonal."""
    last = len(unmixed.separation.matrices) - 1
    if unmixed.is_refined:  # auto's come strongest first, and beyond one for each source they hold only noise
        last = min(last, len(unmixed.scene.names))
    return np.unique(np.linspace(1, last, SHOWN_MATRICES).astype(int))


def _notes(unmixed: Unmixed) -> tuple[str, ...]:
    """The library's own notes name options that these pages lack, and number the outputs in another order."""
    found = unmixed.separation
    if found.result.status == "max_sweeps":
        return (f"The algorithm had not settled by sweep {found.result.sweeps}, where it was stopped.",)
    if found.result.status == "failed":
        return (f"{found.result.message} Try another algorithm.",)
    if found.still_mixed and not unmixed.is_refined:
        return ("These statistics seem to leave some outputs mixed. Try auto, which uses more clues.",)
    return ()


def _share(matrices: Array) -> float:
    return off_diagonal_energy(matrices) / float(np.linalg.norm(matrices)) ** 2
