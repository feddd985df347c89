"""What happened to one algorithm, in the few words of a scoreboard."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from jdcore.algorithms import lookup
from jdcore.outcomes import Outcome, ran
from jdcore.problems import Recipe
from jdcore.scores import Scores
from jdcore.sensitivity import FAILS_ALREADY, Cell
from jdcore.trials import Trial
from jdcore.wording import counted, percent


class Remedy(NamedTuple):
    """A click that makes an algorithm apply."""

    label: str
    settings: dict[str, Any]


class Verdict(NamedTuple):
    words: str
    success: bool = False
    failing: Recipe | None = None
    """The problem whose failure wants a cause."""
    remedy: Remedy | None = None


def verdict(recipe: Recipe, first: Outcome, trials: Sequence[Trial]) -> Verdict:
    """`trials` are one algorithm's runs on the recipe and on the next seeds; `first` is the end of the first."""
    if not any(map(ran, trials)):
        return _did_not_run(recipe, trials[0].method)
    if len(trials) > 1 and not first.noisy:
        return _of_many(recipe, trials)
    if first.ran:
        told = Verdict(_ending(first), first.success, None if first.success else recipe)
    else:
        told = _did_not_run(recipe, trials[0].method)
    if len(trials) == 1:
        return told
    return told._replace(words=f"{told.words.removesuffix('.')} (first problem).")


def reconciled(told: Verdict, cells: Mapping[str, Cell], noisy: bool) -> tuple[Verdict, dict[str, Cell]]:
    """A verdict and its row's sensitivity cells. "Fails already" would seem to deny a success, so it is spelled out."""
    failing = {factor: cell for factor, cell in cells.items() if cell.letter == FAILS_ALREADY}
    if not (told.success and failing):
        return told, dict(cells)
    but = "Without noise it solves under half." if noisy else "It solves under half of such problems."
    unrated = {factor: cell._replace(letter="not rated") for factor, cell in failing.items()}
    return told._replace(words=f"{told.words} {but}"), {**cells, **unrated}


def status(outcome: Outcome) -> str:
    """How the run ended, as someone who knows A would put it."""
    if not outcome.ran:
        return "did not run"
    if outcome.status == "failed":
        return "failed"
    if outcome.noisy:
        return "separated" if outcome.success else "not separated"
    if outcome.success:
        return "solved"
    return "out of sweeps" if outcome.status == "max_sweeps" else "stuck"


def _ending(outcome: Outcome) -> str:
    match status(outcome):
        case "solved":
            return f"Solved in {counted(outcome.sweeps_to_solve or 0, 'sweep')}."
        case "separated":
            return f"Separated: leak {percent(outcome.leak)}."
        case "not separated":
            return f"Not separated: leak {percent(outcome.leak)}."
        case "failed":
            return f"Failed after sweep {outcome.sweeps}."
        case other:
            return f"{other.capitalize()}."


def _of_many(recipe: Recipe, trials: Sequence[Trial]) -> Verdict:
    scores = Scores.of(trial for trial in trials if ran(trial))
    if scores.solved.all():
        return Verdict(f"Solved all {scores.runs}, in a median of {counted(scores.median_sweeps, 'sweep')}.", True)
    missed = next(step for step, trial in enumerate(trials) if ran(trial) and trial.sweeps_to_solve is None)
    return Verdict(f"Solved {scores.solved_count} of {scores.runs}.", failing=recipe.but(seed=recipe.seed + missed))


def _did_not_run(recipe: Recipe, method: str) -> Verdict:
    row = lookup(method)
    if row.refusal(recipe.field == "complex"):
        return Verdict("Does not apply to complex numbers.", remedy=Remedy("Use real ones", {"field": "real"}))
    if row.needs_definite and not recipe.definite:
        remedy = Remedy("Make it so", {"definite": True})
        return Verdict("Does not apply: not positive definite.", remedy=remedy)
    if row.needs_definite and recipe.pl_db is not None:
        remedy = Remedy("Remove it", {"pl_db": None})
        return Verdict("Does not apply: the noise spoils definiteness.", remedy=remedy)
    return Verdict("Could not start.", failing=recipe)
