"""A user's function as a method, and the examples in docs/own-algorithm.md."""

import re
import traceback
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import jdcore
from jdcore.algorithms import TABLE, describe

GUIDE = (Path(__file__).parents[3] / "docs" / "own-algorithm.md").read_text(encoding="utf-8")
CLOSED_FORM, ITERATIVE, RACE = re.findall(r"```python\n(.*?)```", GUIDE, re.DOTALL)
EASY = {"mou": 0.55, "cond_a": 4, "cond_d": 8}
PROBLEM = jdcore.make_problem(**EASY)


def rule_in(source):
    names = {}
    exec(source, names)
    return names["sweeps"]


two_matrices, row_by_row = rule_in(CLOSED_FORM), rule_in(ITERATIVE)


def final_pi(problem, method, **options):
    return jdcore.performance_index(jdcore.diagonalize(problem.matrices, method, **options).V @ problem.mixing)


@pytest.mark.parametrize("field", ["real", "complex"])
def test_the_closed_form_is_exact_without_noise_and_poor_with_it(field):
    assert final_pi(jdcore.make_problem(**EASY, field=field), two_matrices) < 1e-20
    noisy = [jdcore.make_problem(**EASY, field=field, pl_db=20, seed=seed) for seed in range(15)]
    assert np.median([final_pi(problem, two_matrices) / final_pi(problem, "cjdi") for problem in noisy]) > 5


def test_the_iterative_rule_is_slower_than_cjdi_and_stalls_on_alike_sources():
    cjdi, own = jdcore.compare(PROBLEM, ["cjdi", row_by_row]).table.sweeps_to_solve
    assert cjdi < own < 100
    assert final_pi(jdcore.make_problem(mou=1 - 1e-6, cond_a=4), row_by_row) > 1e-6


def test_the_guides_race_runs():
    names = {}
    exec(RACE, names)
    race = names["race"]
    assert {"algorithm", "pi", "sweeps", "status", "seconds"} <= set(race.table.columns)
    assert (race.table.pi < 1e-10).all()
    assert {"CJDi", "ACDC", "mine"} <= {trace.name for trace in race.curves().data}
    assert len(race.heatmaps().frames) == race.table.sweeps.max() + 1


@pytest.mark.parametrize("max_sweeps", [3, 100])
def test_a_rule_that_stops_yielding_has_converged(max_sweeps):
    def three_steps(matrices):
        for step in (1, 2, 3):
            yield np.eye(5) + step * np.eye(5, k=1)

    result = jdcore.diagonalize(PROBLEM.matrices, three_steps, max_sweeps, keep_history=True)
    assert (result.status, result.sweeps, len(result.history)) == ("converged", 3, 4)
    assert jdcore.diagonalize(PROBLEM.matrices, three_steps, 2).status == "max_sweeps"


def test_a_rule_may_yield_its_start_first_and_return_its_last_answer():
    def roundabout(matrices):
        yield np.eye(5, dtype=int).tolist()
        return two_matrices(matrices)

    assert final_pi(PROBLEM, roundabout) < 1e-20


def test_a_rule_gets_its_own_scaled_copy_and_the_callers_start():
    def vandal(matrices):
        assert 0.4 < np.abs(matrices).max() < 1.1
        V = two_matrices(matrices)
        matrices[:] = 0
        return V

    given = PROBLEM.matrices * 1e120
    for init in (None, np.random.default_rng(0).normal(size=(5, 5))):
        assert jdcore.performance_index(jdcore.diagonalize(given, vandal, init=init).V @ PROBLEM.mixing) < 1e-20
    assert np.array_equal(given, PROBLEM.matrices * 1e120)


def test_v_may_change_between_real_and_complex_on_a_real_set():
    def restless(matrices):
        yield np.eye(5) + 1j * np.eye(5, k=1)
        yield two_matrices(matrices)

    assert final_pi(jdcore.make_problem(**EASY, field="real"), restless) < 1e-20


@pytest.mark.parametrize("broken", [np.full((5, 5), np.nan), np.ones((5, 5))])
def test_nan_or_a_singular_v_fails_and_keeps_the_last_sound_v(broken):
    def breaks(matrices):
        yield two_matrices(matrices)
        yield broken

    assert jdcore.diagonalize(PROBLEM.matrices, breaks).status == "failed"
    assert final_pi(PROBLEM, breaks) < 1e-20


@pytest.mark.parametrize(
    ("answer", "message"),
    [(np.eye(4), r"shape \(4, 4\).*\(5, 5\)"), (None, "gave no V"), ((np.eye(5), np.ones(5)), "gave a tuple")],
)
def test_a_wrong_answer_is_named(answer, message):
    with pytest.raises(ValueError, match=message):
        jdcore.diagonalize(PROBLEM.matrices, lambda matrices: answer)


def test_other_exceptions_reach_the_author_with_their_traceback():
    def typo(matrices):
        yield matrices[99]

    with pytest.raises(IndexError) as caught:
        jdcore.compare(PROBLEM, ["cjdi", typo])
    assert traceback.extract_tb(caught.value.__traceback__)[-1].name == "typo"


def test_functions_keep_apart_from_each_other_and_from_built_ins():
    def cjdi(matrices):
        return two_matrices(matrices)

    names = jdcore.compare(PROBLEM, ["cjdi", cjdi, two_matrices, partial(row_by_row)]).table.algorithm
    assert list(names) == ["cjdi", "your cjdi", "sweeps", "sweeps 4"]
    assert all(describe(name).look.colour not in {row.look.colour for row in TABLE.values()} for name in names[1:])


def test_compare_needs_a_known_mixing():
    with pytest.raises(ValueError, match="make_problem"):
        jdcore.compare(PROBLEM.matrices, ["cjdi"])


def test_what_did_not_run_has_no_score_and_no_curve():
    race = jdcore.compare(PROBLEM, ["cjdi", "jdi", "pham"])
    assert list(race.table.pi.isna()) == [False, True, True]
    assert [trace.name for trace in race.curves().data] == ["CJDi"]
