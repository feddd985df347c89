"""The direct solution, alone and as a start."""

import numpy as np
import pytest

import jdcore
from jdcore.arrays import adjoint, congruence
from jdcore.numerics.metrics import off_diagonal_share
from jdcore.problems.scenarios import SCENARIOS, scenario_recipe

pytestmark = pytest.mark.filterwarnings("error")


def pi_of(V, problem):
    return jdcore.performance_index(V @ problem.mixing)


@pytest.mark.parametrize("definite", [False, True])
@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize(("n", "k"), [(2, 2), (5, 2), (5, 5), (20, 3), (50, 20)])
def test_exact_sets_are_solved_in_one_step(n, k, field, definite):
    for seed in range(5):
        problem = jdcore.make_problem(n, k, cond_a=20, field=field, seed=seed, definite=definite)
        result = jdcore.diagonalize(problem.matrices, "gevd", max_sweeps=1)
        assert (result.status, result.sweeps, np.isrealobj(result.V)) == ("converged", 1, field == "real")
        assert pi_of(result.V, problem) < 1e-13


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_so_are_the_papers_hard_scenarios(scenario):
    for seed in range(30):
        problem = jdcore.make_problem(*scenario_recipe(scenario, 5).but(seed=seed))
        assert pi_of(jdcore.diagonalize(problem.matrices, "gevd").V, problem) < 1e-13


def test_one_complex_matrix_is_two_hermitian_ones():
    problem = jdcore.make_problem(8, 1)
    assert pi_of(jdcore.diagonalize(problem.matrices, "gevd").V, problem) < 1e-13


@pytest.mark.parametrize("field", ["real", "complex"])
def test_sets_whose_solution_is_not_unique_are_diagonalized(field):
    stream = np.random.default_rng(0)
    for seed in range(150):
        n, k, kinds = stream.integers(2, 9), stream.integers(1, 5), stream.integers(1, 4)
        problem = jdcore.make_problem(n, k, cond_a=stream.choice([1, 5, 100]), field=field, seed=seed)
        twins = problem.diagonals.real[:, stream.integers(0, min(kinds, n), n)] * stream.choice([1, 1, -1, 0.3], n)
        matrices = (problem.mixing * twins[:, None]) @ adjoint(problem.mixing)
        assert off_diagonal_share(jdcore.diagonalize(matrices, "gevd").V, matrices) < 1e-10, seed


def test_a_set_that_sums_to_zero_is_solved():
    problem = jdcore.make_problem(4, 5, field="real", definite=True)
    assert pi_of(jdcore.diagonalize(problem.matrices - problem.matrices.mean(axis=0), "gevd").V, problem) < 1e-13


@pytest.mark.parametrize("field", ["real", "complex"])
def test_under_noise_it_is_poor_alone_and_saves_sweeps_as_a_start(field):
    worse, saved = [], []
    for seed in range(20):
        problem = jdcore.make_problem(10, 10, cond_a=5, pl_db=20, field=field, seed=seed)
        alone = jdcore.diagonalize(problem.matrices, "gevd")
        own, started = (jdcore.diagonalize(problem.matrices, init=init) for init in (None, "direct"))
        assert alone.status == "converged" and np.isrealobj(alone.V) == (field == "real")
        assert pi_of(started.V, problem) == pytest.approx(pi_of(own.V, problem), rel=1e-3)
        worse.append(pi_of(alone.V, problem) / pi_of(own.V, problem))
        saved.append(own.sweeps - started.sweeps)
    assert np.median(worse) > 10 and np.mean(saved) > 0.5


def stand_still(matrices):
    return np.eye(matrices.shape[1])


@pytest.mark.parametrize("method", [*jdcore.ALGORITHMS, stand_still])
def test_every_method_can_start_from_it_also_in_a_subspace(method):
    problem = jdcore.make_problem(4, 5, cond_a=30, field="real" if method == "jdi" else "complex", definite=True)
    for sensors in (np.eye(4), np.vstack([np.eye(4), np.ones(4)])):
        result = jdcore.diagonalize(congruence(sensors, problem.matrices), method, init="direct", keep_history=True)
        assert result.status == "converged"
        assert pi_of(result.history[0][:4] @ sensors, problem) < 1e-18
        assert pi_of(result.V[:4] @ sensors, problem) < 1e-12


def test_without_a_direct_solution_the_method_takes_its_own_start():
    arrows = np.zeros((2, 3, 3))  # every combination is singular, though the two span all three dimensions
    arrows[0, 0, 1] = arrows[0, 1, 0] = arrows[1, 0, 2] = arrows[1, 2, 0] = 1
    assert jdcore.diagonalize(arrows, "gevd").status == "failed"
    assert "its own start" in jdcore.diagonalize(arrows, init="direct").message


def test_an_unknown_start_names_the_known_one():
    with pytest.raises(ValueError, match='"direct"'):
        jdcore.diagonalize([np.eye(2)], init="gevd")
