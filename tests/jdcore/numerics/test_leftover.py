"""A result says when much is left off the diagonals, and why, but not of ordinary noisy sets."""

import pickle
import weakref
from itertools import product

import numpy as np
import pytest

import jdcore
from benchmarks.alarms import has_no_solution
from jdcore.arrays import congruence
from jdcore.numerics.leftover import worded
from jdcore.problems import gaussian

pytestmark = pytest.mark.filterwarnings("error")
SIZES = [(2, 3), (3, 2), (3, 3), (5, 5), (12, 4)]


def factors(n, k, field, seed):
    stream = np.random.default_rng(seed)
    return gaussian(stream, (n, n), field), gaussian(stream, (k, 1, n), field)


def with_noise(matrices, level):
    noise = np.random.default_rng(0).standard_normal(matrices.shape)
    return matrices + level * noise * np.abs(matrices).mean()


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("weights", [None, "equal", [0, 1, 5, 1]])
def test_off_diagonal_is_each_matrixs_own_share(field, weights):
    matrices = jdcore.make_problem(3, 4, pl_db=10, field=field).matrices
    result = jdcore.diagonalize(matrices * np.array([1, 1e-3, 1, 1e5])[:, None, None], weights=weights)
    powers = np.abs(congruence(result.V, matrices)) ** 2
    assert result.off_diagonal == pytest.approx(
        1 - np.trace(powers, axis1=1, axis2=2) / powers.sum(axis=(1, 2)), abs=1e-9
    )


def test_a_zero_matrix_has_nothing_left_and_a_tiny_one_is_not_taken_for_zero():
    result = jdcore.diagonalize([np.diag([1.0, 2]), np.diag([2.0, 1]), np.zeros((2, 2)), np.full((2, 2), 1e-200)])
    assert result.off_diagonal == pytest.approx([0, 0, 0, 0.5])
    assert jdcore.diagonalize(np.zeros((2, 3, 3))).warning == ""


@pytest.mark.parametrize("noise", [0, 1e-4])
@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize(("n", "k"), SIZES)
def test_matrices_that_share_eigenvectors_are_named(n, k, field, noise):
    for seed in range(8):
        P, D = factors(n, k, field, seed)
        result = jdcore.diagonalize(with_noise(P * D @ np.linalg.inv(P), noise))
        assert "share their eigenvectors" in result.message or result.off_diagonal.max() < 1e-3


@pytest.mark.parametrize("noise", [0, 1e-4])
@pytest.mark.parametrize(("n", "k"), SIZES)
def test_complex_symmetric_matrices_are_named(n, k, noise):
    for seed in range(8):
        A, D = factors(n, k, "complex", seed)
        assert "complex symmetric" in jdcore.diagonalize(with_noise(A * D @ A.T, noise)).message


def test_sets_of_those_kinds_that_are_also_of_ours_get_no_alarm():
    A, _ = factors(4, 4, "real", 0)
    P, D = factors(4, 4, "complex", 0)
    Q = np.linalg.qr(P).Q
    noise = with_noise(A * D @ A.T, 0.05) - A * D @ A.T
    assert jdcore.diagonalize(A * D @ A.T + noise + noise.mT).warning == ""
    assert "eigenvectors" not in jdcore.diagonalize(Q * D @ Q.conj().T, max_sweeps=0).message


@pytest.mark.parametrize("method", ["cjdi", "uwedge", "gevd", "jade"])
def test_unrelated_matrices_are_said_not_to_be_diagonal(method):
    for seed in range(5):
        matrices = np.random.default_rng(seed).standard_normal((6, 6, 6))
        result = jdcore.diagonalize(matrices + matrices.mT, method)
        assert "not diagonal" in result.warning and "No V exists" in result.warning
        assert result.message == f"{result.ending} {result.verdict} {result.warning}"


@pytest.mark.parametrize("gap", [1e8, 1e11, 1e100])
@pytest.mark.parametrize("method", ["cjdi", "uwedge", "gevd", "acdc"])
def test_a_far_smaller_matrix_is_solved_or_named_and_equal_weights_cure_it(method, gap):
    for seed in range(4):
        pair = jdcore.make_problem(3, 2, 0.9, 3, field="real", seed=seed, definite=True).matrices
        pair[1] *= gap
        result = jdcore.diagonalize(pair, method)
        if result.off_diagonal.max() > 1e-4 and result.status == "converged":
            assert "Matrix 1 of 2" in result.message and 'weights="equal"' in result.message
        cured = jdcore.diagonalize(pair, method, weights="equal", init="direct")
        assert cured.off_diagonal.max() < 1e-16 and cured.warning == ""


