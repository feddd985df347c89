"""The rivals are as strong as their originals, and our choices matter as the docs say."""

import numpy as np
import pytest
from scipy.linalg import sqrtm

import jdcore
from jdcore.algorithms import cvffdiag, lucjd
from jdcore.arrays import adjoint, congruence
from jdcore.evaluation.scores import Scores
from jdcore.problems.scenarios import scenario_recipe
from jdcore.study.paper_problems import paper_problem
from jdcore.study.plan import Case, Setup
from jdcore.trials import run_trial


def problems(scenario, runs, **changes):
    return [jdcore.make_problem(*scenario_recipe(scenario, 5).but(seed=seed, **changes)) for seed in range(runs)]


def scores(batch, method):
    return Scores.of(run_trial(problem, method)[0] for problem in batch)


def disagreement(V, other):
    return jdcore.performance_index(V @ np.linalg.inv(other))


def test_lucjd_is_nearly_as_accurate_as_cjdi_with_ill_conditioned_mixing():
    batch = problems("cond_a", 60, cond_a=150, pl_db=40)
    assert scores(batch, "lucjd").median_pi < 2 * scores(batch, "cjdi").median_pi


def test_cvffdiag_needs_at_most_30_sweeps_with_ill_conditioned_mixing():
    assert scores(problems("cond_a", 60, cond_a=150), "cvffdiag").sweeps_to_solve.max() <= 30


def test_lucjd_stops_under_noise_at_a_fixed_point_of_the_undamped_rule():
    for problem in problems("reference", 5, pl_db=15):
        result = jdcore.diagonalize(problem.matrices, "lucjd", tol=1e-11)
        assert result.status == "converged"
        V = result.V
        for _ in range(30):  # the result has the common scaling, so give it LUCJD's own
            V = V / np.sqrt(np.abs(congruence(V, problem.matrices)).sum(axis=(0, 2)))[:, None]
        step = lucjd.plain_sweep(congruence(V, problem.matrices))
        np.testing.assert_allclose(step / step[0, 0], np.eye(5), atol=1e-6)


def test_lucjds_kernel_follows_the_plain_rule_where_steps_are_limited_and_a_part_is_zero():
    problem = jdcore.make_problem(4, 3, cond_a=150)
    matrices = problem.matrices * np.outer([1, 10, 100, 3], [1, 10, 100, 3])
    matrices[0] += adjoint(matrices[0])
    compiled = jdcore.diagonalize(matrices, "lucjd", max_sweeps=2).V
    first = lucjd.plain_sweep(matrices)
    assert disagreement(compiled, lucjd.plain_sweep(congruence(first, matrices)) @ first) < 1e-16


def test_cvffdiags_step_limit_decides_whether_it_solves_large_sets(monkeypatch):
    batch = [paper_problem(Case(Setup(50, "reference"), run), seed=0) for run in range(2)]
    assert scores(batch, "cvffdiag").solved_count == 2
    monkeypatch.setattr(cvffdiag, "LARGEST_STEP", 0.25)
    assert scores(batch, "cvffdiag").solved_count < 2


def test_uwedge_start_begins_at_the_inverse_root_and_ends_where_uwedge_does():
    (problem,) = problems("reference", 1, pl_db=20)
    result = jdcore.diagonalize(problem.matrices, "uwedge-start", tol=1e-12, keep_history=True)
    assert jdcore.performance_index(result.history[0] @ sqrtm(problem.matrices[0])) < 1e-20
    assert disagreement(result.V, jdcore.diagonalize(problem.matrices, "uwedge", tol=1e-12).V) < 1e-16


@pytest.mark.parametrize("field", ["real", "complex"])
def test_uwedge_half_is_uwedge_on_the_hermitian_halves(field):
    (problem,) = problems("reference", 1, pl_db=20, field=field)
    halves = (problem.matrices + adjoint(problem.matrices)) / 2
    assert (
        disagreement(jdcore.diagonalize(problem.matrices, "uwedge-half").V, jdcore.diagonalize(halves, "uwedge").V)
        < 1e-16
    )
