"""The sensitivity cells, held to their row's verdict and to the charts that they open."""

from functools import cache

import numpy as np
import pytest

from jdcore.algorithms import TABLE
from jdcore.evaluation.outcomes import scored
from jdcore.evaluation.sensitivity import COLUMNS
from pages.common.plan import outcomes
from pages.common.settings import Settings, stops_of
from pages.playground.judging import ratings as ratings_module
from pages.playground.judging.diagnosis import diagnose
from pages.playground.judging.ratings import Ratings
from pages.playground.judging.reasons import evidence, reason
from pages.playground.judging.verdicts import reconciled, upheld, verdict
from pages.playground.vary import scan_plan
from pages.playground.vary.scan_plan import ScanPlan
from pages.playground.vary.scan_words import works_at


@pytest.fixture(autouse=True)
def fewer_problems(monkeypatch):
    for module in (ratings_module, scan_plan):
        monkeypatch.setattr(module, "affordable_runs", lambda n: 8 if n <= 10 else 2)


@cache
def result(job):
    return job.function(*job.args)


def row_of(settings, method):
    ratings = Ratings.of(settings)
    return ratings.row(method, {job: result(job) for job in ratings.jobs()})


def letters(method, **changes):
    cells = row_of(Settings(algorithms=(method,), max_sweeps=30).but(**changes), method).cells
    return {column: cell.letter for column, cell in cells.items()}


def random_settings(seed):
    stream = np.random.default_rng([seed, 1])

    def pick(options):
        return options[stream.integers(len(options))]

    moved = {name: pick(stops_of(name)) for name in ("mou", "cond_a", "cond_d") if stream.random() < 0.35}
    noise = pick([{}, {"pl_db": pick([60, 40, 30, 20, 10])}, {"samples": pick([10, 200, 5000, 100_000])}])
    return Settings(algorithms=(pick(list(TABLE)),), max_sweeps=pick([10, 30])).but(
        n=pick([2, 3, 5]),
        k=pick([1, 3, 5, 5, 8]),
        field=pick(["real", "complex"]),
        start=pick(["own", "own", "random", "direct"]),
        seed=seed,
        **({"mou": 0.9} | moved | noise),
    )


EDGES = [
    Settings(algorithms=(method,), max_sweeps=30).but(**changes)
    for method, changes in [
        ("cjdi", {"cond_d": 20_000, "pl_db": 30}),
        ("cjdi", {"cond_a": 150, "pl_db": 30}),
        ("cjdi", {"mou": 1 - 1e-8, "pl_db": 60}),
        ("lucjd", {"mou": 0.95}),
        ("lucjd", {"mou": 0.999, "pl_db": 40}),
        ("jade", {"cond_a": 1}),
    ]
]


@pytest.mark.parametrize("settings", EDGES + [random_settings(seed) for seed in range(30)])
def test_no_cell_contradicts_its_rows_verdict_or_the_chart_that_it_opens(settings):
    recipe, (method,), max_sweeps, _, start, _ = settings
    ratings = Ratings.of(settings)
    row = row_of(settings, method)
    own = outcomes(recipe, method, max_sweeps, range(recipe.seed, recipe.seed + 1), start)
    told, cells = reconciled(verdict(recipe, method, own), row), row.cells
    assert tuple(cells) == COLUMNS

    usual = scored(outcomes(recipe, method, max_sweeps, range(8), start))
    mostly_fails = len(usual) >= 4 and 2 * sum(run.success for run in usual) < len(usual)
    if told.success:
        assert ("Most such problems are not" in told.words) == mostly_fails
    elif told.failing:
        found = diagnose(settings)
        found = found._replace(cause=upheld(found.cause, row))
        assert "L" not in [
            cells[column].letter for column, push in ratings.pushes.items() if push.factor == found.cause.name
        ]
        assert "nan" not in f"{reason(settings, found)} {evidence(settings, found)}".split()
        if mostly_fails:
            assert "L" not in [cells[column].letter for column in COLUMNS[:-1]]

    for column, push in ratings.pushes.items():
        plan = ScanPlan.of(settings, push.factor)
        easy, hard = (getattr(each, push.factor) for each in (push.easy, push.hard))
        pieces = [piece for piece in plan.pieces() if piece.point in (easy, hard)]
        works = works_at(plan.collect(pieces, [result(piece.job) for piece in pieces])[method])
        letter = cells[column].letter
        if letter in ("L", "M"):
            assert works.get(hard, True) and works.get(easy, True)
        elif letter == "too noisy" or (letter == "H" and "×" not in cells[column].numbers):
            assert not works.get(hard)
        elif letter == "mostly fails":
            assert not works.get(easy)


