import numpy as np
import pytest

import jdcore
from jdcore.evaluation.outcomes import crosstalk, run_to_end
from jdcore.evaluation.scores import Scores
from jdcore.evaluation.sensitivity import COLUMNS, Batch, Yardstick, factor_cell, noise_cell, pushes
from jdcore.figures.tables import Entry, table
from jdcore.problems.scenarios import REFERENCE
from jdcore.wording import percent
from pages.common.settings import stops_of


def batch(good, sweeps=4, pi=None):
    """Ten runs, of which some succeed: in so many sweeps, or with a PI under noise."""
    needed = np.where(np.arange(10) < good, sweeps, np.inf)
    return Batch(Scores(np.full(10, pi or 0), needed, np.zeros(10, bool)), good / 10, noisy=pi is not None)


@pytest.mark.parametrize(
    ("solved", "sweeps", "letter"), [(9, 8, "L"), (9, 9, "M"), (8, 4, "M"), (5, 4, "M"), (4, 4, "H"), (0, 4, "H")]
)
def test_the_noise_free_rule_at_its_edges(solved, sweeps, letter):
    cell = factor_cell(batch(10), batch(solved, sweeps))
    assert cell.letter == letter
    assert cell.numbers.startswith(f"{percent(solved / 10)} solved")


@pytest.mark.parametrize(("good", "pi", "letter"), [(9, 10, "L"), (9, 11, "M"), (8, 1, "M"), (4, 1, "H")])
def test_the_rule_under_noise_at_its_edges(good, pi, letter):
    assert factor_cell(batch(10, pi=2**-20), batch(good, pi=pi / 2**20)).letter == letter


def test_what_was_missed_before_the_push_is_not_blamed_on_it():
    assert [factor_cell(batch(good), batch(good)).letter for good in (7, 4)] == ["L", "mostly fails"]


def test_the_bound_rules_out_only_what_the_method_does_not_do():
    found = [factor_cell(batch(10, pi=1), batch(good, pi=1), ruled_out=True).letter for good in (10, 4)]
    assert found == ["L", "too noisy"]


def test_the_noise_column_at_its_edges():
    def letter(good, ratio, exact=10):
        return noise_cell(batch(exact), batch(good, pi=ratio / 2**20), Yardstick(2**-20)).letter

    assert "".join(letter(10, ratio) for ratio in (1, 2, 2.1, 10, 10.1)) == "LLMMH"
    assert [letter(8, 1), letter(4, 1)] == ["M", "H"]
    assert [letter(10, 1, exact=0), letter(4, 1, exact=0)] == ["L", "mostly fails"]


@pytest.mark.parametrize("noise", [{}, {"pl_db": 30}, {"samples": 5000, "definite": True}])
def test_each_column_moves_one_factor_and_keeps_the_noise(noise):
    recipe = REFERENCE[5].but(**noise)
    assert tuple(pushes(recipe)) == COLUMNS
    for push in pushes(recipe).values():
        for end in (push.easy, push.hard):
            assert end.but(**{push.factor: getattr(recipe, push.factor)}) == recipe


@pytest.mark.parametrize("factor", COLUMNS[:-1])
def test_every_slider_stop_lies_between_easy_and_hard(factor):
    for value in stops_of(factor):
        push = pushes(REFERENCE[5].but(**{factor: value}))[factor]
        assert getattr(push.easy, factor) <= value <= getattr(push.hard, factor)


def test_crosstalk_is_the_power_of_the_others_in_signals_sent_through_g():
    G = np.array([[0.1, 0.2, 3.0], [1.0, 0.3, -0.2], [0, 5.0, 0.1]])
    sources = np.random.default_rng(0).standard_normal((3, 100_000))
    assert crosstalk(G) == pytest.approx(np.var(G[1, 1:] @ sources[1:]) / np.var(G[1] @ sources), rel=0.02)


def test_many_small_leaks_do_not_hide_a_good_separation():
    outcome = run_to_end(jdcore.make_problem(*REFERENCE[50].but(pl_db=25)), "cjdi", 100)
    assert outcome.leak > 0.1 and outcome.success


def test_slow_is_told_from_stuck():
    def slow(method, **changes):
        return run_to_end(jdcore.make_problem(*REFERENCE[5].but(**changes)), method, 100).slow

    assert slow("lucjd", mou=0.99) and not slow("lucjd", mou=1 - 1e-6) and not slow("jade") and not slow("cjdi")


def test_tables_keep_text_as_text():
    assert "<i>" not in table("<i>", ["<i>"], [["<i>", Entry("<i>", "<i>", '"><i>')]])
