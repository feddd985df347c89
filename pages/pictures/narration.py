"""Plain sentences, computed from runs. What did not run is named, and never scored."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from jdcore.algorithms import lookup
from jdcore.evaluation.outcomes import ran
from jdcore.evaluation.scores import Scores
from jdcore.numerics.metrics import SOLVED_PI
from jdcore.problems import Problem, Recipe
from jdcore.problems.factors import FACTORS
from jdcore.trials import Trial, padded
from jdcore.wording import counted, duration, format_mou, listed, percent, short
from pages.common.runs import Run

Trials = Mapping[str, Sequence[Trial]]

_TIE = 1.02
"""PIs within this ratio count as equal."""
_MOST_NAMES = 4


def measured(problem: Problem) -> str:
    values = problem.measured()
    noise = "no noise" if values["pl_db"] is None else f"PL {round(values['pl_db'], 1) + 0:g} dB"
    if problem.samples:
        noise = f"{FACTORS['samples'].spell(problem.samples)} samples, with errors of {noise}"
    return (
        f"Measured: MOU {format_mou(values['mou'] or 0)} · cond(A) {short(values['cond_a'] or 0, 3)} · "
        f"cond(D) {short(values['cond_d'] or 0, 3)} · {noise}"
    )


def why_not_unique(recipe: Recipe) -> str:
    """Endlessly many V diagonalize a single real or Hermitian matrix. For any other recipe this is empty."""
    if recipe.k > 1:
        return ""
    if recipe.field == "real":
        return "One real matrix has no unique answer"
    return "One Hermitian matrix has no unique answer" if recipe.definite or recipe.samples else ""


def what_happened(trials: Trials, recipe: Recipe) -> str:
    """One or two sentences on how the curves end."""
    scores = {label: Scores.of(runs) for label, runs in _that_ran(trials).items()}
    sentences = []
    if cause := why_not_unique(recipe):
        sentences.append(f"{cause}: many V make it diagonal.")
    if scores and not recipe.noisy:
        sentences += _about_solving(scores)
    elif scores and not cause:
        finals = {label: batch.median_pi for label, batch in scores.items()}
        noise = "noise" if recipe.samples is None else "few samples"
        sentences += [f"With {noise} no curve reaches zero.", f"Lowest {_ranking(finals, _pi_word(trials))}."]
    return " ".join(sentences + _did_not_run(trials))


def sweep_sentences(trials: Trials, recipe: Recipe) -> list[str]:
    """A sentence for each sweep of the longest run, from 0. The last is `what_happened`."""
    batches = _that_ran(trials)
    medians = _medians(batches)
    last = max(map(len, medians.values()), default=1) - 1
    solved_at = {}
    if not recipe.noisy:
        solved_at = {label: Scores.of(runs).median_sweeps for label, runs in batches.items()}
    pi_word = _pi_word(trials)
    what = "it" if pi_word == "PI" else "at least half"
    sentences = []
    for sweep in range(last):
        solved = [label for label, when in solved_at.items() if when <= sweep]
        others = {label: curve[sweep] for label, curve in medians.items() if label not in solved}
        when = f"Sweep {sweep}" if sweep else "The start"
        if not solved:
            sentences.append(f"{when}. Lowest {_ranking(others, pi_word)}.")
            continue
        told = f"{when}. {_names(solved)} {'has' if len(solved) == 1 else 'have'} solved {what}."
        if others:
            leader = min(others, key=others.__getitem__)
            told += f" Next: {leader}, at {pi_word} {short(others[leader])}."
        sentences.append(told)
    return [*sentences, what_happened(trials, recipe)]


def beside_the_truth(curves: Trials, trials: Trials, measure: str) -> list[str]:
    """A sentence for each sweep, on curves of a measure that needs no A. It names the one furthest from its true PI."""
    shown, true = (_medians(_that_ran(each)) for each in (curves, trials))
    if not shown:
        return []
    measure, pi_word = (_pi_word(trials).replace("PI", word) for word in (measure, "true PI"))
    sentences = []
    for sweep in range(max(map(len, shown.values()))):
        now, truth = ({label: max(curve[sweep], SOLVED_PI) for label, curve in each.items()} for each in (shown, true))
        if max(*now.values(), *truth.values()) == SOLVED_PI:
            sentences.append(f"Both the {measure} and the {pi_word} are below {short(SOLVED_PI)}.")
            continue
        gaps = {label: abs(math.log(now[label] / truth[label])) for label in now}
        label = max(gaps, key=gaps.__getitem__)
        told = f"{label}'s {measure} is {short(shown[label][sweep])}, and its {pi_word} {short(true[label][sweep])}."
        sentences.append(f"The widest gap: {told}" if len(shown) > 1 else told)
    *early, last = sentences
    return [*(f"Sweep {sweep}. {told}" for sweep, told in enumerate(early)), " ".join([last, *_did_not_run(trials)])]


def about_seconds(trials: Trials, recipe: Recipe) -> str:
    """Who is fastest: to solve the problem, or under noise to stop."""
    noisy = recipe.noisy
    batches = _that_ran(trials)
    times = {label: float(np.median([_seconds_needed(run, noisy) for run in runs])) for label, runs in batches.items()}
    finished = sorted((label for label in times if times[label] < np.inf), key=times.__getitem__)
    missed = [label for label in times if label not in finished]

    def named(label: str) -> str:
        told = f"{label}, {duration(times[label])}"
        if noisy:
            told += f" (PI {short(Scores.of(batches[label]).median_pi)})"
        return told

    many = _pi_word(trials) != "PI"
    sentences = []
    if finished:
        told = "Fastest to stop" if noisy else "Fastest to solve"
        if many:
            told += ", by the median"
        told += f": {named(finished[0])}"
        if len(finished) > 1:
            told += f"; slowest: {named(finished[-1])}"
        sentences.append(f"{told}.")
    if missed:
        fault = "Did not settle" if noisy else "Not solved"
        if many:
            fault += " in half or more"
        sentences.append(f"{fault}: {listed(missed)}.")
    return " ".join(sentences + _did_not_run(trials))


def failures(trials: Trials) -> list[str]:
    """Why runs failed, one line an algorithm."""
    lines = []
    for runs in trials.values():
        if failed := [trial for trial in runs if trial.status == "failed"]:
            count = f"{len(failed)} of {len(runs)} runs failed. In the first, " if len(runs) > 1 else ""
            lines.append(count + failed[0].message)
    return lines


def what_was_separated(runs: Mapping[str, Run]) -> str:
    """The worst crosstalk in each of the last heatmaps. Equal ones are named together."""
    ends = {lookup(method).short_label: run.outcome.crosstalk for method, run in runs.items() if run.outcome.ran}
    alike: dict[str, list[str]] = {}
    for label in sorted(ends, key=ends.__getitem__):
        alike.setdefault(percent(max(ends[label], 1e-9)), []).append(label)  # an exact 0 is "under 0.1 %" too
    if not alike:
        return ""
    if len(alike) == 1 and len(ends) > 1:
        return f"Worst crosstalk at the end: {next(iter(alike))} for all."
    parts = [f"{_names(labels)} {share}" for share, labels in alike.items()]
    if len(parts) > _MOST_NAMES:
        return f"Worst crosstalk at the end: from {parts[0]} to {parts[-1]}."
    return f"Worst crosstalk at the end: {'; '.join(parts)}."


def _that_ran(trials: Trials) -> dict[str, list[Trial]]:
    """The runs that have a score, by label."""
    batches = {lookup(method).short_label: list(filter(ran, runs)) for method, runs in trials.items()}
    return {label: runs for label, runs in batches.items() if runs}


def _medians(batches: Trials) -> dict[str, list[float]]:
    """Each batch's median after every sweep of the longest run."""
    count = max((len(run.pi) for runs in batches.values() for run in runs), default=0)
    curves = {label: padded([run.pi for run in runs], count) for label, runs in batches.items()}
    return {label: (np.median(pi, axis=0) if len(pi) > 1 else pi[0]).tolist() for label, pi in curves.items()}


