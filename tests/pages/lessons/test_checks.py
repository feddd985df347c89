"""Every check on a lesson card or an algorithm card holds on the problem shown, and on nine in ten others."""

import json
import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from jdcore import diagonalize, performance_index
from jdcore.algorithms import TABLE
from pages.common.plan import median_bound, neighbours, watch
from pages.common.runs import problem_for
from pages.common.settings import Settings
from pages.common.settings_text import parse_settings
from pages.lessons.shelf import load_shelf
from pages.lessons.words import measure
from pages.pictures.prose import fill
from pages.pictures.quantities import Observed
from pages.pictures.signals.settings import SignalSettings
from pages.reference.algorithm_cards import card_for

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
LAST_RELEASED_CARDS = {
    "mixing": (6, "A snapshot is born"),
    "reading": (5, "Not only voices"),
    "rotations": (3, "When less freedom is better"),
    "uniqueness": (3, "Perfect twins"),
    "conditioning": (4, "The whisper in noise"),
    "noise": (4, "Reaching the bound"),
    "size": (3, "A crowd needs more matrices"),
    "choosing": (5, "One name, two programs"),
}
cached_watch, cached_bound = cache(watch), cache(median_bound)


def observe(settings, seed):
    settings = settings.but(seed=seed)
    if not isinstance(settings, Settings):
        return measure(settings, {})
    recipe, runs = settings.recipe, settings.runs
    watched = {
        method: [cached_watch(each, method, settings.max_sweeps, settings.start) for each in neighbours(recipe, runs)]
        for method in settings.algorithms
    }
    return Observed(
        settings,
        {method: found[0] for method, found in watched.items()},
        {method: [run.trial for run in found] for method, found in watched.items()},
        cached_bound(recipe, runs) if recipe.noisy and recipe.n <= 10 else None,
    )


@pytest.mark.parametrize("name", CLAIMS)
def test_claim_holds_over_many_seeds(name):
    start, end, checks, prose = CLAIMS[name]
    batch = max(each.values().get("runs", 1) for each in (start, end))
    # A card about a batch of problems is tried on batches that share none.
    seeds = range(0, SEEDS if batch == 1 else 3 * batch, batch)
    pairs = [(observe(start, seed), observe(end, seed)) for seed in seeds]
    broken = [[check.written for check in checks if not check.holds(*pair)] for pair in pairs]
    assert broken[0] == []
    assert broken.count([]) >= SHARE * len(pairs), broken
    assert "–" not in fill(prose, *pairs[0]).replace("Cramér–Rao", "")


def test_released_cards_keep_their_addresses():
    lessons = load_shelf().lessons
    for name, (number, title) in LAST_RELEASED_CARDS.items():
        assert lessons[name].cards[number - 1].title == title


def test_released_questions_keep_their_words_so_that_stored_predictions_open():
    """A prediction is stored under the lesson's title, the card's title and its question, as one of its answers."""
    released = json.loads(Path(__file__).with_name("released_questions.json").read_text(encoding="utf-8"))
    lessons = load_shelf().lessons
    for name, number, *words in released:
        card = lessons[name].cards[number - 1]
        assert [lessons[name].title, card.title, card.question, list(card.answers), card.right] == words


def test_our_lessons_measure_crosstalk_and_never_the_leak():
    assert not [name for name, lesson in load_shelf().lessons.items() if re.search(rb"[{:/<>] ?leak ", lesson.content)]


def test_cjdi_doubles_its_digits_near_the_answer():
    ratios = []
    for recipe in neighbours(Settings().recipe, SEEDS):
        pi = cached_watch(recipe, "cjdi", 100).trial.pi
        near = (pi[:-1] < 1e-3) & (pi[1:] > 1e-28)
        ratios += list(np.log(pi[1:][near]) / np.log(pi[:-1][near]))
    assert len(ratios) >= SEEDS and min(ratios) > 1.5 and np.median(ratios) < 3


def test_under_noise_its_digits_do_not_double():
    """Not even towards its own end: each sweep gains about as many as the last."""
    growths = []
    for recipe in neighbours(Settings().recipe.but(pl_db=10), SEEDS):
        result = diagonalize(problem_for(recipe).matrices, tol=1e-13, keep_history=True)
        errors = np.array([performance_index(V @ np.linalg.inv(result.V)) for V in result.history[:-1]])
        gains = -np.diff(np.log10(errors[(errors < 1e-6) & (errors > 1e-24)]))
        growths += list(gains[1:] / gains[:-1])
    assert len(growths) >= SEEDS and np.median(growths) < 1.2


@pytest.mark.parametrize("cond_a", [1.2, 150])
def test_cjdi_finds_a_large_shear_about_as_easily_as_a_small_one(cond_a):
    for recipe in neighbours(Settings().recipe.but(n=2, field="real", cond_a=cond_a), SEEDS):
        assert cached_watch(recipe, "cjdi", 100).trial.pi[:3].min() < 1e-10  # within two sweeps


def test_a_good_start_does_not_lower_the_floor():
    for recipe in neighbours(Settings().recipe.but(pl_db=20), SEEDS):
        own, direct = (cached_watch(recipe, "cjdi", 100, start).trial.pi[-1] for start in ("own", "direct"))
        assert direct == pytest.approx(own, rel=1e-3)


def test_a_sensors_hiss_acts_like_added_noise():
    """Covariances of real signals: alike sensors cost little while they are silent, and much once they hiss."""

    def median_pi(cond_a, hiss):
        found = []
        for recipe in neighbours(Settings().recipe.but(field="real", definite=True, cond_a=cond_a), SEEDS):
            problem, rng = problem_for(recipe), np.random.default_rng(recipe.seed)
            sensors = problem.mixing @ (np.sqrt(problem.diagonals)[..., np.newaxis] * rng.normal(size=(5, 5, 1000)))
            sensors += hiss * sensors.std() * rng.normal(size=sensors.shape)
            found.append(performance_index(diagonalize(sensors @ sensors.mT).V @ problem.mixing))
        return np.median(found)

    easy = median_pi(4, hiss=0)
    assert median_pi(150, hiss=0) < 3 * easy
    assert median_pi(4, hiss=0.03) < 2 * easy
    assert median_pi(150, hiss=0.03) > 20 * easy


@pytest.mark.parametrize(
    ("settings", "low", "high"),
    [
        *((f"algorithms=cjdi pl_db={db}", 10 ** (-1 - db / 5), 3 * 10 ** (-1 - db / 5)) for db in (20, 30, 40, 50)),
        *((f"algorithms=jade cond_a=1.2 max_sweeps={limit}", 5e-4, 2e-3) for limit in (10, 500)),
        ("algorithms=jade-whitened cond_a=1.2", 0, 1e-10),
        ("algorithms=cjdi k=1", 0, 1e-10),
        ("algorithms=cjdi k=1 field=real", 0.01, 1),
    ],
)
def test_the_answers_to_the_guides_exercises(settings, low, high):
    (trials,) = observe(parse_settings(f"{settings} runs={SEEDS}"), 0).trials.values()
    assert low <= np.median([trial.pi[-1] for trial in trials]) < high


@pytest.mark.parametrize(("cond_a", "low", "high"), [(4, 1.5, 3), (1, 0, 0.05)])
def test_the_answer_to_the_exercise_on_sensor_noise(cond_a, low, high):
    heard = [observe(SignalSettings(snr_db=10, cond_a=cond_a), seed) for seed in range(SEEDS)]
    assert low <= np.median([each.value("crosstalk", "whitened") for each in heard]) < high
