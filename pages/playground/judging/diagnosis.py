"""Why a run did not succeed, found by easing one thing at a time and running again."""

from collections.abc import Iterator
from typing import NamedTuple

from jdcore.outcomes import success_word
from jdcore.problems import Recipe
from jdcore.problems.factors import FACTORS
from jdcore.problems.scenarios import REFERENCE, hardness
from pages.pictures.narration import why_not_unique
from pages.pictures.runs import outcomes

MOST_SWEEPS = 500
_EASY = REFERENCE[5]


class Cause(NamedTuple):
    words: str
    lesson: str
    card: int = 1
    evidence: str = ""


OF_FACTOR = {
    "mou": Cause("The sources are much alike", "uniqueness"),
    "cond_a": Cause("The sensors are much alike", "conditioning"),
    "cond_d": Cause("One source is very weak", "conditioning", 3),
    "n": Cause("There are many sources", "size"),
    "k": Cause("There are too few matrices", "uniqueness", 3),
    "pl_db": Cause("The noise is too strong", "noise"),
}
NOT_UNIQUE = Cause("One real matrix has no unique answer", "uniqueness", 3)
SEVERAL = Cause("Several settings are hard at once", "choosing")
SLOW = Cause("It only needs more sweeps", "reading", 4)
UNLUCKY = Cause("This problem is an unlucky one", "choosing")
SLANTED = Cause("It cannot undo a slant", "rotations")
UNKNOWN = Cause("No easier setting cures it", "choosing")


class _Easing(NamedTuple):
    cause: Cause
    change: str
    recipe: Recipe
    max_sweeps: int


def ambiguity(recipe: Recipe) -> Cause | None:
    """The one cause that needs no run: endlessly many V diagonalize a single real or Hermitian matrix."""
    words = why_not_unique(recipe)
    return NOT_UNIQUE._replace(words=words) if words else None


def find_cause(recipe: Recipe, method: str, max_sweeps: int) -> Cause:
    """For a recipe on whose own problem the method does not succeed.

    Each easing is tried on the next few problems too, so that luck is not taken for a cure.
    """
    noisy = recipe.pl_db is not None
    seeds = range(recipe.seed, recipe.seed + _problems_to_try(recipe.n))

    def successes(eased: Recipe, sweeps: int) -> list[bool]:
        # Without its noise, a noisy problem must still pass only the test that it failed.
        return [run._replace(noisy=noisy).success for run in outcomes(eased, method, sweeps, seeds)]

    before = sum(successes(recipe, max_sweeps))
    as_it_is = f"At these settings, {before} of {len(seeds)} problems tried were {success_word(noisy)}."

    def cure(easing: _Easing) -> Cause | None:
        found = successes(easing.recipe, easing.max_sweeps)
        own_problem_cured = found[0]
        if sum(found) > len(seeds) / 2 and (own_problem_cured or sum(found) >= before + 2):
            return easing.cause._replace(evidence=f"{as_it_is} With {easing.change}, {sum(found)} were.")
        return None

    for easing in _easings(recipe, max_sweeps):
        if cause := cure(easing):
            return cause
    if before:
        return UNLUCKY._replace(evidence=as_it_is)
    orthogonal = _Easing(SLANTED, "cond(A) 1", recipe.but(cond_a=1.0), max_sweeps)
    return cure(orthogonal) or UNKNOWN._replace(evidence=as_it_is)


def _problems_to_try(n: int) -> int:
    if n <= 10:
        return 5
    return 3 if n <= 25 else 1


def _easings(recipe: Recipe, max_sweeps: int) -> Iterator[_Easing]:
    """The likeliest first."""
    easier = {factor: getattr(_EASY, factor) for factor in _hard_factors(recipe)}
    for factor, value in easier.items():
        change = f"{FACTORS[factor].name} {FACTORS[factor].spell(value)}"
        yield _Easing(OF_FACTOR[factor], change, recipe.but(**{factor: value}), max_sweeps)
    if recipe.pl_db is not None:
        easier["pl_db"] = None
        yield _Easing(OF_FACTOR["pl_db"], "no noise", recipe.but(pl_db=None), max_sweeps)
    if max_sweeps < MOST_SWEEPS:
        yield _Easing(SLOW, f"{MOST_SWEEPS} sweeps", recipe, MOST_SWEEPS)
    if len(easier) > 1:
        yield _Easing(SEVERAL, "all of them eased", recipe.but(**easier), max_sweeps)


def _hard_factors(recipe: Recipe) -> list[str]:
    """Those at least twice as hard as in the paper's reference, the hardest first."""
    times = {
        factor: hardness(factor, getattr(recipe, factor)) / hardness(factor, getattr(_EASY, factor))
        for factor in ("mou", "cond_a", "cond_d", "n")
    }
    hard = sorted((factor for factor in times if times[factor] >= 2), key=times.__getitem__, reverse=True)
    if 2 * recipe.k <= _EASY.k:
        hard.insert(0, "k")
    return hard
