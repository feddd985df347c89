"""What the lessons, the cards and the glossary say without a `check:` of their own."""

import numpy as np
import pytest

import jdcore
from jdcore.evaluation.outcomes import SEPARATED_CROSSTALK
from jdcore.numerics.metrics import SOLVED_PI, modulus_of_uniqueness
from jdcore.problems import exact_matrices, make_problem
from jdcore.stepwise import cjdi_steps
from jdcore.trials import run_trial
from jdcore.wording import percent
from pages.common.glossary import GLOSSARY
from pages.common.plan import neighbours, watch
from pages.common.runs import problem_for
from pages.common.settings import Settings
from pages.pictures.quantities import worst_sir

MIXING = make_problem(2).mixing


def final_pi(mixing, diagonals, method="cjdi"):
    return jdcore.performance_index(jdcore.diagonalize(exact_matrices(mixing, diagonals), method).V @ mixing)


def test_only_a_real_factor_makes_twins():
    profile = np.array([1 + 2j, -1, 0.5j])
    turned, scaled = (np.stack([profile, factor * profile], axis=1) for factor in (1j, 3))
    assert [modulus_of_uniqueness(turned), modulus_of_uniqueness(scaled)] == pytest.approx([1, 1])
    assert final_pi(MIXING, turned) < SOLVED_PI < 1e-3 < final_pi(MIXING, scaled)


def test_at_cond_a_1_the_sources_are_still_mixed():
    assert jdcore.performance_index(make_problem(cond_a=1).mixing) > 0.1


def test_pi_depends_on_loudness_so_every_answer_has_one_scale():
    problem = make_problem(pl_db=20)
    V = jdcore.diagonalize(problem.matrices).V
    assert np.linalg.norm(np.linalg.inv(V), axis=0) == pytest.approx(1)
    louder = np.diag([30, 1, 1, 1, 1]) @ V
    assert jdcore.performance_index(louder @ problem.mixing) > 10 * jdcore.performance_index(V @ problem.mixing)


def test_the_glossary_quotes_the_limits_of_success():
    words = GLOSSARY["solved"].plain
    assert f"{SOLVED_PI:g}" in words and percent(SEPARATED_CROSSTALK).replace("\u00a0", " ") in words


def test_a_determinant_of_one_does_not_keep_v_from_collapsing():
    steps = cjdi_steps(make_problem(12, 1).matrices, 30)
    collapsed = next(step.V for step in steps if np.linalg.cond(step.V) > 1e8)
    assert abs(np.linalg.det(collapsed)) == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("n", [16, 30])
def test_qdiags_outputs_do_not_merge_on_positive_definite_sets(n):
    for seed in range(2):
        problem = make_problem(n, 10, cond_a=4, cond_d=8, seed=seed, definite=True)
        trial, history = run_trial(problem, "qdiag", 50)
        assert trial.status != "failed"
        assert len(set(np.abs(history[-1] @ problem.mixing).argmax(axis=1))) == n


def test_a_source_below_the_noise_keeps_its_row_of_g_and_loses_its_column():
    for recipe in neighbours(Settings().recipe.but(cond_d=20_000, pl_db=30), 10):
        problem = problem_for(recipe)
        weak = np.abs(problem.diagonals).mean(axis=0).argmin()
        alone = exact_matrices(problem.mixing[:, [weak]], problem.diagonals[:, [weak]])
        assert np.linalg.norm(problem.noise) > 1.5 * np.linalg.norm(alone)
        sizes = watch(recipe, "cjdi", 100).sizes[-1]
        own = np.delete(sizes, weak, axis=1).max(axis=1).argmin()
        assert np.delete(sizes[own], weak).max() < 0.003 * sizes[own, weak]
        assert np.delete(sizes[:, weak], own).max() > 0.1 * sizes[own, weak]


def test_the_sir_is_that_of_signals_sent_through_g():
    G = np.array([[0.01, 2.0], [1.0, 0.3]])
    powers = np.array([[4.0, 0.01]])
    sources = np.sqrt(powers.T) * np.random.default_rng(0).standard_normal((2, 50_000))
    second = 10 * np.log10(np.var(G[0, 1] * sources[1]) / np.var(G[0, 0] * sources[0]))
    assert worst_sir(G, powers) == pytest.approx(second, abs=0.1)