def test_one_stranger_among_many_is_named_and_a_weight_of_zero_cures_it():
    matrices = jdcore.make_problem(6, 30, cond_a=2, field="real").matrices
    stranger = factors(6, 1, "real", 5)[0]
    matrices[7] = (stranger + stranger.T) * np.abs(matrices).mean()
    assert "Matrix 8 of 30" in jdcore.diagonalize(matrices).warning
    assert jdcore.diagonalize(matrices, weights=np.arange(30) != 7).warning == ""


@pytest.mark.parametrize("noise", [{"pl_db": 40}, {"pl_db": 20}, {"samples": 100}, {"pl_db": 10, "cond_a": 4}])
@pytest.mark.parametrize("field", ["real", "complex"])
def test_ordinary_noisy_sets_get_no_alarm(field, noise):
    for seed in range(10):
        for n, k in SIZES:
            matrices = jdcore.make_problem(n, k, field=field, seed=seed, **noise).matrices
            warning = jdcore.diagonalize(matrices).warning
            assert "No V exists" in warning if has_no_solution(matrices) else warning == ""


def test_nor_do_noisy_sets_with_one_large_matrix():
    for seed in range(10):
        matrices = jdcore.make_problem(4, 5, cond_a=4, pl_db=20, field="real", seed=seed).matrices
        matrices[0] *= 1000
        assert jdcore.diagonalize(matrices).warning == ""


def test_nor_do_covariances_at_lags_that_hold_only_noise():
    white = np.random.default_rng(0).standard_normal((3, 400_001))
    signals = factors(3, 1, "real", 1)[0] @ (white[:, 1:] + np.array([[0.9], [0.3], [-0.7]]) * white[:, :-1])
    lagged = np.array([signals[:, lag:] @ signals[:, : 400_000 - lag].T for lag in range(8)])
    result = jdcore.diagonalize(lagged + lagged.mT)
    assert result.off_diagonal.max() > 0.3 and result.warning == ""


def test_the_measure_outlives_changes_to_the_input_and_to_v_and_then_lets_go_of_the_set():
    matrices = jdcore.make_problem(field="real").matrices
    result = jdcore.diagonalize(matrices, "gevd")
    copy, kept = pickle.loads(pickle.dumps(jdcore.diagonalize(matrices, "gevd"))), weakref.ref(result._measure)
    matrices[:], result.V[:] = 1, 1
    assert result.estimated_pi == copy.estimated_pi < 1e-20
    assert result.off_diagonal.max() < 1e-20 and copy.message == result.message and result.message in repr(result)
    assert kept() is None


def with_block(block, n, k, field, seed):
    """A D_k A^H, but with `block(a_k, b_k)` in the first two rows and columns of D_k."""
    A, D = factors(n, k, field, seed)
    D = np.eye(n) * D.real
    D[:, :2, :2] = np.moveaxis(np.array(block(*np.random.default_rng([seed, 1]).standard_normal((2, k)))), -1, 0)
    return congruence(A, D)


BLOCKS = {
    "twins": (lambda a, b: [[a, 0 * a], [0 * a, 2 * a]], "V is not unique"),
    "opposite twins": (lambda a, b: [[a, 0 * a], [0 * a, -a]], "V is not unique"),
    "jordan": (lambda a, b: [[a, b], [b, 0 * a]], "Jordan block"),
    "complex eigenvalues": (lambda a, b: [[a, b], [b, -a]], "complex eigenvalues"),
}


@pytest.mark.parametrize("method", ["cjdi", "uwedge", "gevd", "jade"])
@pytest.mark.parametrize("kind", BLOCKS)
def test_many_answers_are_told_from_none_whatever_the_method(kind, method):
    block, words = BLOCKS[kind]
    for seed, (n, k, field) in enumerate(product((2, 3, 6), (2, 4), ("real", "complex"))):
        result = jdcore.diagonalize(with_block(block, n, k, field, seed), method)
        assert words in result.warning and "cannot be trusted" in result.verdict, seed


@pytest.mark.parametrize("blurred", [lambda M: M.round(6), lambda M: M.astype(np.float32)])
def test_rounding_does_not_hide_twins(blurred):
    for seed in range(6):
        problem = jdcore.make_problem(4, 5, cond_a=10, field="real", seed=seed)
        twins = problem.diagonals[:, None, [0, 1, 2, 2]] * [1, 1, 1, 0.7]
        result = jdcore.diagonalize(blurred(problem.mixing * twins @ problem.mixing.T))
        assert "not unique" in result.warning and result.estimated_crosstalk.max() == 1