def _did_not_run(trials: Trials) -> list[str]:
    labels = [lookup(method).short_label for method, runs in trials.items() if not any(map(ran, runs))]
    return [f"Did not run: {listed(labels)}."] if labels else []


def _pi_word(trials: Trials) -> str:
    return "median PI" if any(len(runs) > 1 for runs in trials.values()) else "PI"


def _names(labels: list[str]) -> str:
    return listed(labels) if len(labels) <= _MOST_NAMES else f"{len(labels)} algorithms"


def _ranking(pis: Mapping[str, float], pi_word: str) -> str:
    """What follows the word "Lowest"."""
    best, worst = min(pis.values()), max(pis.values())
    leaders = [label for label, pi in pis.items() if pi <= _TIE * best]
    last = [label for label, pi in pis.items() if _TIE * pi >= worst and label not in leaders]
    told = f"{pi_word}: {_names(leaders)}, {short(best)}"
    if last:
        told += f"; highest: {_names(last)}, {short(worst)}"
    return told


def _about_solving(scores: Mapping[str, Scores]) -> list[str]:
    many = any(batch.runs > 1 for batch in scores.values())
    solved = {label: batch.median_sweeps for label, batch in scores.items() if batch.solved.all()}
    missed = [label for label in scores if label not in solved]
    sentences = []
    if solved:
        least, most = min(solved.values()), max(solved.values())
        first = _names([label for label, sweeps in solved.items() if sweeps == least])
        slowest = _names([label for label, sweeps in solved.items() if sweeps == most])
        what = "every problem, in a median of" if many else "it in"
        told = f"{first} solved {what} {counted(least, 'sweep')}" if least else f"{first} began at the answer"
        if most > least:
            told += f"; {slowest} took {most:g}"
        sentences.append(f"{told}.")
    if missed and many:
        counts = [f"{label} ({scores[label].solved_count} of {scores[label].runs} solved)" for label in missed]
        sentences.append(f"Not always solved: {listed(counts)}.")
    elif missed:
        sentences.append(f"Not solved: {listed(missed)}.")
    return sentences


def _seconds_needed(trial: Trial, noisy: bool) -> float:
    """Infinite for a run that never got there."""
    if noisy:
        return float(trial.seconds[-1]) if trial.status == "converged" else np.inf
    return np.inf if trial.sweeps_to_solve is None else float(trial.seconds[trial.sweeps_to_solve])
