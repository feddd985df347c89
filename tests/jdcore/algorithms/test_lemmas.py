"""The paper's three lemmas and its formulas for the new entry (i, j), against full matrix products."""

from itertools import combinations

import numpy as np
import pytest

from jdcore import diagonalize, make_problem, performance_index
from jdcore.algorithms.cjdi import G, S, best_rotation, weights
from jdcore.algorithms.jdi_basic import embed, retrieve
from jdcore.arrays import adjoint, congruence

N = 4
each_pair = pytest.mark.parametrize(("i", "j"), list(combinations(range(N), 2)))
each_part = pytest.mark.parametrize("imaginary", [False, True])


def hermitian_parts(matrices):
    return np.concatenate([matrices + adjoint(matrices), (matrices - adjoint(matrices)) / 1j]) / 2


PARTS = hermitian_parts(make_problem(N, 3, pl_db=0).matrices)
ANGLES = np.random.default_rng(0).uniform(-1, 1, (6, 2))


def real_rotation(i, j, theta, y):
    """The paper's 2N×2N rotation, written out."""
    turn, shear, pair = np.eye(2 * N), np.eye(2 * N), np.ix_([i, j], [i, j])
    turn[pair] = [[np.cos(theta), np.sin(theta)], [-np.sin(theta), np.cos(theta)]]
    shear[pair] = [[np.cosh(y), np.sinh(y)], [np.sinh(y), np.cosh(y)]]
    return shear @ turn


def rotation_and_partner(i, j, theta, y, imaginary):
    if imaginary:
        return real_rotation(i, j + N, theta, y), real_rotation(j, i + N, theta, -y)
    return real_rotation(i, j, theta, y), real_rotation(i + N, j + N, theta, y)


def complex_rotation(i, j, theta, y, imaginary):
    H = np.eye(N, dtype=complex)
    H[np.ix_([i, j], [i, j])] = S(y, imaginary) @ G(theta, imaginary)
    return H


def is_embedding(matrices):
    return np.allclose(matrices, embed(matrices[:, :N, :N] + 1j * matrices[:, :N, N:]))


def columns(i, j, imaginary):
    p, q, entry = PARTS[:, i, i].real, PARTS[:, j, j].real, PARTS[:, i, j]
    return np.array([(p + q) / 2, (p - q) / 2, entry.imag if imaginary else entry.real])


@pytest.mark.parametrize("seed", range(5))
def test_lemma_1_the_real_solution_is_the_mixing_up_to_order_and_an_orthogonal_map_of_twins(seed):
    problem = make_problem(N, 4, seed=seed)
    found = np.linalg.inv(diagonalize(embed(hermitian_parts(problem.matrices)), "jdi").V)
    coefficients = np.linalg.solve(embed(problem.mixing), found)
    owners = np.abs(coefficients).argmax(axis=0) % N
    for source in range(N):
        twins = coefficients[:, owners == source]
        U = twins[[source, source + N]]
        assert np.abs(np.delete(twins, [source, source + N], axis=0)).max() < 1e-9
        # The lemma's equal norms hold only because `diagonalize` gives every column unit norm.
        assert np.allclose(U @ U.T, (U**2).sum() / 2 * np.eye(2))
    assert performance_index(np.linalg.solve(retrieve(found), problem.mixing)) < 1e-18


def test_lemma_1_twins_of_unequal_norm_solve_the_problem_too_and_are_still_paired():
    problem = make_problem(N, 4)
    stream = np.random.default_rng(1)
    phases = np.exp(2j * np.pi * stream.random(N))
    mixing = (embed(problem.mixing * phases) * stream.uniform(0.1, 10, 2 * N))[:, stream.permutation(2 * N)]
    moved = congruence(np.linalg.inv(mixing), embed(hermitian_parts(problem.matrices)))
    assert np.allclose(moved * (1 - np.eye(2 * N)), 0)
    assert performance_index(np.linalg.solve(retrieve(mixing), problem.mixing)) < 1e-20


@each_pair
@each_part
def test_lemma_2_the_partner_rotation_restores_the_structure(i, j, imaginary):
    for theta, y in ANGLES:
        first, partner = rotation_and_partner(i, j, theta, y, imaginary)
        wrong_sign = rotation_and_partner(i, j, theta, -y, imaginary)[1]
        assert is_embedding(congruence(partner @ first, embed(PARTS)))
        assert not is_embedding(congruence(first, embed(PARTS)))
        assert not is_embedding(congruence(wrong_sign @ first, embed(PARTS)))
        assert np.allclose(partner @ first, embed(complex_rotation(i, j, theta, y, imaginary)))


@each_pair
@each_part
def test_lemma_3_both_rotations_cost_twice_one_plus_a_constant(i, j, imaginary):
    def costs(theta, y):
        first, partner = rotation_and_partner(i, j, theta, y, imaginary)
        once, twice = congruence(first, embed(PARTS)), congruence(partner @ first, embed(PARTS))
        four = twice[:, [i, i + N, i, j], [j, j + N, j + N, i + N]]
        return (four**2).sum(), (once[:, i, j + N * imaginary] ** 2).sum()

    both, one = np.transpose([costs(*angles) for angles in ANGLES])
    assert np.allclose(both - 2 * one, 2 * (columns(i, j, not imaginary)[2] ** 2).sum())
    best = np.array(best_rotation(columns(i, j, imaginary))[:2])
    assert all(costs(*best)[0] < costs(*(best + size * nudge))[0] for nudge in ANGLES for size in (-1e-3, 1))


@each_pair
@each_part
def test_each_step_changes_only_its_own_part_of_the_entry(i, j, imaginary):
    old = PARTS[:, i, j]
    for theta, y in ANGLES:
        part = weights(theta, y) @ columns(i, j, imaginary)
        new = congruence(complex_rotation(i, j, theta, y, imaginary), PARTS)[:, i, j]
        assert np.allclose(new, old.real + 1j * part if imaginary else part + 1j * old.imag)


@each_pair
def test_the_real_formula_needs_m_jj_where_the_paper_prints_m_ii_twice(i, j):
    M = embed(PARTS)
    p, q, entry = M[:, i, i], M[:, j, j], M[:, i, j]
    for theta, y in ANGLES:
        new = congruence(real_rotation(i, j, theta, y), M)[:, i, j]
        assert np.allclose(new, weights(theta, y) @ [(p + q) / 2, (p - q) / 2, entry])
        assert not np.allclose(new, weights(theta, y) @ [(p + p) / 2, (p - p) / 2, entry])


@each_pair
def test_the_papers_half_angle_formulas_give_the_same_theta_and_y(i, j):
    theta, y, _ = best_rotation(columns(i, j, False))
    v1, v2, v3 = weights(theta, y)
    root = np.sqrt(1 + v1**2)
    cosh, cos = np.sqrt((1 + root) / 2), np.sqrt((1 + v3 / root) / 2)
    assert v3 >= 0
    assert np.allclose(
        [cosh, v1 / (2 * cosh), cos, -v2 / (2 * cos * root)],
        [np.cosh(y), np.sinh(y), np.cos(theta), np.sin(theta)],
    )