def test_a_commuting_set_whose_v_is_not_unique_is_sent_to_jade_for_its_eigenvectors():
    chain = np.eye(4, k=1) + np.eye(4, k=-1)
    matrices = [chain, np.eye(4)[::-1]]
    assert [finding.cure for finding in jdcore.diagonalize(matrices).findings] == ["jade"]
    turned = jdcore.diagonalize(matrices, "jade")
    assert np.sort(congruence(turned.V, chain).diagonal()) == pytest.approx(np.linalg.eigvalsh(chain))
    assert "jade" not in turned.warning


def test_hard_exact_sets_are_neither_twins_nor_without_an_answer():
    for seed, (size, cond_a, mou) in enumerate(product(SIZES, (1, 150, 1e4), (None, 1 - 1e-6))):
        assert jdcore.diagonalize(jdcore.make_problem(*size, mou, cond_a, seed=seed).matrices).warning == ""


def test_a_run_that_misses_an_existing_answer_is_told_so():
    matrices = jdcore.make_problem(6, 6, cond_a=4).matrices
    assert "exists, but this run has not found it" in jdcore.diagonalize(matrices, max_sweeps=0).warning


@pytest.mark.parametrize("slip", [-1, 1.01, 0])
@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize(("n", "k"), SIZES)
def test_one_wrong_entry_is_named_with_its_place(n, k, field, slip):
    matrices = jdcore.make_problem(n, k, field=field, definite=True).matrices
    matrices[1, n - 1, 0] *= slip
    warning = jdcore.diagonalize([np.eye(n), *matrices], weights=[0] + [1] * k).warning
    assert (
        f"Matrix 3 of {k + 1} is not {'symmetric' if field == 'real' else 'Hermitian'}: row 1, column {n} " in warning
    )


def test_real_matrices_that_are_far_from_symmetric_are_said_to_be_so():
    assert (
        "Matrices 1, 2 and 3 are not symmetric"
        in jdcore.diagonalize(factors(6, 1, "real", 0)[0].reshape(4, 3, 3)[:3]).warning
    )


@pytest.mark.parametrize("size", [0.1, 1, 30])
@pytest.mark.parametrize(("n", "k", "pl_db"), [(3, 4, None), (5, 5, None), (5, 5, 20), (4, 20, 30)])
def test_a_matrix_of_another_mixing_is_named_in_small_and_noisy_sets_too(n, k, pl_db, size):
    for seed in range(3):
        matrices, others = (jdcore.make_problem(n, k, None, 4, None, pl_db, "real", seed + s).matrices for s in (0, 50))
        matrices[2] = size * others[0]
        assert [finding.matrices for finding in jdcore.diagonalize(matrices).findings] == [(2,)], seed


def test_two_strangers_keep_their_numbers_when_another_matrix_is_left_out_and_each_medium_words_the_cure():
    matrices = jdcore.make_problem(4, 20, cond_a=3, pl_db=30).matrices
    matrices[[4, 11]] = jdcore.make_problem(4, 2, seed=9).matrices
    result = jdcore.diagonalize(matrices, weights=np.arange(20) > 0)
    assert result.warning.startswith("Matrices 5 and 12 are foreign") and "weight of 0" in result.warning
    assert worded(result.findings, {}) == result.findings[0].text
    assert worded(result.findings, {"leave_out": "Untick it."}) == f"{result.findings[0].text} Untick it."


def test_a_rounded_set_with_complex_eigenvalues_is_still_said_to_have_no_answer():
    for seed in range(6):
        matrices = with_block(BLOCKS["complex eigenvalues"][0], 3, 4, "real", seed).round(6)
        assert "No V exists" in jdcore.diagonalize(matrices).warning, seed


def test_any_set_of_small_whole_numbers_gets_a_verdict_and_an_estimate():
    stream = np.random.default_rng(0)
    for trial in range(300):
        k, n = stream.integers(1, 7), stream.integers(2, 5)
        matrices = stream.integers(-2, 3, (k, n, n)) * (stream.random((k, n, n)) < stream.choice([0.15, 0.5, 1]))
        matrices = matrices * 10.0 ** (stream.choice([0, 0, 40]) * stream.integers(-1, 2, (k, 1, 1)))
        method, weights = (
            ["cjdi", "gevd", "pham", "uwedge", "jade-whitened"][trial % 5],
            [None, "equal", None][trial % 3],
        )
        result = jdcore.diagonalize(matrices + matrices.mT * (trial % 4 > 0), method, weights=weights)
        assert result.verdict.startswith("V leaves") and "–" not in result.message, trial
        assert (
            0 <= result.estimated_pi <= 1
            and ((result.estimated_crosstalk >= 0) & (result.estimated_crosstalk <= 1)).all()
        ), trial
