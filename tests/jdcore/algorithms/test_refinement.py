"""cjdi-ls and the Cramér–Rao bound."""

import numpy as np
import pytest

import jdcore
from jdcore.problems.bound import LARGEST_N, fisher_matrix, pi_bound
from jdcore.problems.scenarios import SCENARIOS, scenario_recipe

KINDS = [{"field": "complex"}, {"field": "real"}, {"field": "complex", "definite": True}]


def problems(scenario, count, n=5, **changes):
    return [jdcore.make_problem(*scenario_recipe(scenario, n).but(seed=seed, **changes)) for seed in range(count)]


def final_pis(method, cases):
    return np.array([jdcore.performance_index(jdcore.diagonalize(p.matrices, method).V @ p.mixing) for p in cases])


@pytest.mark.parametrize(("scenario", "pl_db", "gain"), [("reference", 20, 1.5), ("cond_a", 40, 100)])
def test_the_refinement_lowers_the_median_pi(scenario, pl_db, gain):
    cases = problems(scenario, 100, pl_db=pl_db)
    assert np.median(final_pis("cjdi", cases)) > gain * np.median(final_pis("cjdi-ls", cases))


def test_the_matrix_free_steps_reach_the_same_fit(monkeypatch):
    matrices = problems("reference", 1, pl_db=20)[0].matrices
    dense = jdcore.diagonalize(matrices, "cjdi-ls").V
    monkeypatch.setattr("jdcore.algorithms.cjdi_ls.DENSE_UP_TO", 0)
    assert jdcore.performance_index(jdcore.diagonalize(matrices, "cjdi-ls").V @ np.linalg.inv(dense)) < 1e-14


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_it_still_solves_every_exact_scenario(scenario):
    assert final_pis("cjdi-ls", problems(scenario, 50) + problems(scenario, 2, n=50)).max() < 1e-10


def test_a_fit_that_would_creep_on_ends_at_its_work_limit_and_says_so():
    sound, creeping = (
        jdcore.diagonalize(problems(scenario, 1, n=50, pl_db=30)[0].matrices, "cjdi-ls")
        for scenario in ("reference", "mou")
    )
    assert "work limit" not in sound.message
    assert creeping.message.count("work limit") == 1


def test_its_extra_steps_count_as_sweeps():
    matrices = problems("reference", 1, pl_db=20)[0].matrices
    plain, refined = (jdcore.diagonalize(matrices, method, keep_history=True) for method in ("cjdi", "cjdi-ls"))
    assert refined.status == "converged"
    assert refined.sweeps > plain.sweeps
    assert np.allclose(refined.history[:4], plain.history[:4])


@pytest.mark.parametrize("kind", KINDS)
def test_the_fisher_matrix_matches_finite_differences(kind):
    problem = jdcore.make_problem(3, 4, pl_db=20, seed=5, **kind)
    A, D, off = problem.mixing, problem.diagonals, ~np.eye(3, dtype=bool)
    freedoms = 9 if problem.definite else 18
    if np.isrealobj(A):
        freedoms = 6
    deviation = np.linalg.norm(problem.noise, axis=(1, 2), keepdims=True) / np.sqrt(freedoms)

    def slope(E, change):
        def model(step):
            moved = A @ (np.eye(3) + step * E)
            return np.array([moved @ np.diag(d) @ moved.conj().T for d in D + step * change]) / deviation

        return ((model(1e-6) - model(-1e-6)) / 2e-6).astype(complex).ravel().view(float)

    def phases(array):
        return [1, 1j] if np.iscomplexobj(array) else [1]

    wanted = [slope(phase * E, 0) for phase in phases(A) for E in np.eye(9)[off.ravel()].reshape(-1, 3, 3)]
    nuisance = [slope(0, phase * change) for phase in phases(D) for change in np.eye(12).reshape(-1, 4, 3)]
    J = np.array(wanted + nuisance)
    expected = np.linalg.inv(J @ J.T)[: len(wanted), : len(wanted)]
    assert np.allclose(np.linalg.inv(fisher_matrix(problem)), expected, rtol=1e-5, atol=1e-6 * expected.max())


@pytest.mark.parametrize("kind", KINDS)
def test_the_bound_matches_monte_carlo_on_one_problem_at_low_noise(kind):
    problem = jdcore.make_problem(4, 5, cond_a=3, pl_db=45, seed=1, **kind)
    exact, sizes = problem.matrices - problem.noise, np.linalg.norm(problem.noise, axis=(1, 2), keepdims=True)
    stream, pis = np.random.default_rng(0), []
    for _ in range(400):
        noise = stream.standard_normal(exact.shape) + 1j * stream.standard_normal(exact.shape)
        noise = noise.real if np.isrealobj(exact) else noise
        noise = noise + noise.conj().mT if np.isrealobj(exact) or problem.definite else noise
        noisy = exact + noise * sizes / np.linalg.norm(noise, axis=(1, 2), keepdims=True)
        pis.append(jdcore.performance_index(jdcore.diagonalize(noisy, "cjdi-ls").V @ problem.mixing))
    assert np.mean(pis) == pytest.approx(pi_bound(problem), rel=0.15)


@pytest.mark.parametrize("pl_db", [20, 40])
def test_the_refinement_reaches_the_bound(pl_db):
    cases = problems("reference", 200, pl_db=pl_db)
    assert 0.9 < final_pis("cjdi-ls", cases).mean() / np.mean([pi_bound(problem) for problem in cases]) < 1.1


@pytest.mark.parametrize("options", [{}, {"n": LARGEST_N + 1, "pl_db": 20}, {"k": 1, "field": "real", "pl_db": 20}])
def test_there_is_no_bound_without_noise_or_uniqueness_or_past_the_stated_size(options):
    assert pi_bound(jdcore.make_problem(**options)) is None
