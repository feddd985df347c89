"""At random settings, the sentences are read back and held to runs that are made and scored here."""

import re

import numpy as np
import pytest

import jdcore
from jdcore.algorithms import TABLE
from pages.common.plan import repeat, watch
from pages.common.settings import SETTINGS, Settings
from pages.pictures import narration
from pages.playground.judging.details import summary_table
from pages.playground.judging.summary import summary
from pages.playground.judging.verdicts import verdict

SWEEPS = 25
NUMBER = r"([\d.]+(?:e-?\d+)?)"


def random_settings(seed):
    stream = np.random.default_rng(seed)

    def pick(options):
        return options[stream.integers(len(options))]

    changes = {name: pick(SETTINGS[name].stops) for name in ("cond_a", "cond_d", "pl_db") if stream.random() < 0.45}
    if "pl_db" not in changes and stream.random() < 0.3:
        changes["samples"] = pick([10, 1000, 100_000])
    return Settings(algorithms=tuple(map(str, stream.choice(list(TABLE), 4, replace=False)))).but(
        n=pick([2, 3, 5]),
        k=pick([1, 3, 5, 5, 8]),
        mou=pick([0.9, 0.95, 0.9999]),
        field=pick(["real", "complex"]),
        definite=pick([False, False, True]),
        seed=seed,
        **changes,
    )


class Truth:
    """One run by the public interface, with PI after each sweep. `pi` is None if it never started."""

    def __init__(self, recipe, method):
        self.pi = self.solved_at = None
        problem = jdcore.make_problem(*recipe)
        if method == "jdi" and recipe.field == "complex":
            return
        result = jdcore.diagonalize(problem.matrices, method, SWEEPS, keep_history=True)
        self.failed = result.status == "failed"
        if self.failed and not result.sweeps:
            return
        self.pi = [jdcore.performance_index(V @ problem.mixing) for V in result.history]
        sizes = np.abs(result.V @ problem.mixing)
        distinct = len(set(sizes.argmax(axis=1))) == recipe.n
        self.crosstalk = (1 - (sizes**2).max(axis=1) / (sizes**2).sum(axis=1)).max() if distinct else 1
        if self.pi[-1] < 1e-10 and not self.failed and not recipe.noisy:
            self.solved_at = next(sweep for sweep, pi in enumerate(self.pi) if pi < 1e-10)

    def at(self, sweep):
        return self.pi[min(sweep, len(self.pi) - 1)]


def names(pattern, sentence):
    """The algorithms that the pattern's first group lists."""
    found = re.search(pattern, sentence)
    return set(re.split(", | and ", found[1])) if found else set()


def assert_ranking(sentence, pis):
    leaders, value = re.search(rf"Lowest PI: (.+?), {NUMBER}(?:;|\.( |$))", sentence).group(1, 2)
    assert float(value) == pytest.approx(min(pis.values()), rel=0.05, abs=1e-29)
    for label in re.split(", | and ", leaders):
        assert pis[label] == pytest.approx(float(value), rel=0.08, abs=1e-29)


@pytest.mark.parametrize("seed", range(60))
def test_the_sentences_say_what_the_runs_did(seed):
    recipe, methods, *_ = random_settings(seed)
    runs = {method: watch(recipe, method, SWEEPS) for method in methods}
    trials = {method: [run.trial] for method, run in runs.items()}
    truths = {TABLE[method].short_label: Truth(recipe, method) for method in methods}
    started = {label: truth for label, truth in truths.items() if truth.pi}
    solved = {label: truth.solved_at for label, truth in started.items() if truth.solved_at is not None}
    *by_sweep, ending = narration.sweep_sentences(trials, recipe)
    seconds = narration.about_seconds(trials, recipe)
    ambiguous = recipe.k == 1 and (recipe.field == "real" or recipe.definite or bool(recipe.samples))

    assert names(r"Did not run: (.+)\.", ending) == truths.keys() - started.keys()
    scoring = " ".join([*by_sweep, *(each.split("Did not run")[0] for each in (ending, seconds))])
    scoring += narration.what_was_separated(runs)
    assert not set(re.findall(r"[\w-]+", scoring)) & (truths.keys() - started.keys())
    assert ("no unique answer" in ending) == ambiguous

    if not recipe.noisy:
        assert names(r"Not solved: (.+?)\.", ending) == started.keys() - solved.keys()
        assert names(r"Not solved: (.+?)\.", seconds) == started.keys() - solved.keys()
    elif started and not ambiguous:
        assert_ranking(ending, {label: truth.pi[-1] for label, truth in started.items()})
    if solved:
        least = min(solved.values())
        assert names(rf"([^. ][^.]*) solved it in {least} sweep", ending) == {
            label for label in solved if solved[label] == least
        }
        times = {TABLE[method].short_label: run.trial.seconds for method, run in runs.items()}
        assert names(r"Fastest to solve: (.+?),", seconds) == {min(solved, key=lambda name: times[name][solved[name]])}

    assert len(by_sweep) == max((len(truth.pi) - 1 for truth in started.values()), default=0)
    for sweep, sentence in enumerate(by_sweep):
        done = {label for label in solved if solved[label] <= sweep}
        assert names(r"\. (.+) ha(?:s|ve) solved it", sentence) == done
        if not done:
            assert_ranking(sentence, {label: truth.at(sweep) for label, truth in started.items()})

    rows = summary(Settings(recipe), {method: [run] for method, run in runs.items()})
    for (method, run), truth, row in zip(runs.items(), truths.values(), rows, strict=True):
        told = verdict(recipe, method, [run.outcome])
        if truth.pi is None:
            assert re.match("Does not apply|Could not start", told.words) and np.isnan(row["final PI"])
        elif recipe.noisy:
            assert told.success == told.words.startswith("Separated") == (truth.crosstalk < 0.01 and not truth.failed)
        else:
            assert told.success == told.words.startswith(f"Solved in {truth.solved_at} sweep")
            assert told.success == (truth.solved_at is not None)
            assert row["sweeps to solve"] == truth.solved_at
        assert told.success or told.failing or told.remedy
    assert "nan" not in summary_table(rows)


@pytest.mark.parametrize("changes", [{}, {"mou": 0.95}, {"mou": 0.999}, {"pl_db": 13}, {"pl_db": 40}])
def test_many_problems_are_counted_and_one_click_opens_the_worst(changes):
    recipe = Settings().recipe.but(seed=3, **changes)
    trials, outcomes, *_ = zip(*repeat(recipe, "lucjd", SWEEPS, 6), strict=True)
    truths = {seed: Truth(recipe.but(seed=seed), "lucjd") for seed in range(3, 9)}
    if recipe.noisy:
        badness = {seed: truth.crosstalk for seed, truth in truths.items()}
        good = sum(value < 0.01 for value in badness.values())
    else:
        badness = {seed: truth.solved_at or SWEEPS + truth.pi[-1] for seed, truth in truths.items()}
        good = sum(truth.solved_at is not None for truth in truths.values())
        sentence = narration.what_happened({"lucjd": trials}, recipe)
        assert ("every problem" if good == 6 else f"{good} of 6") in sentence
    told = verdict(recipe, "lucjd", outcomes)
    assert told.worst.settings == {"seed": max(badness, key=badness.get), "runs": 1}
    assert told.success == (good == 6) == ("all 6" in told.words)
    if good < 6:
        assert f"{good} of 6" in told.words and told.failing.seed == told.worst.settings["seed"]