def test_the_columns_are_measured_at_the_sliders_noise():
    assert letters("cjdi")["cond_d"] == "L"
    assert letters("cjdi", cond_d=20_000, pl_db=30)["cond_d"] == "too noisy"
    assert Ratings.of(Settings().but(pl_db=30)).noise() == "at 30 dB"


def test_what_is_ruled_out_defeats_the_method_that_reaches_the_bound():
    for method, noise in (("cjdi-ls", {"pl_db": 30}), ("pham", {"samples": 1000})):
        ratings = Ratings.of(Settings().but(**noise))
        hard = [push.hard for push in ratings.pushes.values() if push.hard.n == 5]
        ruled_out = [recipe for recipe in hard if ratings_module.is_ruled_out(recipe, 8)]
        assert 0 < len(ruled_out) < len(hard)
        for recipe in ruled_out:
            assert sum(run.success for run in outcomes(recipe, method, 100, range(8))) < 4


def test_alike_sensors_hurt_under_added_noise_and_not_under_few_samples():
    assert letters("cjdi", mou=0.9, pl_db=40)["cond_a"] in "MH"
    assert letters("cjdi", mou=0.9, samples=10_000)["cond_a"] == "L"
    assert letters("cjdi-ls", mou=0.9, samples=10_000)["cond_a"] in "MH"


def test_the_hard_slider_is_the_one_rated_high():
    found = letters("lucjd", mou=0.999)
    assert found.pop("mou") == "H" and set(found.values()) == {"mostly fails"}


@pytest.mark.parametrize("n", [5, 13])
def test_a_row_does_not_depend_on_the_other_rows(n):
    alone = Settings(algorithms=("cjdi",), max_sweeps=20).but(n=n, k=8, mou=0.9)
    assert row_of(alone, "cjdi").cells == row_of(alone.but(algorithms=("cjdi", "cjdi-ls")), "cjdi").cells


def test_what_cannot_be_rated_says_why():
    assert set(letters("jade").values()) == {"mostly fails"}
    assert set(letters("jdi").values()) == set(letters("pham").values()) == {"does not apply"}
    assert letters("cjdi", k=1, n=3)["mou"] == "hard already"
    assert letters("cjdi", samples=10)["n"] == "not rated"


def test_a_class_shares_its_runs():
    usual = Ratings.of(Settings())
    assert set(usual.jobs()) <= set(Ratings.of(Settings(runs=5).but(seed=12, algorithms=tuple(TABLE))).jobs())
    for factor, value in {"mou": 0.9, "cond_a": 20, "cond_d": 500, "n": 8}.items():
        assert Ratings.of(Settings().but(**{factor: value})).pushes[factor] == usual.pushes[factor]


def test_the_bound_speaks_of_averages_so_one_lucky_run_changes_no_cell():
    settings = Settings(algorithms=("cjdi-ls",)).but(mou=0.9999, pl_db=20)
    assert row_of(settings, "cjdi-ls").cells == row_of(settings.but(seed=1), "cjdi-ls").cells
    assert "on average" in row_of(settings, "cjdi-ls").cells["pl_db"].numbers
    assert "average" in reason(settings, diagnose(settings))
