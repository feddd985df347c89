"""Sentences about the map that is drawn now, and about the runs on it."""

from collections.abc import Sequence

import numpy as np

from jdcore import landscape
from jdcore.algorithms import lookup
from jdcore.landscape import Place
from jdcore.numerics.metrics import modulus_of_uniqueness
from jdcore.wording import counted, listed, percent
from pages.pictures.map.survey import SEPARATED, Ground, Journey

_ALIKE_SOURCES = 0.95
_ALIKE_SENSORS = 10
_OTHER_COSTS = ("acdc", "als", "qdiag", "fajd", "just", "pham")


def about_map(ground: Ground) -> str:
    if ground.mixing is None:
        return _about_typed(ground)
    count = len(ground.matrices)
    if count == 1:
        stars = "Noise keeps it from the truth" if ground.noisy else "Only the stars separate the sources"
        return (
            f"One matrix is diagonal along a whole curve, and nearly all of these exact answers are wrong. {stars}, "
            "and it takes a second matrix to find them: that is the “joint”."
        )
    sentences = [_about_noise(ground) if ground.noisy else _about_crossing(ground)]
    if has_valley(ground):
        sentences.append("The sources are alike, so the curves run together into a long, flat valley.")
    if np.linalg.cond(ground.mixing) >= _ALIKE_SENSORS and (truth := ground.truth) and abs(truth.shear) > 1:
        sentences.append(f"The sensors are alike, so the truth lies at a shear of {abs(truth.shear):.1f}, up a gorge.")
    return " ".join(sentences)


def has_valley(ground: Ground) -> bool:
    if ground.mixing is None or len(ground.matrices) == 1:
        return False
    inverse = np.linalg.inv(ground.mixing)
    return modulus_of_uniqueness((inverse @ ground.matrices @ inverse.T).diagonal(axis1=1, axis2=2)) >= _ALIKE_SOURCES


def about_runs(ground: Ground, journeys: Sequence[Journey]) -> str:
    if not journeys:
        return "Choose an algorithm to see its path."
    arrived, stopped, moving, failed = (
        [journey for journey in journeys if journey.ending == ending]
        for ending in ("arrived", "stopped", "moving", "failed")
    )
    sentences = [
        _about_arrivals(ground, arrived) if arrived else "",
        _about_stops(ground, stopped) if stopped else "",
        _about_stragglers(ground, moving) if moving else "",
        *(journey.message for journey in failed),
        _about_jade(journeys),
        _about_whitening(ground, journeys),
        _about_climbing(ground, journeys),
    ]
    return " ".join(filter(None, sentences))


def _about_crossing(ground: Ground) -> str:
    if landscape.exact_answers(ground.matrices) == "a curve":
        return "The curves coincide, so nothing singles out the truth."
    count = len(ground.matrices)
    curves = "The two curves" if count == 2 else f"All {count} curves"
    return f"{curves} cross at the truth: only there is every matrix diagonal at once."


def _about_noise(ground: Ground) -> str:
    assert ground.mixing is not None
    lowest = landscape.lowest_place(ground.matrices)
    if landscape.exact_answers(ground.matrices) == "one":
        shift = "The curves still cross, but noise has moved the crossing off the truth"
    elif lowest:
        shift = "Noise has shifted each curve, so they no longer all meet, and the lowest point is off the truth"
    else:
        return "Noise has shifted the curves so far that the map has no lowest point."
    assert lowest
    return f"{shift}: crosstalk there is {percent(landscape.crosstalk(lowest.V, ground.mixing))}."


def _about_typed(ground: Ground) -> str:
    answers = landscape.exact_answers(ground.matrices)
    lowest = landscape.lowest_place(ground.matrices)
    best = f" The least is left at {_named(lowest)}." if lowest else ""
    if answers == "a curve":
        cause = "One matrix is" if len(ground.matrices) == 1 else "These are multiples of one matrix, which is"
        return f"Exact answers exist, but no single one. {cause} diagonal along a whole curve."
    if answers == "one" and lowest:
        return f"An exact answer exists: every matrix is diagonal at {_named(lowest)}, where the curves cross."
    if answers == "only complex":
        return (
            "No real V is an exact answer: the matrices are indefinite, and their curves never cross. "
            f"It would take a complex V.{best}"
        )
    if answers == "at infinite shear":
        return "No exact answer exists: the curves meet only at an infinite shear, where V is singular."
    return f"No exact answer exists: the {len(ground.matrices)} curves do not all meet in one point.{best}"


