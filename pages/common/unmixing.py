"""A run on a staged scene, cut down to what a page shows of it."""

from typing import NamedTuple

import numpy as np

from jdcore.algorithms import lookup
from jdcore.arrays import Array
from jdcore.demos.scene import Scene, Unmixed
from jdcore.numerics.metrics import off_diagonal_energy
from jdcore.wording import counted, percent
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
    mou: float
    matrix_count: int
    """Of these matrices, those with these `titles` are in `before` and `after`."""
    titles: list[str]
    before: Array
    after: Array
    share_before: float
    share_after: float
    """The share of all K matrices' energy that is off their diagonals. The refinement has no part in it."""

    @property
    def when(self) -> str:
        """The step, as the opening of a sentence."""
        return describe_step(self.label, self.sweep, self.sweeps, self.refined)


def describe_step(label: str, sweep: int, sweeps: int, refined: bool = False) -> str:
    if refined:
        return f"After {counted(sweeps, 'sweep')} of {label} and the refinement"
    if sweep == 0:
        return f"At {label}'s starting point"
    if sweep == sweeps:
        return f"After {counted(sweeps, 'sweep')} of {label}"
    return f"After {sweep} of {label}'s {sweeps} sweeps"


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
        label=lookup(method).short_label,
        sweep=sweep,
        sweeps=unmixed.sweeps,
        refined=step > sweep,
        swept_sir_db=float(swept.sir_db.min()),
        sir_db=float(outputs.sir_db.min()),
        notes=_notes(unmixed),
        names=unmixed.scene.names,
        mou=unmixed.mou,
        matrix_count=len(before),
        titles=[unmixed.separation.matrix_names[place] for place in picked],
        before=before[picked],
        after=after[picked],
        share_before=_share(before),
        share_after=_share(after),
    )


def crosstalk_in_words(sir_db: float) -> str:
    """The same as an SIR, as people read it: "crosstalk 1 %"."""
    return f"crosstalk {percent(1 / (1 + 10 ** (sir_db / 10)))}"


def others_in_words(sir_db: float, sources: int) -> str:
    """What an SIR means to a listener: "the others are as loud"."""
    others = "the other is" if sources == 2 else "the others are"
    words = next((words for least_db, words in _WORDS.items() if round(sir_db) >= least_db), "louder")
    return f"{others} {words}"


def _shown_matrices(unmixed: Unmixed) -> Array:
    """Never the first: it is the plain covariance, which whitening has already made diagonal."""
    found = unmixed.separation
    if found.matrix_names[-1].startswith(("lag", "block")):
        return np.unique(np.linspace(1, len(found.matrices) - 1, SHOWN_MATRICES).astype(int))
    # Of cumulant slices and combinations, all but the strongest few hold only noise.
    strongest = 1 + np.argsort(-np.linalg.norm(found.matrices[1:], axis=(1, 2)))
    return np.sort(strongest[: min(SHOWN_MATRICES, len(unmixed.scene.names))])


def _notes(unmixed: Unmixed) -> tuple[str, ...]:
    """The library's own notes name options that these pages lack, and number the outputs in another order."""
    found = unmixed.separation
    if found.result.status == "max_sweeps":
        return (f"The algorithm had not settled by sweep {found.result.sweeps}, where it was stopped.",)
    if found.result.status == "failed":
        return (f"{found.result.message} Try another algorithm.",)
    outputs = unmixed.outputs()
    if found.still_mixed and not unmixed.is_refined and outputs.sir_db.min() < outputs.snr_db.min():
        return ("These statistics seem to leave some outputs mixed. Try auto, which uses more clues.",)
    return ()


def _share(matrices: Array) -> float:
    return off_diagonal_energy(matrices) / float(np.linalg.norm(matrices)) ** 2
