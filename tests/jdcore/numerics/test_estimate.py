"""The error bar that needs no A, against the truth that does."""

import pickle
import re
import weakref

import numpy as np
import pytest

import jdcore
from jdcore.arrays import congruence
from jdcore.evaluation.outcomes import crosstalk
from jdcore.numerics.estimate import estimate_error, worst_crosstalk
from jdcore.numerics.metrics import off_diagonal_share
from jdcore.problems.scenarios import scenario_recipe

pytestmark = pytest.mark.filterwarnings("error")
REFERENCE = scenario_recipe("reference", 5)
NOISY = jdcore.make_problem(*REFERENCE.but(pl_db=20))


@pytest.mark.parametrize("changes", [{"pl_db": 20}, {"samples": 1000}, {"pl_db": 30, "field": "real"}])
def test_most_estimates_are_within_a_factor_of_three(changes):
    ratios = []
    for seed in range(300, 340):
        problem = jdcore.make_problem(*REFERENCE.but(seed=seed, **changes))
        result = jdcore.diagonalize(problem.matrices)
        G = result.V @ problem.mixing
        ratios.append([result.estimated_pi / jdcore.performance_index(G), worst(result) / crosstalk(G)])
    assert (np.mean(np.abs(np.log(ratios)) < np.log(3), axis=0) >= 0.8).all()


@pytest.mark.parametrize("field", ["real", "complex"])
def test_a_planted_leak_is_measured_and_its_pair_is_named(field):
    problem = jdcore.make_problem(5, 6, cond_a=3, field=field)
    G = np.eye(5)
    G[3, 1] = 1e-3
    V = G @ np.linalg.inv(problem.mixing / np.linalg.norm(problem.mixing, axis=0))
    result = jdcore.diagonalize(problem.matrices, init=V, max_sweeps=0)
    assert (result.estimated_pi, worst(result)) == pytest.approx((1e-6 / 20, 1e-6), rel=0.01)
    assert "outputs 2 and 4" in result.verdict and result.verdict in result.message


@pytest.mark.parametrize(("n", "k"), [(3, 4), (20, 10), (40, 12)])
def test_a_history_gives_what_each_v_gives_whatever_the_scale_of_its_rows(n, k):
    matrices = jdcore.make_problem(n, k, pl_db=25).matrices
    result = jdcore.diagonalize(matrices, max_sweeps=6, keep_history=True)
    whole = estimate_error(result.history, matrices)
    each = [estimate_error(V * np.arange(1, n + 1)[:, None], matrices) for V in result.history]
    assert np.transpose(whole) == pytest.approx(np.array(each))
    assert (whole.pi[-1], whole.crosstalk[-1]) == pytest.approx((result.estimated_pi, worst(result)))
    assert whole.off_diagonal == pytest.approx([off_diagonal_share(V, matrices) for V in result.history])


def test_a_matrix_of_weight_zero_does_not_count():
    spoilt = np.concatenate([NOISY.matrices, np.ones((1, 5, 5))])
    weighted = jdcore.diagonalize(spoilt, weights=[1, 1, 1, 1, 1, 0])
    assert weighted.estimated_pi == pytest.approx(jdcore.diagonalize(NOISY.matrices).estimated_pi)
    assert estimate_error(weighted.V, spoilt, [1, 1, 1, 1, 1, 0]).pi == pytest.approx(weighted.estimated_pi)


def test_a_rank_deficient_set_is_judged_in_its_subspace():
    matrices = congruence(np.vstack([np.eye(5), np.zeros(5)]), NOISY.matrices)
    result = jdcore.diagonalize(matrices)
    assert result.warning == ""
    assert result.estimated_pi == pytest.approx(jdcore.diagonalize(NOISY.matrices).estimated_pi)
    assert estimate_error(result.V, matrices).pi == pytest.approx(result.estimated_pi)


@pytest.mark.parametrize("matrices", [np.zeros((2, 3, 3)), np.ones((2, 3, 3))])
def test_one_output_or_none_has_nothing_to_confuse(matrices):
    assert estimate_error(np.eye(matrices.shape[1]), matrices).crosstalk == 0


def test_two_symmetric_matrices_show_no_noise_and_the_verdict_says_so():
    problem = jdcore.make_problem(3, 2, field="real", samples=100)
    result = jdcore.diagonalize(problem.matrices)
    assert result.estimated_pi < 1e-20 < 1e-6 < jdcore.performance_index(result.V @ problem.mixing)
    assert "if the matrices are exact" in result.verdict


def test_sources_that_only_noise_tells_apart_are_never_trusted():
    for seed in range(20):
        matrices = jdcore.make_problem(*scenario_recipe("mou", 5).but(pl_db=20, seed=seed)).matrices
        assert "can be trusted" not in jdcore.diagonalize(matrices).verdict, seed


@pytest.mark.parametrize("method", ["cjdi", "jade", "pham"])
def test_the_verdict_is_one_sentence_with_the_share_that_is_left(method):
    result = jdcore.diagonalize(NOISY.matrices, method)
    assert ("can be trusted" in result.verdict) == (method == "cjdi")
    stated = re.fullmatch(r"V leaves (\S+)\s% of the energy off the diagonal .* outputs \d and \d\.", result.verdict)
    assert float(stated[1]) / 100 == pytest.approx(off_diagonal_share(result.V, NOISY.matrices), rel=0.05)
    assert ". " not in result.verdict


def test_a_result_pickles_without_its_set_and_still_answers():
    matrices = jdcore.make_problem(10, 200, pl_db=20).matrices
    result = jdcore.diagonalize(matrices)
    pickled = pickle.dumps(result)
    assert len(pickled) < matrices.nbytes / 50
    copy = pickle.loads(pickled)
    assert (copy.message, worst(copy)) == (result.message, worst(result))


def test_asking_for_v_measures_nothing_and_a_pile_of_results_keeps_few_sets(monkeypatch):
    monkeypatch.setattr("jdcore.driver.LARGE_SET", 1)
    monkeypatch.setattr("jdcore.driver._unread", weakref.WeakSet())
    for _ in range(20):
        assert "_measure" in vars(jdcore.diagonalize(NOISY.matrices))
    pile = [jdcore.diagonalize(NOISY.matrices) for _ in range(20)]
    assert sum("_measure" in vars(result) for result in pile) == 8


def test_the_estimate_can_be_withheld():
    result = jdcore.diagonalize(NOISY.matrices).without_estimate()
    assert np.isnan([result.estimated_pi, *result.estimated_crosstalk.flat]).all()
    assert result.message == result.ending and "crosstalk" not in result.message


def worst(result):
    return float(worst_crosstalk(result.estimated_crosstalk))


def test_the_table_of_crosstalk_says_which_source_is_in_which_output():
    problem = jdcore.make_problem(n=4, seed=2)
    G = np.eye(4)
    G[2, 0] = 0.01
    unit_mixing = problem.mixing / np.linalg.norm(problem.mixing, axis=0)
    result = jdcore.diagonalize(problem.matrices, lambda _: G @ np.linalg.inv(unit_mixing))
    assert result.estimated_crosstalk == pytest.approx((G - np.eye(4)) ** 2, rel=0.05, abs=1e-8)
    assert result.estimated_crosstalk.sum() / 12 == pytest.approx(result.estimated_pi)
    padded = jdcore.diagonalize(np.pad(problem.matrices, [(0, 0), (0, 1), (0, 1)]))
    assert padded.estimated_crosstalk.shape == (5, 5)
