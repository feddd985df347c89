import numpy as np
import pytest

from jdcore.figures.tables import Entry, table
from jdcore.problems.scenarios import REFERENCE
from jdcore.scores import Scores
from jdcore.sensitivity import BASELINE, COLUMNS, pushed_recipes, rate
from jdcore.wording import percent
from pages.common.settings import SETTINGS


def batch(solved, sweeps=4, pi=1.0):
    """Ten runs, of which some are solved in so many sweeps and the rest end at this PI."""
    hit = np.arange(10) < solved
    return Scores(np.where(hit, 0, pi), np.where(hit, sweeps, np.inf), np.zeros(10, bool))


@pytest.mark.parametrize(
    ("solved", "sweeps", "letter"), [(9, 8, "L"), (9, 9, "M"), (8, 4, "M"), (5, 4, "M"), (4, 4, "H"), (0, 4, "H")]
)
def test_the_noise_free_rule_at_its_edges(solved, sweeps, letter):
    cell = rate({("cjdi", BASELINE): batch(10), ("cjdi", "mou"): batch(solved, sweeps)})["cjdi", "mou"]
    assert cell.letter == letter
    assert cell.numbers.startswith(f"{percent(solved / 10)} solved")


def test_what_was_missed_before_the_push_is_not_blamed_on_it():
    cells = rate({("a", BASELINE): batch(7), ("a", "mou"): batch(7), ("b", BASELINE): batch(4), ("b", "mou"): batch(0)})
    assert [cell.letter for cell in cells.values()] == ["L", "fails already"]


def test_a_slow_method_keeps_its_letter_for_noise_unless_that_fails_too():
    scores = {(name, BASELINE): batch(0) for name in "ab"}
    scores |= {("a", "pl_db"): batch(0, pi=1e-5), ("b", "pl_db"): batch(0, pi=0.1)}
    assert [cell.letter for cell in rate(scores).values()] == ["L", "fails already"]


def test_the_noise_rule_at_its_edges():
    ratios = {"a": 1, "b": 2, "c": 2.1, "d": 10, "e": 10.1}
    scores = {(name, "pl_db"): batch(0, pi=ratio / 2**20) for name, ratio in ratios.items()}
    scores |= {(name, BASELINE): batch(10) for name in ratios}
    assert "".join(cell.letter for cell in rate(scores).values()) == "LLMMH"
    assert "".join(cell.letter for cell in rate(scores, unseparated=["a"]).values()) == "HLMMH"


def test_each_column_pushes_one_factor():
    recipes = pushed_recipes(REFERENCE[5])
    base = recipes.pop(BASELINE)._asdict()
    assert tuple(recipes) == COLUMNS
    for factor, recipe in recipes.items():
        assert [name for name, value in recipe._asdict().items() if value != base[name]] == [factor]


@pytest.mark.parametrize("factor", COLUMNS)
def test_no_slider_stop_is_pushed_towards_easier(factor):
    for value in SETTINGS[factor].stops or range(2, 51):
        pushed = pushed_recipes(REFERENCE[5].but(**{factor: value}))
        if factor == "pl_db":
            assert pushed[factor].pl_db <= (20 if value is None else value)
        elif factor in pushed:
            assert getattr(pushed[factor], factor) > value
        else:
            assert factor == "n" and value > 25


def test_tables_keep_text_as_text():
    assert "<i>" not in table("<i>", ["<i>"], [["<i>", Entry("<i>", "<i>", '"><i>')]])
