"""Verdicts, causes and their explanations, against runs made here."""

from urllib.parse import parse_qs

import pytest

from jdcore.evaluation.sensitivity import Cell
from pages.common.plan import watch
from pages.common.settings import Settings
from pages.lessons.shelf import load_shelf
from pages.pictures import narration
from pages.pictures.map.settings import MapSettings
from pages.playground.judging import why
from pages.playground.judging.diagnosis import CAUSES, diagnose
from pages.playground.judging.ratings import Row
from pages.playground.judging.reasons import evidence, reason
from pages.playground.judging.verdicts import upheld, verdict


def verdict_at(settings):
    (method,) = settings.algorithms
    run = watch(settings.recipe, method, settings.max_sweeps, settings.start)
    return verdict(settings.recipe, method, [run.outcome])


@pytest.mark.parametrize(
    ("method", "changes"),
    [
        ("jdi", {}),
        ("pham", {}),
        ("pham", {"pl_db": 0}),
        ("pham", {"field": "real", "k": 2}),
        ("jade-whitened", {"n": 8, "k": 3, "field": "real", "mou": 0.9}),
    ],
)
def test_the_remedies_make_an_algorithm_apply(method, changes):
    settings = Settings(algorithms=(method,)).but(**changes)
    assert verdict_at(settings).words.startswith("Does not apply")
    for _ in range(2):
        if remedy := verdict_at(settings).remedy:
            settings = settings.but(**remedy.settings)
    assert verdict_at(settings).success


@pytest.mark.parametrize(
    ("method", "changes", "cause", "words"),
    [
        ("acdc", {"cond_a": 150}, "cond_a", "ACDC fits the mixture and the diagonals by turns. At cond(A) = 150"),
        ("acdc", {"cond_d": 20_000}, "cond_d", "the weak source hardly counts"),
        ("lucjd", {"mou": 0.999}, "mou", "LUCJD changes one row of V at a time. At MOU = 0.999"),
        ("lucjd", {"mou": 0.999, "cond_d": 100_000}, "mou", "zigzags"),
        ("lucjd", {"max_sweeps": 5}, "slow", "short step"),
        ("cjdi", {"pl_db": 0}, "pl_db", "The data are at fault"),
        ("cjdi", {"samples": 10}, "samples", "With 10 samples"),
        ("cjdi", {"pl_db": 20, "cond_a": 150}, "cond_a", "magnifies the noise"),
        ("cjdi", {"pl_db": 30, "cond_d": 20_000}, "cond_d", "The data are at fault"),
        ("gevd", {"pl_db": 40, "cond_a": 150}, "cond_a", "away. GEVD is at fault"),
        ("cjdi-ls", {"samples": 10_000, "cond_a": 1000, "mou": 0.9}, "cond_a", "as if white noise"),
        ("cjdi", {"k": 1, "field": "real"}, "not unique", "A whole family of V"),
        ("lucjd", {"mou": 0.9999, "pl_db": 0}, "several", "No single setting"),
        ("just", {"k": 1}, "k", "needs at least two"),
        ("jade", {}, "slanted", "Without its whitening, JADE can only turn V"),
        ("jade", {"cond_a": 150}, "slanted", "cond(A) = 150"),
        ("jade", {"cond_a": 1, "start": "random"}, "start", "this start"),
    ],
)
def test_the_cause_is_what_was_made_hard_and_its_easing_cures_it(method, changes, cause, words):
    settings = Settings(algorithms=(method,)).but(**changes)
    assert not verdict_at(settings).success
    found = diagnose(settings)
    assert found.cause.name == cause and words in reason(settings, found)
    assert found.easing.words in evidence(settings, found)
    eased = settings.but(**found.easing.changes)
    assert watch(eased.recipe, method, eased.max_sweeps, eased.start).outcome.crosstalk < 0.01


def test_a_local_minimum_at_easy_settings_is_bad_luck_that_another_start_cures():
    tries = (Settings(algorithms=("acdc",), max_sweeps=500).but(seed=seed) for seed in range(30))
    found = diagnose(next(each for each in tries if not verdict_at(each).success).but(max_sweeps=100))
    assert (found.cause.name, found.easing.changes) == ("unlucky", {"start": "direct"})


def test_a_factor_that_the_table_rates_low_is_not_blamed():
    row = Row({"mou": Cell("L", ""), "cond_a": Cell("H", ""), "pl_db": Cell("L", "")}, None)
    blamed = [upheld(CAUSES[name], row).name for name in ("mou", "cond_a", "samples", "slow")]
    assert blamed == ["unlucky", "cond_a", "unlucky", "slow"]


@pytest.mark.parametrize(
    "changes", [{}, {"k": 3, "seed": 4, "samples": 200}, {"mou": 0.999, "pl_db": 30, "algorithms": ("cjdi", "lucjd")}]
)
def test_the_landscape_opens_at_the_same_settings(changes):
    settings = Settings().but(**changes)
    page, query = why.landscape_url(settings).split("?")
    texts = {name: ",".join(values) for name, values in parse_qs(query).items()}
    assert page == "landscape"
    assert MapSettings.parse(texts).settings == settings.but(n=2, field="real", definite=True)


def test_every_cause_has_its_lesson_card():
    lessons = load_shelf().lessons
    assert all(cause.card <= len(lessons[cause.lesson].cards) for cause in CAUSES.values())


def test_one_real_matrix_is_not_blamed_on_the_noise():
    recipe = Settings().recipe.but(k=1, field="real", pl_db=40)
    sentence = narration.what_happened({"cjdi": [watch(recipe, "cjdi", 100).trial]}, recipe)
    assert "One real matrix has no unique answer" in sentence and "noise" not in sentence


def test_a_failure_keeps_its_reason():
    trials = {"just": [watch(Settings().recipe.but(k=1), "just", 50).trial]}
    assert "K >= 2" in " ".join(narration.failures(trials))
