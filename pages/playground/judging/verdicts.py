"""What happened to one algorithm, in the few words of a scoreboard."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from jdcore.algorithms import lookup
from jdcore.evaluation.outcomes import Outcome, scored, success_word
from jdcore.evaluation.scores import Scores
from jdcore.evaluation.sensitivity import without_noise
from jdcore.problems import Recipe
from jdcore.wording import counted, percent
from pages.playground.judging.diagnosis import CAUSES, Cause
from pages.playground.judging.ratings import Row


class Click(NamedTuple):
    """A button that moves the controls."""

    label: str
    settings: dict[str, Any]


class Verdict(NamedTuple):
    words: str
    success: bool = False
    failing: Recipe | None = None
    """The problem whose failure wants a cause."""
    remedy: Click | None = None
    """It makes the algorithm apply."""
    worst: Click | None = None
    """It opens the worst of several problems."""


def verdict(recipe: Recipe, method: str, outcomes: Sequence[Outcome]) -> Verdict:
    """`outcomes` are the method's on the recipe and on the next seeds."""
    if not scored(outcomes):
        return _did_not_run(recipe, method)
    if len(outcomes) > 1:
        return _of_many(recipe, outcomes)
    (outcome,) = outcomes
    return Verdict(_ending(outcome), outcome.success, None if outcome.success else recipe)


def reconciled(told: Verdict, row: Row) -> Verdict:
    """The row's cells count many problems, so a success on this one says when it is the exception."""
    if told.success and row.now and not row.now.works:
        return told._replace(words=f"{told.words} Most such problems are not {success_word(row.now.noisy)}.")
    return told


def upheld(cause: Cause, row: Row) -> Cause:
    """The table counts more problems than the search for a cause does. A factor that it rates low is not to blame."""
    cell = row.cells.get("pl_db" if cause.name == "samples" else cause.name)
    return CAUSES["unlucky"] if cell and cell.letter == "L" else cause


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
        case "solved" if not outcome.sweeps_to_solve:
            return "Solved by its start."
        case "solved":
            return f"Solved in {counted(outcome.sweeps_to_solve or 0, 'sweep')}."
        case "separated" | "not separated" as words:
            return f"{words.capitalize()}: crosstalk {percent(outcome.crosstalk)}."
        case "failed":
            return f"Failed after sweep {outcome.sweeps}."
        case other:
            return f"{other.capitalize()}."


def _of_many(recipe: Recipe, outcomes: Sequence[Outcome]) -> Verdict:
    by_seed = {recipe.seed + step: outcome for step, outcome in enumerate(outcomes) if outcome.ran}
    seed = max(by_seed, key=lambda seed: _badness(by_seed[seed]))
    worst = Click("open the worst", {"seed": seed, "runs": 1})
    done = success_word(recipe.noisy).capitalize()
    good = len([outcome for outcome in by_seed.values() if outcome.success])
    among = f"{len(by_seed)}" if len(by_seed) == len(outcomes) else f"the {len(by_seed)} that it could start"
    if good < len(by_seed):
        return Verdict(f"{done} {good} of {among}.", failing=recipe.but(seed=seed), worst=worst)
    if recipe.noisy:
        how = f"with a crosstalk of at worst {percent(by_seed[seed].crosstalk)}"
    elif sweeps := Scores.of(by_seed.values()).median_sweeps:
        how = f"in a median of {counted(sweeps, 'sweep')}"
    else:
        how = "by its start"
    return Verdict(f"{done} all {among}, {how}.", True, worst=worst)


def _badness(outcome: Outcome) -> tuple[bool, float]:
    """A miss is worse than any success. Among solved runs, PI is only rounding and the slowest is the worst."""
    if outcome.noisy:
        return not outcome.success, outcome.crosstalk
    return not outcome.success, outcome.final_pi if outcome.sweeps_to_solve is None else outcome.sweeps_to_solve


def _did_not_run(recipe: Recipe, method: str) -> Verdict:
    row = lookup(method)
    if row.refusal(recipe.field == "complex"):
        return Verdict("Does not apply to complex numbers.", remedy=Click("Use real ones", {"field": "real"}))
    needs_definite = row.needs_definite or method == "jade-whitened"  # which makes do with one definite combination
    if needs_definite and not without_noise(recipe).definite:
        what = "not" if row.needs_definite else "no combination is"
        return Verdict(f"Does not apply: {what} positive definite.", remedy=Click("Make it so", {"definite": True}))
    if needs_definite and recipe.pl_db is not None:
        return Verdict("Does not apply: the noise spoils definiteness.", remedy=Click("Remove it", {"pl_db": None}))
    return Verdict("Could not start.", failing=recipe)
