"""Sentences on the chart against a factor, and on the maps. An algorithm works where it succeeds on half or more."""

import math
from collections.abc import Mapping
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from jdcore.algorithms import lookup
from jdcore.evaluation.outcomes import mostly_slow, scored, success_share, success_word
from jdcore.figures.scans import Axis, Points
from jdcore.problems.factors import FACTORS
from jdcore.wording import counted, listed, short

_NOISES = {"pl_db": "every 10 dB", "samples": "for 10× the samples"}
"""The factors that set the noise, each with the step by which its slope is told."""


class _Verb(NamedTuple):
    plain: str
    ing: str
    limit: str
    """Such as " within 100 sweeps", where more sweeps might change what is said."""


def works_at(points: Points) -> dict[Any, bool]:
    """At each point where the algorithm ran, whether it succeeds on at least half of the problems."""
    return {point: success_share(scored(runs)) >= 0.5 for point, runs in points.items() if scored(runs)}


def about_chart(axis: Axis, found: Mapping[str, Points], noisy: bool, max_sweeps: int) -> str:
    """Where each algorithm stops working, and whether it is slow or stuck there. Alike ones share a sentence."""
    words = ("separate", "separating") if noisy else ("solve", "solving")
    alike: dict[tuple[str, str], list[str]] = {}
    for method, points in found.items():
        if any(points.values()):
            works = works_at(points)
            slow = {value: mostly_slow(scored(points[value])) for value in axis.values if works.get(value) is False}
            # Under noise, a run that has settled is held back by the noise, and not by the limit.
            limited = any(slow.values()) if noisy else bool(slow)
            action, rest = _course(axis, works, _Verb(*words, f" {_within(max_sweeps)}" if limited else ""))
            if slow and not noisy:
                rest += f" ({_slow_or_stuck(axis, slow)})"
            alike.setdefault((action, rest), []).append(lookup(method).short_label)
    sentences = []
    for (action, rest), names in alike.items():
        subject = "All" if len(names) == len(found) > 2 else listed(names)
        sentences.append(f"{subject} {_agreeing(action, names)} {rest}.")
    if axis.factor in _NOISES:
        sentences.insert(0, _about_slope(axis.factor, found))
    return " ".join(sentences).strip()


def about_maps(found: Mapping[str, Points], noisy: bool, max_sweeps: int) -> str:
    counts = []
    for method, points in found.items():
        works = works_at(points)
        if works:
            counts.append(f"{lookup(method).short_label} {sum(works.values())} of {len(works)}")
        elif any(points.values()):
            counts.append(f"{lookup(method).short_label} does not apply")
    if not counts:
        return ""
    return f"Cells where at least half are {success_word(noisy)} {_within(max_sweeps)}: {', '.join(counts)}."


def _within(max_sweeps: int) -> str:
    return f"within {counted(max_sweeps, 'sweep')}"


def _slow_or_stuck(axis: Axis, slow: Mapping[Any, bool]) -> str:
    """`slow` has the values at which the algorithm fails, in the order of the axis."""
    stuck = [value for value in slow if not slow[value]]
    if not stuck:
        return "slow, not stuck"
    if len(stuck) == len(slow):
        return "stuck"
    spell = FACTORS[axis.factor].spell
    if stuck == list(slow)[-len(stuck) :]:
        return f"slow, then stuck from {spell(stuck[0])}"
    return f"slow, but stuck at {listed([spell(value) for value in stuck])}"


def _course(axis: Axis, works: Mapping[Any, bool], verb: _Verb) -> tuple[str, str]:
    """A verb, and the rest of its sentence."""
    name = "" if axis.factor in _NOISES else f"{FACTORS[axis.factor].name} "
    unit = " samples" if axis.factor == "samples" else ""
    spell = FACTORS[axis.factor].spell
    values = [value for value in axis.values if value in works]
    stretches = [list(stretch) for _, stretch in groupby(values, key=works.__getitem__)]
    if not stretches:
        return "do", "not apply"
    if len(stretches) == 1 and not works[values[0]]:
        return verb.plain, f"under half{verb.limit} everywhere"
    if len(stretches) == 2:
        before, after = stretches
        between = f"{verb.ing}{verb.limit} between {name}{spell(before[-1])} and {spell(after[0])}{unit}"
        return ("stop" if works[values[0]] else "start"), between
    if values == list(axis.values) and len(stretches) == 1:
        return verb.plain, "throughout"
    spans = [
        spell(stretch[0]) if len(stretch) == 1 else f"{spell(stretch[0])} to {spell(stretch[-1])}"
        for stretch in stretches
        if works[stretch[0]]
    ]
    return verb.plain, f"{verb.limit} at {name}{listed(spans)}{unit}".strip()


def _agreeing(verb: str, subjects: list[str]) -> str:
    if len(subjects) > 1:
        return verb
    return "does" if verb == "do" else f"{verb}s"


def _about_slope(factor: str, found: Mapping[str, Points]) -> str:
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
    steps = math.log10(quiet / loud) if factor == "samples" else (quiet - loud) / 10
    times = math.pow(high / max(low, 1e-300), 1 / steps)
    if times < 1.5:
        return f"Less noise hardly lowers {label}'s median PI."
    spell = FACTORS[factor].spell
    return (
        f"From {spell(loud)} to {spell(quiet)}, {label}'s median PI falls about {short(times, 1)}× {_NOISES[factor]}."
    )