def _about_arrivals(ground: Ground, journeys: list[Journey]) -> str:
    goal = "an exact answer" if ground.mixing is None else "rest near the truth" if ground.noisy else "the truth"
    by_sweeps: dict[int, list[Journey]] = {}
    for journey in sorted(journeys, key=lambda journey: journey.sweeps):
        by_sweeps.setdefault(journey.sweeps, []).append(journey)
    (fewest, first), *later = by_sweeps.items()
    if not fewest:
        return f"The start is already at {goal}."
    verb = _verb(first, "comes to", "come to") if ground.noisy else _verb(first, "reaches", "reach")
    others = "".join(f"; {_labels(group)} in {sweeps}" for sweeps, group in later)
    return f"{_labels(first)} {verb} {goal} in {counted(fewest, 'sweep')}{others}."


def _about_stops(ground: Ground, journeys: list[Journey]) -> str:
    subject = f"{_labels(journeys)} {_verb(journeys, 'stops', 'stop')}"
    if ground.mixing is None:
        return f"{subject} short of an exact answer."
    least, most = (percent(pick(journey.crosstalk or 0 for journey in journeys)) for pick in (min, max))
    amount = least if least == most else f"{least} to {most}"
    return f"{subject} where crosstalk is {amount}."


def _about_stragglers(ground: Ground, journeys: list[Journey]) -> str:
    after = f"after {counted(journeys[0].sweeps, 'sweep')}"
    if has_valley(ground):
        return f"{_labels(journeys)} {_verb(journeys, 'is', 'are')} still crawling {after}."
    is_close = all(journey.crosstalk is not None and journey.crosstalk < SEPARATED for journey in journeys)
    return f"{_labels(journeys)} {_verb(journeys, 'is', 'are')} {'close, but ' * is_close}still moving {after}."


def _about_jade(journeys: Sequence[Journey]) -> str:
    for journey in journeys:
        if journey.method == "jade" and journey.ending == "stopped":
            if abs(journey.places[0].shear) < 1e-9:
                return "Without whitening JADE can only turn, so it never leaves the line of no shear."
            return "Without whitening JADE can only turn the two outputs that the start gave it."
    return ""


def _about_whitening(ground: Ground, journeys: Sequence[Journey]) -> str:
    if not any(journey.method == "jade-whitened" and journey.places for journey in journeys):
        return ""
    told = "Whitening confines Whiten + JADE to the thick curve"
    if ground.noisy:
        return f"{told}, and no turn mends what noise has done to that curve."
    return f"{told}." if ground.mixing is None else f"{told}, which runs through the truth."


def _about_climbing(ground: Ground, journeys: Sequence[Journey]) -> str:
    climbers = []
    for journey in journeys:
        if journey.method in _OTHER_COSTS and journey.places:
            heights = landscape.cost(ground.matrices, journey.places)
            if (heights > 1.2 * np.minimum.accumulate(heights) + 1e-6 * heights.max()).any():
                climbers.append(journey)
    if not climbers:
        return ""
    ending = _verb(climbers, "minimizes another cost, so its path climbs", "minimize other costs, so their paths climb")
    return f"{_labels(climbers)} {ending} on this one."


def _named(place: Place) -> str:
    return f"a turn of {round(place.turn, 1) + 0:.1f}° and a shear of {round(place.shear, 2) + 0:.2f}".replace("-", "−")


def _labels(journeys: Sequence[Journey]) -> str:
    return listed([lookup(journey.method).short_label for journey in journeys])


def _verb(journeys: Sequence[Journey], one: str, several: str) -> str:
    return one if len(journeys) == 1 else several
