"""Whiten + JADE against known mixings, pyRiemann, and a linear program on the true diagonals."""

import numpy as np
import pytest
from pyriemann.geometry.ajd import rjd
from scipy.linalg import fractional_matrix_power
from scipy.optimize import linprog

import jdcore
from jdcore.algorithms.jade_whitened import whitening_matrix
from jdcore.arrays import congruence
from jdcore.numerics.metrics import off_diagonal_share


def solve(matrices, **options):
    return jdcore.diagonalize(matrices, "jade-whitened", **options)


def disagreement(V, other):
    return jdcore.performance_index(V @ np.linalg.inv(other))


def has_definite_combination(diagonals):
    profiles = np.vstack([diagonals.real, diagonals.imag]).T
    return linprog(np.zeros(profiles.shape[1]), -profiles, -np.ones(len(profiles)), bounds=(None, None)).success


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize(("n", "k"), [(2, 2), (5, 2), (5, 5), (4, 12), (12, 4), (20, 5)])
def test_it_solves_exactly_the_sets_that_have_a_definite_combination(n, k, field):
    for seed in range(12):
        problem = jdcore.make_problem(n, k, cond_a=[1, 4, 150, 1e4][seed % 4], field=field, seed=seed)
        result = solve(problem.matrices)
        if has_definite_combination(problem.diagonals):
            assert jdcore.performance_index(result.V @ problem.mixing) < 1e-10, seed
        else:
            assert result.status == "failed"
            assert "no combination of the matrices is positive definite" in result.message, seed


@pytest.mark.parametrize("diagonals", [[[1, -1]], [[1, 0, 0], [0, 1, -1]]])
def test_a_semidefinite_combination_is_not_enough(diagonals):
    with pytest.raises(np.linalg.LinAlgError, match="no combination"):
        whitening_matrix([np.diag(row) for row in diagonals])


def test_it_agrees_with_pyriemanns_rjd_after_whitening_by_the_mean():
    for seed in range(5):
        matrices = jdcore.make_problem(5, 6, cond_a=10, field="real", seed=seed, samples=200).matrices
        W = fractional_matrix_power(matrices.mean(axis=0), -0.5)
        turn = rjd(W @ matrices @ W, eps=1e-12)[0]
        theirs = min(turn @ W, turn.T @ W, key=lambda V: off_diagonal_share(V, matrices))  # rows or columns, by release
        assert disagreement(solve(matrices, tol=1e-12).V, theirs) < 1e-16


@pytest.mark.parametrize("definite", [True, False])
def test_from_any_start_it_keeps_its_matrix_diagonal_and_ends_alike(definite):
    matrices = jdcore.make_problem(3, 5, cond_a=4, pl_db=15, seed=1, definite=definite).matrices
    start = np.random.default_rng(0).standard_normal((3, 3))
    own, started = (solve(matrices, init=init, keep_history=True, tol=1e-12) for init in (None, start))
    assert disagreement(started.history[0], start) < 1e-25
    assert disagreement(own.V, started.V) < 1e-16
    C = whitening_matrix(matrices)
    assert np.linalg.eigvalsh(C)[0] > 0
    assert all(off_diagonal_share(V, C[None]) < 1e-25 for V in [*own.history, *started.history[1:]])


def test_a_weight_of_two_counts_a_matrix_twice_in_the_mean_too():
    matrices = jdcore.make_problem(3, 4, samples=50).matrices
    assert disagreement(solve(matrices, weights=[2, 1, 1, 1]).V, solve(matrices[[0, 0, 1, 2, 3]]).V) < 1e-14


def test_channels_in_other_units_change_nothing():
    problem = jdcore.make_problem(3, 4, field="real", definite=True)
    units = np.diag([1e-5, 1, 1e3])
    assert jdcore.performance_index(solve(congruence(units, problem.matrices)).V @ units @ problem.mixing) < 1e-10
