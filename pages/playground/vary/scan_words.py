"""Sentences on the chart against a factor, and on the maps. An algorithm works where it succeeds on half or more."""

import math
from collections.abc import Mapping
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from jdcore.algorithms import lookup
from jdcore.figures.scans import Axis, Points
from jdcore.outcomes import scored, success_share, success_word
from jdcore.problems.factors import FACTORS
from jdcore.wording import decibels, listed, short


class _Verb(NamedTuple):
    plain: str
    ing: str


def works_at(points: Points) -> dict[Any, bool]:
    """At each point where the algorithm ran, whether it succeeds on at least half of the problems."""
    return {point: success_share(scored(runs)) >= 0.5 for point, runs in points.items() if scored(runs)}


def about_chart(axis: Axis, found: Mapping[str, Points], noisy: bool) -> str:
    """Where each algorithm stops working. Those that do alike share a sentence."""
    verb = _Verb("separate", "separating") if noisy else _Verb("solve", "solving")
    alike: dict[tuple[str, str], list[str]] = {}
    for method, points in found.items():
        if any(points.values()):
            alike.setdefault(_course(axis, works_at(points), verb), []).append(lookup(method).short_label)
    sentences = []
    for (action, rest), names in alike.items():
        subject = "All" if len(names) == len(found) > 2 else listed(names)
        sentences.append(f"{subject} {_agreeing(action, names)} {rest}.")
    if axis.factor == "pl_db":
        sentences.insert(0, _about_slope(found))
    return " ".join(sentences).strip()


def about_maps(found: Mapping[str, Points], noisy: bool) -> str:
    counts = []
    for method, points in found.items():
        works = works_at(points)
        if works:
            counts.append(f"{lookup(method).short_label} {sum(works.values())} of {len(works)}")
        elif any(points.values()):
            counts.append(f"{lookup(method).short_label} does not apply")
    if not counts:
        return ""
    return f"Cells where at least half are {success_word(noisy)}: {', '.join(counts)}."


def _course(axis: Axis, works: Mapping[Any, bool], verb: _Verb) -> tuple[str, str]:
    """A verb, and the rest of its sentence."""
    name = "" if axis.factor == "pl_db" else f"{FACTORS[axis.factor].name} "
    spell = FACTORS[axis.factor].spell
    values = [value for value in axis.values if value in works]
    stretches = [list(stretch) for _, stretch in groupby(values, key=works.__getitem__)]
    if not stretches:
        return "do", "not apply"
    if len(stretches) == 1 and not works[values[0]]:
        return verb.plain, "under half everywhere"
    if len(stretches) == 2:
        before, after = stretches
        between = f"{verb.ing} between {name}{spell(before[-1])} and {spell(after[0])}"
        return ("stop" if works[values[0]] else "start"), between
    if values == list(axis.values) and len(stretches) == 1:
        return verb.plain, "throughout"
    spans = [
        spell(stretch[0]) if len(stretch) == 1 else f"{spell(stretch[0])} to {spell(stretch[-1])}"
        for stretch in stretches
        if works[stretch[0]]
    ]
    return verb.plain, f"at {name}{listed(spans)}"


def _agreeing(verb: str, subjects: list[str]) -> str:
    if len(subjects) > 1:
        return verb
    return "does" if verb == "do" else f"{verb}s"


def _about_slope(found: Mapping[str, Points]) -> str:
    """How PI falls with the noise, where it separates, for the first algorithm that gets about the lowest."""
    curves = {}
    for method, points in found.items():
        levels = [level for level, works in works_at(points).items() if works]
        if len(levels) > 1:
            curves[method] = {
                level: float(np.median([run.final_pi for run in scored(points[level])]))
                for level in (min(levels), max(levels))
            }
    if not curves:
        return ""
    lowest = min(min(curve.values()) for curve in curves.values())
    method = next(name for name, curve in curves.items() if min(curve.values()) <= 2 * lowest)
    (loud, high), (quiet, low) = curves[method].items()
    label = lookup(method).short_label
    times = math.pow(high / max(low, 1e-300), 10 / (quiet - loud))
    if times < 1.5:
        return f"Less noise hardly lowers {label}'s median PI."
    return (
        f"From {decibels(loud)} to {decibels(quiet)}, {label}'s median PI falls about {short(times, 1)}× every 10 dB."
    )
