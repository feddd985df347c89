"""Why a run did not succeed, found by easing one thing at a time and running again."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from jdcore.evaluation.outcomes import least_crosstalk
from jdcore.evaluation.sensitivity import noise_factor, without_noise
from jdcore.problems import Recipe
from jdcore.problems.factors import FACTORS
from jdcore.problems.scenarios import REFERENCE, hardness
from jdcore.wording import listed
from pages.common.plan import repeat
from pages.common.runs import Run, problem_for
from pages.common.settings import Settings
from pages.pictures.narration import why_not_unique

MOST_SWEEPS = 500
_EASY = REFERENCE[5]


class Cause(NamedTuple):
    name: str
    """That of a factor, where one is to blame."""
    words: str
    lesson: str
    card: int = 1


CAUSES = {
    cause.name: cause
    for cause in (
        Cause("mou", "The sources are much alike", "uniqueness"),
        Cause("cond_a", "The sensors are much alike", "conditioning"),
        Cause("cond_d", "One source is very weak", "conditioning", 3),
        Cause("n", "There are many sources", "size"),
        Cause("k", "There are too few matrices", "uniqueness", 3),
        Cause("pl_db", "The noise is too strong", "noise"),
        Cause("samples", "There are too few samples", "samples"),
        Cause("not unique", "One matrix has no unique answer", "uniqueness", 3),
        Cause("start", "It started in a bad place", "noise", 6),
        Cause("slow", "It only needs more sweeps", "reading", 4),
        Cause("several", "Several settings are hard at once", "choosing"),
        Cause("unlucky", "This problem is an unlucky one", "choosing"),
        Cause("slanted", "Turning alone cannot undo a slant", "rotations"),
        Cause("unknown", "No easier setting cures it", "choosing"),
    )
}


class Easing(NamedTuple):
    cause: str
    words: str
    """They follow "With"."""
    changes: dict[str, Any]
    """To the settings."""


class Diagnosis(NamedTuple):
    """A cause, and the runs that show it. Each list begins with the problem in question."""

    cause: Cause
    as_it_is: list[Run]
    easing: Easing | None
    eased: list[Run]
    least_crosstalk: float | None
    """What the bound allows on that problem."""
    fails_without_noise: bool


def diagnose(settings: Settings) -> Diagnosis:
    """For settings with one algorithm, which does not succeed on their problem.

    Each easing is tried on the next few problems too, so that luck is not taken for a cure.
    """
    recipe = settings.recipe
    count = _problems_to_try(recipe.n)

    def run(changes: dict[str, Any], runs: int = count) -> list[Run]:
        eased = settings.but(**changes)
        endings = repeat(eased.recipe, eased.algorithms[0], eased.max_sweeps, runs, eased.start)
        # Without its noise, a noisy problem must still pass only the test that it failed.
        return [ending._replace(outcome=ending.outcome._replace(noisy=recipe.noisy)) for ending in endings]

    as_it_is = run({})
    before = successes(as_it_is)
    fails_anyway = not recipe.noisy or not successes(run(_no_noise(recipe), 1))
    found = Diagnosis(CAUSES["unknown"], as_it_is, None, [], least_crosstalk(problem_for(recipe)), fails_anyway)

    def cure(easing: Easing) -> Diagnosis | None:
        eased = run(easing.changes)
        after = successes(eased)
        if after > count / 2 and (eased[0].outcome.success or after >= before + 2):
            return found._replace(cause=CAUSES[easing.cause], easing=easing, eased=eased)
        return None

    if words := why_not_unique(recipe):
        found = cure(Easing("not unique", f"K = {_EASY.k}", {"k": _EASY.k})) or found
        return found._replace(cause=CAUSES["not unique"]._replace(words=words))
    for easing in _easings(settings):
        if cured := cure(easing):
            return cured
    if before:
        unlucky = found._replace(cause=CAUSES["unlucky"])
        return cure(Easing("unlucky", "the direct start", {"start": "direct"})) or unlucky
    return cure(Easing("slanted", "cond(A) 1", {"cond_a": 1.0})) or found


def successes(endings: list[Run]) -> int:
    return len([ending for ending in endings if ending.outcome.success])


def _problems_to_try(n: int) -> int:
    if n <= 10:
        return 5
    return 3 if n <= 25 else 1


def _easings(settings: Settings) -> Iterator[Easing]:
    """The likeliest first."""
    recipe = settings.recipe
    if settings.start != "own":
        yield Easing("start", "its own start", {"start": "own"})
    easier = {factor: getattr(_EASY, factor) for factor in _hard_factors(recipe)}
    for factor, value in easier.items():
        yield Easing(factor, f"{FACTORS[factor].name} {FACTORS[factor].spell(value)}", {factor: value})
    if recipe.noisy:
        yield Easing(noise_factor(recipe), "no noise", _no_noise(recipe))
    if settings.max_sweeps < MOST_SWEEPS:
        yield Easing("slow", f"{MOST_SWEEPS} sweeps", {"max_sweeps": MOST_SWEEPS})
    if len(easier) + recipe.noisy > 1:
        names = [FACTORS[factor].name for factor in easier] + ["the noise"] * recipe.noisy
        yield Easing("several", f"{listed(names)} eased together", easier | _no_noise(recipe))


def _no_noise(recipe: Recipe) -> dict[str, Any]:
    exact = without_noise(recipe)._asdict()
    return {name: value for name, value in exact.items() if value != getattr(recipe, name)}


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
