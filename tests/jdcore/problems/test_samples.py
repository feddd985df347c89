"""Noise from few samples, against covariances of samples that are really drawn."""

import numpy as np
import pytest
from scipy.stats import ks_2samp

import jdcore
from jdcore.arrays import adjoint
from jdcore.problems import Recipe, gaussian, white_covariances
from jdcore.problems.bound import pair_variances, pi_bound


def final_pi(problem, method):
    return jdcore.performance_index(jdcore.diagonalize(problem.matrices, method).V @ problem.mixing)


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("samples", [3, 20])
def test_the_covariances_are_distributed_like_those_of_drawn_samples(field, samples):
    drawn = gaussian(np.random.default_rng(1), (4000, 3, samples), field)
    ours, real = white_covariances(4000, 3, samples, field, seed=0), drawn @ adjoint(drawn) / samples
    for feature in (lambda S: S[:, 0, 0], lambda S: S[:, 2, 2], lambda S: S[:, 2, 1], np.linalg.det):
        assert ks_2samp(feature(ours).real, feature(real).real).pvalue > 1e-3


@pytest.mark.parametrize("field", ["real", "complex"])
def test_samples_change_only_the_noise_and_do_so_smoothly(field):
    exact = jdcore.make_problem(mou=0.9, field=field, definite=True)
    scaled = []
    for samples in (1000, 1001, 10**6, 1e12):
        problem = jdcore.make_problem(mou=0.9, field=field, samples=samples)
        assert problem.definite and problem.samples == samples
        assert np.array_equal(problem.mixing, exact.mixing) and np.array_equal(problem.diagonals, exact.diagonals)
        assert np.array_equal(problem.matrices, adjoint(problem.matrices))
        scaled.append(problem.noise * samples**0.5)
    assert np.linalg.norm(scaled[1] - scaled[0]) < 1e-3 * np.linalg.norm(scaled[0])
    assert np.linalg.norm(scaled[3] - scaled[2]) < 1e-2 * np.linalg.norm(scaled[2])


def test_as_many_samples_as_sources_are_enough():
    assert np.linalg.eigvalsh(jdcore.make_problem(n=6, samples=6).matrices).min() > 0


@pytest.mark.parametrize(
    ("samples", "cause"), [(4, "at least N = 5"), (0, "whole"), (9.5, "whole"), (True, "whole"), (1e30, "at most")]
)
def test_a_bad_number_of_samples_names_its_cause(samples, cause):
    with pytest.raises(ValueError, match=cause):
        jdcore.make_problem(samples=samples)


@pytest.mark.parametrize("field", ["real", "complex"])
def test_pham_reaches_the_bound_whatever_the_mixing_and_least_squares_does_not(field):
    ratios = {}
    for cond_a in (4, 150):
        cases = [jdcore.make_problem(5, 5, 0.9, cond_a, 8, None, field, seed, samples=4000) for seed in range(60)]
        for method in ("pham", "cjdi", "cjdi-ls"):
            ratios[method, cond_a] = np.mean([final_pi(case, method) / pi_bound(case) for case in cases])
    assert ratios["pham", 4] == pytest.approx(1, abs=0.15)
    assert ratios["pham", 150] == pytest.approx(1, abs=0.15)
    assert ratios["pham", 4] < ratios["cjdi", 4] == pytest.approx(ratios["cjdi", 150], rel=0.2)
    assert ratios["cjdi-ls", 150] > 10 * ratios["cjdi", 150]


def test_the_bound_of_two_sources_worked_by_hand():
    problem = jdcore.problems.Problem(np.ones((2, 2, 2)), np.eye(2), np.array([[1.0, 1], [4, 1]]), samples=100)
    assert pair_variances(problem) * 200 == pytest.approx(np.array([[0, 2.5], [0.625, 0]]) / (2.5 * 0.625 - 1))
    assert pi_bound(jdcore.make_problem(k=1, samples=100)) is None
    assert pi_bound(jdcore.make_problem(n=50, samples=1000)) > 0


def test_added_noise_goes_on_top_and_raises_the_bound():
    recipe = Recipe(cond_a=150, samples=4000)
    alone, both = jdcore.make_problem(*recipe), jdcore.make_problem(*recipe.but(pl_db=30))
    assert np.allclose(both.matrices - both.sensor_noise, alone.matrices)
    assert 2 * pi_bound(alone) < pi_bound(both)
    assert recipe.noisy and not Recipe().noisy
