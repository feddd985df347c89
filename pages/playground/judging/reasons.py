"""The answer to "why?": what this algorithm does that this problem punishes, and the runs that show it."""

from jdcore.algorithms import lookup
from jdcore.evaluation.outcomes import SEPARATED_CROSSTALK, Outcome
from jdcore.evaluation.sensitivity import RULED_OUT
from jdcore.problems.factors import FACTORS
from jdcore.wording import counted, percent, short
from pages.common.settings import Settings
from pages.playground.judging.diagnosis import Diagnosis, successes

# In all these, {name} is the algorithm and {value} the setting that is to blame.
_OF_THE_PROBLEM = {
    "mou": "At {value} two sources vary almost alike from one matrix to the next, so little tells them apart",
    "cond_a": "At {value} the sensors hear almost the same, so the sources lie in small differences between them",
    "cond_d": "At {value} one source adds almost nothing to the matrices",
    "n": "With {value} there are many pairs to part, and each step for one pair disturbs the others",
    "k": "With {value} little tells the sources apart",
    "pl_db": "At {value} the noise moves the best V away from the true one",
    "samples": "With {value} the sources are correlated by chance, which moves the best V away from the true one",
    "not unique": "A whole family of V makes this one matrix diagonal, and {name} cannot know which is the true one",
    "start": "{name} only goes downhill from where it begins, and this start leads it astray or far round",
    "slow": "{name} is on the right way, but each sweep takes it only a short step",
    "several": "No single setting is to blame: {name} fails as long as any one of the hard ones is left",
    "unlucky": "These settings are not the trouble: {name} copes with other problems of this kind",
    "slanted": "At {value} the answer needs a slant, and {name} gets there only when turning is enough",
    "unknown": "{name} also fails with each hard setting eased, so the settings do not explain it",
}
_WHAT_NOISE_ADDS = {
    "mou": ", and the noise drowns that little",
    "cond_a": ", and unmixing magnifies the noise with them",
    "cond_d": ", and the noise hides it. It is faint in the outputs too, but crosstalk counts it at full strength",
    "n": ", while every other source adds its error to each output",
    "k": ", and the noise is not averaged away",
}
_ROW_BY_ROW = {
    "mou": "{name} changes one row of V at a time. At {value} the cost is a long, narrow valley that two rows must "
    "follow together, so it zigzags",
}
_BY_TURNS = {
    "mou": "{name} fits the mixture and the diagonals by turns. At {value} a wrong blend of the two alike sources "
    "fits almost as well as the truth, so each turn gains almost nothing",
    "cond_a": "{name} fits the mixture and the diagonals by turns. At {value} the columns of A are nearly dependent, "
    "so one part makes up for the other's error and each turn gains almost nothing",
    "cond_d": "{name} fits the matrices as they are. At {value} the weak source hardly counts in that fit, so little "
    "pulls its column of A into place",
}
_MERGING = "{name} has nothing that keeps two rows of V from choosing the same source, and {value} makes that likelier"
_OF_THE_METHOD = {
    "qdiag": dict.fromkeys(("cond_a", "cond_d", "n"), _MERGING) | _ROW_BY_ROW,
    "fajd": _ROW_BY_ROW,
    "lucjd": _ROW_BY_ROW,
    "acdc": _BY_TURNS,
    "als": _BY_TURNS,
    "jade": {
        "slanted": "Without its whitening, {name} can only turn V. At {value} the answer also needs a shear, which no "
        "turn gives. Whiten + JADE gets that shear from the whitening"
    },
    "just": {"k": "{name} divides every matrix by the first, so it needs at least two"},
}
"""Where the method would fail without noise too."""
_UNDER_NOISE = {
    "jade-whitened": "{name} takes the matrix that it whitens by for exact, and no later turn mends that one's errors",
    "gevd": "{name} uses just two combinations of the matrices, so it does not average their errors away",
    "just": "{name} divides every matrix by the first, so the first one's errors get into all of them",
}
_FITS_THE_WRONG_NOISE = (
    "{name} fits the matrices as if white noise had been added to them. The errors of few samples lie inside the "
    "mixing, and at {value} that fit trusts the wrong entries"
)


def reason(settings: Settings, found: Diagnosis) -> str:
    """How the failure comes about, and whether the method or the data is at fault. `settings` has one algorithm."""
    (method,) = settings.algorithms
    cause = found.cause.name
    least = found.least_crosstalk
    avoidable = least is not None and 4 * least < found.as_it_is[0].outcome.crosstalk
    words = _OF_THE_PROBLEM[cause]
    if found.fails_without_noise:
        words = _OF_THE_METHOD.get(method, {}).get(cause, words)
    elif cause == "cond_a" and settings.recipe.pl_db is None and method in ("cjdi-ls", "acdc", "als"):
        words = _FITS_THE_WRONG_NOISE
    else:
        words += _WHAT_NOISE_ADDS.get(cause, "")
        if avoidable and method in _UNDER_NOISE:
            words += f". {_UNDER_NOISE[method]}"
    if least is not None:
        words += f". {_whose_fault(least, avoidable)}"
    return words.format(name=lookup(method).short_label, value=_value(settings, cause)) + "."


def evidence(settings: Settings, found: Diagnosis) -> str:
    """How the problem in question ended, as it is and eased, and how the next few did."""
    told = f"Here it {_ending(found.as_it_is[0].outcome)}."
    count = len(found.as_it_is)
    verb = "separates" if settings.recipe.noisy else "solves"
    tally = f"Of {count} such problems it {verb} {successes(found.as_it_is)}"
    if found.easing:
        told += f" With {found.easing.words} it {_ending(found.eased[0].outcome)}."
        tally += f", and {successes(found.eased)} after that change"
    return f"{told} {tally}." if count > 1 else told


def _whose_fault(least: float, avoidable: bool) -> str:
    """`least` is the crosstalk that the bound allows, and `avoidable` whether the run was far above it."""
    if least >= RULED_OUT:
        return (
            "The data are at fault: by the Cramér–Rao bound, no unbiased method separates such a problem on average, "
            "though a single run can be lucky"
        )
    if avoidable and least < SEPARATED_CROSSTALK:
        return (
            f"{{name}} is at fault, not the data: the Cramér–Rao bound allows an average crosstalk of {percent(least)}"
        )
    return f"Even the best method is near the limit: by the Cramér–Rao bound its crosstalk averages {percent(least)}"


def _ending(outcome: Outcome) -> str:
    if not outcome.ran:
        return "cannot start"
    if outcome.status == "failed":
        return f"breaks down after sweep {outcome.sweeps}"
    if outcome.sweeps_to_solve == 0:
        return "begins at the answer"
    if outcome.sweeps_to_solve is not None:
        return f"solves the problem in {counted(outcome.sweeps_to_solve, 'sweep')}"
    error = f"crosstalk {percent(outcome.crosstalk)}" if outcome.noisy else f"PI {short(outcome.final_pi)}"
    if outcome.status == "converged" or outcome.success:
        return f"stops at {error}"
    pace = "still" if outcome.slow else "hardly"
    return f"is at {error} after {counted(outcome.sweeps, 'sweep')}, and {pace} improving"


def _value(settings: Settings, cause: str) -> str:
    factor = "cond_a" if cause == "slanted" else cause
    if factor not in FACTORS:
        return ""
    value = FACTORS[factor].spell(getattr(settings.recipe, factor))
    if factor == "samples":
        return f"{value} samples"
    return value if factor == "pl_db" else f"{FACTORS[factor].name} = {value}"
