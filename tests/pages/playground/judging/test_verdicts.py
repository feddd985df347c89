"""Every verdict, cause and sensitivity cell against runs made here."""

import pytest

from pages.common.settings import Settings
from pages.pictures import narration
from pages.pictures.runs import watch
from pages.playground.judging.diagnosis import find_cause
from pages.playground.judging.ratings import Ratings
from pages.playground.judging.verdicts import verdict


def verdict_at(recipe, method):
    run = watch(recipe, method, 100)
    return verdict(recipe, run.outcome, [run.trial])


def letters(settings, columns=("mou", "cond_a", "cond_d", "n", "pl_db")):
    ratings = Ratings.of(settings)
    wanted = {key: job for key, job in ratings.jobs.items() if key[1] in (*columns, "baseline")}
    cells = ratings.cells({key: job.function(*job.args) for key, job in wanted.items()})
    return {method: [cells[method, factor].letter for factor in columns] for method in settings.algorithms}


def test_what_does_not_apply_or_fails_already_gets_no_letter():
    found = letters(Settings(algorithms=("cjdi", "jade", "jdi", "pham"), max_sweeps=20))
    assert found["cjdi"] == ["L"] * 5
    assert found["jade"] == ["fails already"] * 5
    assert found["jdi"] == found["pham"] == ["does not apply"] * 5


def test_noise_is_not_rated_low_without_separation():
    assert letters(Settings(algorithms=("cjdi",)).but(cond_a=1000), ["pl_db"]) == {"cjdi": ["H"]}


def test_a_factor_that_cannot_be_pushed_gets_no_letter():
    assert letters(Settings(algorithms=("cjdi",)).but(k=1, n=3), ["mou"]) == {"cjdi": ["hard already"]}


@pytest.mark.parametrize(
    ("method", "changes"), [("jdi", {}), ("pham", {}), ("pham", {"pl_db": 0}), ("pham", {"field": "real", "k": 2})]
)
def test_the_remedies_make_an_algorithm_apply(method, changes):
    recipe = Settings().recipe.but(**changes)
    assert verdict_at(recipe, method).words.startswith("Does not apply")
    for _ in range(2):
        if remedy := verdict_at(recipe, method).remedy:
            recipe = recipe.but(**remedy.settings)
    assert verdict_at(recipe, method).success


@pytest.mark.parametrize(
    ("method", "changes", "words"),
    [
        ("acdc", {"cond_a": 150}, "The sensors are much alike"),
        ("acdc", {"cond_d": 20_000}, "One source is very weak"),
        ("lucjd", {"mou": 0.999}, "The sources are much alike"),
        ("lucjd", {"mou": 0.999, "cond_d": 100_000}, "The sources are much alike"),
        ("lucjd", {"max_sweeps": 5}, "It only needs more sweeps"),
        ("cjdi", {"pl_db": 0}, "The noise is too strong"),
        ("cjdi", {"pl_db": 20, "cond_a": 150}, "The sensors are much alike"),
        ("lucjd", {"mou": 0.9999, "pl_db": 0}, "Several settings are hard at once"),
        ("just", {"k": 1}, "There are too few matrices"),
        ("jade", {}, "It cannot undo a slant"),
        ("jade", {"cond_a": 150}, "It cannot undo a slant"),
    ],
)
def test_the_cause_is_the_setting_that_was_made_hard_for_it(method, changes, words):
    recipe, _, max_sweeps, _ = Settings().but(**changes)
    assert not watch(recipe, method, max_sweeps).outcome.success
    assert find_cause(recipe, method, max_sweeps).words == words


def test_a_local_minimum_at_easy_settings_is_bad_luck():
    recipes = (Settings().recipe.but(seed=seed) for seed in range(30))
    recipe = next(each for each in recipes if not watch(each, "acdc", 500).outcome.success)
    assert find_cause(recipe, "acdc", 100).words == "This problem is an unlucky one"


def test_one_real_matrix_is_not_blamed_on_the_noise():
    recipe = Settings().recipe.but(k=1, field="real", pl_db=40)
    sentence = narration.what_happened({"cjdi": [watch(recipe, "cjdi", 100).trial]}, recipe)
    assert "One real matrix has no unique answer" in sentence and "noise" not in sentence


def test_a_failure_keeps_its_reason():
    trials = {"just": [watch(Settings().recipe.but(k=1), "just", 50).trial]}
    assert "K >= 2" in " ".join(narration.failures(trials))


def test_a_class_shares_its_sensitivity_runs():
    def keys(settings):
        return {column: job.key for (method, column), job in Ratings.of(settings).jobs.items() if method == "cjdi"}

    usual = keys(Settings())
    assert keys(Settings(algorithms=("cjdi", "als"), runs=5).but(seed=12, pl_db=40)) == usual
    for factor, value in {"mou": 0.9, "cond_a": 20, "cond_d": 500, "n": 8}.items():
        assert keys(Settings().but(**{factor: value}))[factor] == usual[factor]
