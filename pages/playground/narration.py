"""Plain sentences and table rows, computed from runs."""

from collections.abc import Mapping, Sequence

import numpy as np

from jdcore.algorithms import TABLE
from jdcore.problems import Problem
from jdcore.scores import Scores
from jdcore.trials import Trial
from jdcore.wording import counted, format_mou, listed, short
from pages.playground.runs import Run

CLEAN_LEAK = 0.1
"""An output counts as clean when no other source reaches this share of its strongest one."""


def measured(problem: Problem) -> str:
    values = problem.measured()
    noise = "no noise" if values["pl_db"] is None else f"PL {round(values['pl_db'], 1) + 0:g} dB"
    return (
        f"Measured: MOU {format_mou(values['mou'] or 0)} · cond(A) {short(values['cond_a'] or 0, 3)} · "
        f"cond(D) {short(values['cond_d'] or 0, 3)} · {noise}"
    )


def verdict(trial: Trial, noisy: bool) -> str:
    """The status as someone who knows A would put it."""
    if trial.status == "failed":
        return "failed"
    if not noisy and trial.sweeps_to_solve is not None:
        return "solved"
    if trial.status == "max_sweeps":
        return "out of sweeps"
    return "settled" if noisy else "stuck"


def what_happened(trials: Mapping[str, Sequence[Trial]], noisy: bool) -> str:
    """One or two sentences on the curves."""
    if not trials:
        return ""
    scores = {TABLE[name].label: Scores.of(runs) for name, runs in trials.items()}
    many = any(batch.runs > 1 for batch in scores.values())
    return _about_noisy(scores, many) if noisy else _about_exact(scores, many)


def _about_noisy(scores: Mapping[str, Scores], many: bool) -> str:
    finals = {label: batch.median_pi for label, batch in scores.items()}
    best, worst = min(finals.values()), max(finals.values())
    leaders = [label for label, pi in finals.items() if pi <= 1.02 * best]
    last = [label for label, pi in finals.items() if pi == worst and label not in leaders]
    measure = "median PI" if many else "PI"
    told = f"With noise no curve reaches zero. Lowest {measure}: {listed(leaders)}, {short(best)}"
    if last:
        told += f"; highest: {listed(last)}, {short(worst)}"
    return f"{told}."


def _about_exact(scores: Mapping[str, Scores], many: bool) -> str:
    solved = {label: batch.median_sweeps for label, batch in scores.items() if batch.solved.all()}
    missed = [label for label in scores if label not in solved]
    sentences = []
    if solved:
        least, most = min(solved.values()), max(solved.values())
        first = listed([label for label, sweeps in solved.items() if sweeps == least])
        slowest = listed([label for label, sweeps in solved.items() if sweeps == most])
        what = "every problem, in a median of" if many else "it in"
        told = f"{first} solved {what} {counted(least, 'sweep')}"
        if most > least:
            told += f"; {slowest} took {most:g}"
        sentences.append(f"{told}.")
    if missed and many:
        counts = [f"{label} ({scores[label].solved_count} of {scores[label].runs} solved)" for label in missed]
        sentences.append(f"Not always solved: {listed(counts)}.")
    elif missed:
        sentences.append(f"Not solved: {listed(missed)}.")
    return " ".join(sentences)


def failures(trials: Mapping[str, Sequence[Trial]]) -> list[str]:
    """Why runs failed, one line an algorithm."""
    lines = []
    for runs in trials.values():
        if failed := [trial for trial in runs if trial.status == "failed"]:
            count = f"{len(failed)} of {len(runs)} runs failed. In the first, " if len(runs) > 1 else ""
            lines.append(count + failed[0].message)
    return lines


def what_was_separated(runs: Mapping[str, Run]) -> str:
    """One sentence on the last heatmaps."""
    mixed = []
    for name, run in runs.items():
        sizes = run.sizes[-1]
        ranked = np.sort(sizes, axis=1)
        clean = len(set(sizes.argmax(axis=1)[ranked[:, -2] < CLEAN_LEAK * ranked[:, -1]]))
        if clean < len(sizes):
            mixed.append(f"{TABLE[name].label} {clean} of {len(sizes)}")
    if not mixed:
        return "By the end every source is recovered, with leaks below a tenth." if runs else ""
    told = f"Sources recovered cleanly: {', '.join(mixed)}"
    if len(mixed) < len(runs):
        told += "; the rest, all"
    return f"{told}."


def summary(runs: Mapping[str, Run], noisy: bool) -> list[dict[str, str | float]]:
    """One row an algorithm, with the numbers unrounded."""
    return [
        {
            "algorithm": TABLE[name].label,
            "final PI": run.trial.final_pi,
            "sweeps": run.trial.sweeps,
            "seconds": float(run.trial.seconds[-1]),
            "status": run.trial.status,
            "outcome": verdict(run.trial, noisy),
            **run.criteria,
            "message": run.trial.message,
        }
        for name, run in runs.items()
    ]
