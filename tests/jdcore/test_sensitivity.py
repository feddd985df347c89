import numpy as np
import pytest

from jdcore.figures.tables import Entry, table
from jdcore.problems.scenarios import REFERENCE
from jdcore.scores import Scores
from jdcore.sensitivity import BASELINE, pushed_recipes, rate
from jdcore.wording import percent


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


def test_the_noise_rule_at_its_edges():
    ratios = {"a": 1, "b": 2, "c": 2.1, "d": 10, "e": 10.1}
    cells = rate({(name, "pl_db"): batch(0, pi=ratio / 2**20) for name, ratio in ratios.items()})
    assert "".join(cell.letter for cell in cells.values()) == "LLMMH"


def test_each_column_pushes_one_factor():
    recipes = pushed_recipes(REFERENCE[5], hard_n=20)
    base = recipes.pop(BASELINE)._asdict()
    for factor, recipe in recipes.items():
        assert [name for name, value in recipe._asdict().items() if value != base[name]] == [factor]


def test_tables_keep_text_as_text():
    assert "<i>" not in table("<i>", ["<i>"], [["<i>", Entry("<i>", "<i>", '"><i>')]])
