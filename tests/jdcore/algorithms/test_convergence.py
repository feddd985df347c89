"""Every method against known mixing matrices, each other and pyRiemann."""

import numpy as np
import pytest
from pyriemann.geometry.ajd import ajd_pham, rjd, uwedge

import jdcore
from jdcore.numerics.criteria import criteria
from jdcore.numerics.metrics import off_diagonal_share
from jdcore.problems.scenarios import SCENARIOS, scenario_recipe
from jdcore.trials import run_trial

pytestmark = pytest.mark.filterwarnings("ignore:Convergence not reached")


def problem_in(scenario, n, **changes):
    return jdcore.make_problem(*scenario_recipe(scenario, n).but(**changes))


def disagreement(V, other):
    return jdcore.performance_index(V @ np.linalg.inv(other))


@pytest.mark.parametrize("scenario", SCENARIOS)
@pytest.mark.parametrize(("n", "runs", "most_sweeps"), [(5, 200, 9), (50, 20, 12)])
def test_cjdi_solves_every_run_of_the_papers_exact_scenarios(scenario, n, runs, most_sweeps):
    for seed in range(runs):
        trial, _ = run_trial(problem_in(scenario, n, seed=seed), "cjdi")
        assert trial.status == "converged"
        assert "damped" not in trial.message
        assert trial.sweeps_to_solve <= most_sweeps


@pytest.mark.parametrize(("field", "k"), [("complex", 1), ("complex", 2), ("real", 2), ("real", 4)])
@pytest.mark.parametrize(("n", "runs"), [(8, 20), (20, 10), (50, 3)])
def test_cjdi_solves_few_large_matrices_on_which_the_published_shears_diverge(field, k, n, runs):
    for seed in range(runs):
        trial, _ = run_trial(jdcore.make_problem(n, k, cond_a=[2, 5, 100][seed % 3], field=field, seed=seed), "cjdi")
        assert trial.status == "converged"
        assert trial.pi[-1] < 1e-10
        assert "damped" in trial.message or n < 50


@pytest.mark.parametrize("field", ["complex", "real"])
@pytest.mark.parametrize("method", jdcore.ALGORITHMS)
def test_rows_of_v_are_filters_under_the_common_scaling(method, field):
    solved = 0
    for seed in range(6):
        definite = method in ("pham", "jade-whitened")
        problem = jdcore.make_problem(
            4, 8, cond_a=1 if method == "jade" else 2, field=field, seed=seed, definite=definite
        )
        if method == "jdi" and field == "complex":
            with pytest.raises(ValueError, match="real symmetric"):
                jdcore.diagonalize(problem.matrices, method)
            return
        result = jdcore.diagonalize(problem.matrices, method, max_sweeps=400, keep_history=True)
        assert np.isrealobj(result.V) == (field == "real")
        assert np.allclose(np.linalg.norm(np.linalg.inv(result.V), axis=0), 1, atol=1e-3)
        assert len(result.history) == result.sweeps + 1
        assert np.array_equal(result.history[-1], result.V)
        if jdcore.performance_index(result.V @ problem.mixing) < 1e-10:
            assert off_diagonal_share(result.V, problem.matrices) < 1e-8
            solved += 1
    assert solved >= (3 if method in ("acdc", "als", "qdiag", "fajd") else 6)


@pytest.mark.parametrize("method", jdcore.ALGORITHMS)
def test_a_start_at_the_solution_stays_there(method):
    problem = jdcore.make_problem(4, 5, cond_a=3, field="real" if method == "jdi" else "complex", definite=True)
    start = np.linalg.inv(problem.mixing)
    result = jdcore.diagonalize(problem.matrices, method, init=start, keep_history=True)
    assert disagreement(result.history[0], start) < 1e-25
    assert jdcore.performance_index(result.V @ problem.mixing) < 1e-12


@pytest.mark.parametrize("method", ["jdi-basic", "uwedge", "cvffdiag"])
def test_four_methods_share_their_fixed_point(method):
    for seed in range(10):
        matrices = problem_in("reference", 5, pl_db=20, seed=seed).matrices
        ours, other = (jdcore.diagonalize(matrices, name, tol=1e-12).V for name in ("cjdi", method))
        assert disagreement(ours, other) < 1e-16


@pytest.mark.parametrize("method", ["cjdi", "jdi", "uwedge"])
def test_agrees_with_pyriemanns_uwedge_on_noisy_real_sets(method):
    for seed in range(10):
        matrices = problem_in("reference", 5, pl_db=30, field="real", seed=seed).matrices
        theirs = np.real(uwedge(matrices, init=np.eye(5), eps=0, n_iter_max=60)[0])
        assert disagreement(jdcore.diagonalize(matrices, method, tol=1e-12).V, theirs) < 1e-16


def test_jade_agrees_with_pyriemanns_rjd():
    for seed in range(5):
        matrices = jdcore.make_problem(5, 6, cond_a=1.5, pl_db=15, field="real", seed=seed).matrices
        theirs = rjd(matrices, eps=1e-12)[0]
        theirs = min(theirs, theirs.T, key=lambda V: off_diagonal_share(V, matrices))  # rows or columns, by release
        assert disagreement(jdcore.diagonalize(matrices, "jade", tol=1e-12).V, theirs) < 1e-16


@pytest.mark.parametrize("field", ["real", "complex"])
def test_pham_agrees_with_pyriemanns(field):
    for seed in range(3):
        matrices = jdcore.make_problem(4, 8, 0.6, 3, 8, 25, field, seed, definite=True).matrices
        theirs = ajd_pham(matrices, eps=1e-26, n_iter_max=500)[0]  # its complex steps are short
        assert disagreement(jdcore.diagonalize(matrices, "pham", tol=1e-12).V, theirs) < 1e-16


def test_jade_stays_orthogonal_and_so_stops_short_of_a_skewed_mixture():
    for seed in range(10):
        problem = problem_in("reference", 5, seed=seed)
        V = jdcore.diagonalize(problem.matrices, "jade").V
        assert np.allclose(V @ V.conj().T, np.eye(5))
        assert jdcore.performance_index(V @ problem.mixing) > 1e-3


@pytest.mark.parametrize(("field", "cause"), [("complex", "not Hermitian"), ("real", "eigenvalue of zero or less")])
def test_pham_says_why_it_does_not_apply(field, cause):
    result = jdcore.diagonalize(jdcore.make_problem(field=field).matrices, "pham")
    assert result.status == "failed"
    assert cause in result.message


@pytest.mark.parametrize(("method", "criterion"), [("acdc", "DLS"), ("cjdi", "ILS2"), ("pham", "LL")])
def test_noisy_solutions_sit_near_the_bottom_of_their_criterion(method, criterion):
    matrices = jdcore.make_problem(4, 6, None, 2, 8, 25, seed=1, definite=True).matrices
    V = jdcore.diagonalize(matrices, method, max_sweeps=1000).V
    nudges = np.random.default_rng(0).standard_normal((20, 4, 4)) * 0.02
    assert criteria(V, matrices)[criterion] < min(criteria(V + nudge @ V, matrices)[criterion] for nudge in nudges)


def test_the_six_criteria_on_a_case_worked_by_hand():
    values = criteria(2 * np.eye(2), np.array([[[2.0, 1], [1, 2]]]))
    expected = {"DLS": 2, "ILS": 32, "ILS + log det": 32 - np.log(4), "LS": 32, "LL": np.log(4 / 3), "ILS2": 2}
    assert values == pytest.approx(expected)
    assert np.isnan(criteria(np.eye(2), np.array([[[1.0, 2], [2, 1]]]))["LL"])
