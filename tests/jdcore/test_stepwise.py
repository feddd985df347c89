"""The plain CJDi against independent truth, and the compiled kernel against the plain CJDi."""

import numpy as np
import pytest
from scipy.optimize import minimize

from jdcore import diagonalize, make_problem, performance_index
from jdcore.algorithms.cjdi import G, S, best_rotation
from jdcore.arrays import adjoint, congruence
from jdcore.numerics.stopping import normalized
from jdcore.stepwise import cjdi_steps

SYMMETRIC = np.array([[4.0, 1, -2], [1, 3, 0.5], [-2, 0.5, -1]])
DEGENERATE = {
    "equal diagonal": [[[2.0, 1], [1, 2]]],
    "one real matrix": [SYMMETRIC],
    "a repeated matrix": [SYMMETRIC, 3 * SYMMETRIC, SYMMETRIC],
    "one Hermitian matrix": [SYMMETRIC + 1j * (np.triu(SYMMETRIC, 1) - np.tril(SYMMETRIC, -1))],
    "zero diagonal": [[[0.0, 1], [1, 0]]],
}


def after_each_sweep(matrices, sweeps):
    return {step.sweep: normalized(step.V)[0] for step in cjdi_steps(matrices, sweeps, tol=0)}


def assert_same_sweeps(matrices, sweeps, tolerance=1e-8):
    history = diagonalize(matrices, max_sweeps=sweeps, tol=0, keep_history=True).history
    plain = after_each_sweep(matrices, sweeps)
    assert len(history) > 1
    for sweep in range(1, min(len(history) - 1, len(plain)) + 1):
        assert np.abs(history[sweep] - plain[sweep]).max() < tolerance * np.abs(plain[sweep]).max(), sweep


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("pl_db", [None, 15])
@pytest.mark.parametrize(("n", "k"), [(2, 2), (2, 5), (3, 3), (4, 9), (5, 5), (6, 17), (9, 4)])
def test_the_kernel_follows_the_plain_version_sweep_by_sweep(n, k, pl_db, field):
    for seed in range(2):
        assert_same_sweeps(make_problem(n, k, pl_db=pl_db, field=field, seed=seed).matrices, 5)


@pytest.mark.parametrize("options", [{"k": 1}, {"definite": True}, {"cond_a": 100}, {"mou": 0.9999}])
def test_the_kernel_follows_it_on_special_sets(options):
    # At cond(A) = 100, rounding the input already moves the first sweep by 1e-10.
    assert_same_sweeps(make_problem(4, **options).matrices, 5, tolerance=1e-6)


@pytest.mark.parametrize("name", DEGENERATE)
def test_a_degenerate_pencil_takes_the_givens_rotation_alone(name):
    steps = list(cjdi_steps(DEGENERATE[name]))
    assert {step.y for step in steps} == {0}
    assert steps[-1].sweep < 10
    moved = congruence(steps[-1].V, np.array(DEGENERATE[name]))[0]
    assert np.allclose(moved, np.diag(moved.diagonal()), atol=1e-10)
    assert np.allclose(np.sort(moved.diagonal().real), np.linalg.eigvalsh(DEGENERATE[name][0]))


@pytest.mark.parametrize("name", ["one real matrix", "a repeated matrix", "one Hermitian matrix"])
def test_the_kernel_follows_it_on_degenerate_pencils(name):
    assert_same_sweeps(DEGENERATE[name], 3)


@pytest.mark.parametrize("matrix", [np.zeros((3, 3)), np.eye(3), np.diag([1, 2j, -3])])
def test_a_diagonal_set_is_left_alone(matrix):
    steps = list(cjdi_steps([matrix, matrix]))
    assert {(step.sweep, step.rule) for step in steps} == {(1, "skip")}
    assert (np.eye(3) == steps[-1].V).all()


def test_a_minimum_at_infinite_shear_is_not_chased():
    steps = list(cjdi_steps([[[0.0, 1], [1, 0]], [[1.0, 0], [0, 0]]]))
    assert np.allclose(steps[-1].V @ steps[-1].V.T, np.eye(2))


@pytest.mark.parametrize("seed", range(8))
def test_no_search_beats_the_chosen_rotation(seed):
    blocks = np.random.default_rng(seed).standard_normal((4, 2, 2))
    blocks += adjoint(blocks)
    p, q = blocks[:, 0, 0], blocks[:, 1, 1]
    W = np.array([(p + q) / 2, (p - q) / 2, blocks[:, 0, 1]])

    def left(theta, y):
        return (congruence(S(y) @ G(theta), blocks)[:, 0, 1] ** 2).sum()

    searched = min(minimize(lambda x: left(*x), [start, 0]).fun for start in (-0.7, 0, 0.7))
    assert left(*best_rotation(W)[:2]) == pytest.approx(searched, rel=1e-7)
    turned = min(left(theta, 0) for theta in np.linspace(-np.pi / 4, np.pi / 4, 200))
    assert turned * 0.99 < left(*best_rotation(W, shear=False)[:2]) <= turned


@pytest.mark.parametrize("scale", [1e-150, 1, 1e150])
def test_it_solves_at_any_scale_and_each_step_is_what_it_says(scale):
    problem = make_problem(4, 3)
    steps = list(cjdi_steps(scale * problem.matrices))
    assert performance_index(steps[-1].V @ problem.mixing) < 1e-20
    order = [(step.i, step.j, step.imaginary) for step in steps[:3]]
    assert order == [(0, 1, False), (0, 1, True), (0, 2, False)]
    for step in steps:
        assert np.allclose(step.after, congruence(step.V, steps[0].before))
        assert np.linalg.det(step.V) == pytest.approx(1)


@pytest.mark.parametrize("seed", range(5))
def test_turns_alone_undo_only_an_orthogonal_mixture(seed):
    for cond_a, solved in ((1, True), (3, False)):
        problem = make_problem(3, 4, cond_a=cond_a, seed=seed)
        *_, last = cjdi_steps(problem.matrices, 12, shear=False)
        assert np.allclose(last.V @ adjoint(last.V), np.eye(3))
        assert (performance_index(last.V @ problem.mixing) < 1e-10) == solved


def test_bad_input_is_explained():
    with pytest.raises(ValueError, match=r"pass a single matrix M as \[M\]"):
        next(cjdi_steps(np.eye(3)))
    with pytest.raises(ValueError, match="max_sweeps must be a whole number"):
        next(cjdi_steps([np.eye(3)], max_sweeps=-1))
