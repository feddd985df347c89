"""The playground's curves, in words that need no symbol."""

from collections.abc import Mapping

from jdcore.algorithms import lookup
from jdcore.figures.animation import Animation
from jdcore.figures.curves import convergence
from jdcore.trials import Trial
from jdcore.wording import counted, listed
from pages.common.charts.drawing import Drawing
from pages.common.settings import Settings
from pages.pictures.results import available_runs

RACE = Settings().but(n=3, cond_a=2, field="real", definite=True, algorithms=("cjdi", "acdc", "lucjd"))
_ERROR_AXIS = {"title": {"text": "error left"}, "tickvals": [0.3, 1e-32], "ticktext": ["mixed", "exact"]}


def plain_curves(settings: Settings, playable: bool = True) -> Drawing:
    trials = {method: run.trial for method, run in available_runs(settings).runs.items()}
    drawn = convergence({method: [trial] for method, trial in trials.items()}, noisy=False)
    drawn.update_layout(yaxis=_ERROR_AXIS | {"range": [-35, 0.7]})
    last = max((trial.sweeps for trial in trials.values()), default=0)
    ending = standing(trials, last)
    sweeps = range(last + 1) if playable else range(0)
    frames = [{"name": f"sweep {sweep}", "sweep": sweep, "says": standing(trials, sweep)} for sweep in sweeps]
    return Drawing(Animation(drawn, frames), f"Each method's error, sweep by sweep. {ending}", ending)


def standing(trials: Mapping[str, Trial], sweep: int) -> str:
    """Who has solved the problem by this sweep, who is still at work, and who has ended without solving it."""
    finishes = []
    working = []
    beaten = []
    for method, trial in trials.items():
        label = lookup(method).label
        if trial.sweeps_to_solve is not None and trial.sweeps_to_solve <= sweep:
            finishes.append((trial.sweeps_to_solve, label))
        elif sweep < trial.sweeps:
            working.append(label)
        else:
            beaten.append(label)
    sentences = []
    if finishes:
        solved = [f"{label} in {counted(sweeps, 'sweep')}" for sweeps, label in sorted(finishes)]
        sentences.append(f"Solved: {listed(solved)}.")
    if working:
        sentences.append(f"Still at work: {listed(working)}.")
    if beaten:
        sentences.append(f"Not solved: {listed(beaten)}.")
    return " ".join(sentences)
