"""Every check on a lesson card or an algorithm card holds on the problem shown, and on nine in ten others."""

from functools import cache

import numpy as np
import pytest

from jdcore.algorithms import TABLE
from jdcore.numerics.metrics import coherences, leaks
from pages.common.settings import Settings
from pages.common.settings_text import parse_settings
from pages.lessons.shelf import load_shelf
from pages.pictures.runs import median_bound, neighbours, problem_for, watch
from pages.reference.algorithm_cards import card_for
from pages.reference.prose import fill
from pages.reference.quantities import Observed

SEEDS, SHARE = 20, 0.9
CLAIMS = {
    f"{name}-{number}": (card.start, card.end, card.checks, card.text + card.see + card.reason)
    for name, lesson in load_shelf().lessons.items()
    for number, card in enumerate(lesson.cards, 1)
    if card.checks
} | {
    f"{method}-{number}": (case.settings, case.settings, case.checks, case.text)
    for method in TABLE
    for number, case in enumerate(card_for(method).cases, 1)
    if case.checks
}
cached_watch, cached_bound = cache(watch), cache(median_bound)


def observe(settings, seed):
    recipe, methods, max_sweeps, runs = settings = settings.but(seed=seed)
    watched = {m: [cached_watch(each, m, max_sweeps) for each in neighbours(recipe, runs)] for m in methods}
    return Observed(
        settings,
        {method: found[0] for method, found in watched.items()},
        {method: [run.trial for run in found] for method, found in watched.items()},
        cached_bound(recipe, runs) if recipe.pl_db is not None and recipe.n <= 10 else None,
    )


@pytest.mark.parametrize("name", CLAIMS)
def test_claim_holds_over_many_seeds(name):
    start, end, checks, prose = CLAIMS[name]
    batch = max(start.runs, end.runs)
    # A card about a batch of problems is tried on batches that share none.
    seeds = range(0, SEEDS if batch == 1 else 3 * batch, batch)
    pairs = [(observe(start, seed), observe(end, seed)) for seed in seeds]
    broken = [[check.written for check in checks if not check.holds(*pair)] for pair in pairs]
    assert broken[0] == []
    assert broken.count([]) >= SHARE * len(pairs), broken
    assert "–" not in fill(prose, *pairs[0]).replace("Cramér–Rao", "")


def test_cjdi_doubles_its_digits_near_the_answer():
    ratios = []
    for recipe in neighbours(Settings().recipe, SEEDS):
        pi = cached_watch(recipe, "cjdi", 100).trial.pi
        near = (pi[:-1] < 1e-3) & (pi[1:] > 1e-28)
        ratios += list(np.log(pi[1:][near]) / np.log(pi[:-1][near]))
    assert len(ratios) >= SEEDS and min(ratios) > 1.5 and np.median(ratios) < 3


def test_what_lucjd_leaves_mixed_is_the_twins():
    for recipe in neighbours(Settings().recipe.but(mou=0.999), SEEDS):
        twins = np.unravel_index(coherences(problem_for(recipe).diagonals).argmax(), (5, 5))
        assert set(np.argsort(leaks(cached_watch(recipe, "lucjd", 100).sizes[-1]))[-2:]) == set(twins)


@pytest.mark.parametrize(
    ("settings", "low", "high"),
    [
        *((f"algorithms=cjdi pl_db={db}", 10 ** (-1 - db / 5), 3 * 10 ** (-1 - db / 5)) for db in (20, 30, 40, 50)),
        *((f"algorithms=jade cond_a=1.2 max_sweeps={limit}", 5e-4, 2e-3) for limit in (10, 500)),
        ("algorithms=cjdi k=1", 0, 1e-10),
        ("algorithms=cjdi k=1 field=real", 0.01, 1),
    ],
)
def test_the_answers_to_the_guides_exercises(settings, low, high):
    (trials,) = observe(parse_settings(f"{settings} runs={SEEDS}"), 0).trials.values()
    assert low <= np.median([trial.pi[-1] for trial in trials]) < high
