"""Plain sentences and table rows, computed from runs."""

from collections.abc import Mapping, Sequence

import numpy as np

from jdcore.algorithms import TABLE
from jdcore.problems import Problem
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
    many = len(next(iter(trials.values()))) > 1
    if noisy:
        finals = {TABLE[name].label: float(np.median([t.pi[-1] for t in runs])) for name, runs in trials.items()}
        best, worst = min(finals.values()), max(finals.values())
        leaders = [label for label, pi in finals.items() if pi <= 1.02 * best]
        told = f"With noise no curve reaches zero. Lowest {'median ' * many}PI: {listed(leaders)}, {short(best)}"
        last = [label for label, pi in finals.items() if pi == worst and label not in leaders]
        return told + (f"; highest: {listed(last)}, {short(worst)}." if last else ".")

    needs = {}
    for name, runs in trials.items():
        needs[TABLE[name].label] = (
            [t.sweeps_to_solve for t in runs if t.sweeps_to_solve is not None],
            len(runs),
        )
    solved = {label: float(np.median(sweeps)) for label, (sweeps, count) in needs.items() if len(sweeps) == count}
    missed = [
        f"{label} ({len(sweeps)} of {count} solved)" if many else label
        for label, (sweeps, count) in needs.items()
        if label not in solved
    ]
    sentences = []
    if solved:
        least, most = min(solved.values()), max(solved.values())
        first = listed([label for label, sweeps in solved.items() if sweeps == least])
        what = "every problem, in a median of" if many else "it in"
        slowest = listed([label for label, sweeps in solved.items() if sweeps == most])
        sentences.append(
            f"{first} solved {what} {counted(least, 'sweep')}"
            + (f"; {slowest} took {most:g}." if most > least else ".")
        )
    if missed:
        sentences.append(f"Not {'always ' * many}solved: {listed(missed)}.")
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
    return f"Sources recovered cleanly: {', '.join(mixed)}{'; the rest, all' * (len(mixed) < len(runs))}."


def summary(runs: Mapping[str, Run], noisy: bool) -> list[dict[str, str | float]]:
    """One row an algorithm, with the numbers unrounded."""
    return [
        {
            "algorithm": TABLE[name].label,
            "final PI": float(run.trial.pi[-1]),
            "sweeps": run.trial.sweeps,
            "seconds": float(run.trial.seconds[-1]),
            "status": run.trial.status,
            "outcome": verdict(run.trial, noisy),
            **run.criteria,
            "message": run.trial.message,
        }
        for name, run in runs.items()
    ]
