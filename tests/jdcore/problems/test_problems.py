"""make_problem and the metrics, measured here by their definitions."""

from itertools import combinations, pairwise

import numpy as np
import pytest

import jdcore


def measure(problem):
    A, D = problem.mixing, problem.diagonals
    exact = np.array([A @ np.diag(d) @ A.conj().T for d in D])
    unit = (D / np.linalg.norm(D, axis=0)).T
    return {
        "gap": 1 - max(abs(np.vdot(one, other)) for one, other in combinations(unit, 2)),
        "cond_a": np.linalg.cond(A),
        "cond_d": max(np.linalg.cond(np.diag(d)) for d in D),
        "noise": np.linalg.norm(problem.matrices - exact, axis=(1, 2)) / np.linalg.norm(exact, axis=(1, 2)),
    }


@pytest.mark.parametrize("field", ["complex", "real"])
def test_all_targets_are_met_at_once(field):
    stream = np.random.default_rng(1)
    for seed in range(150):
        n = stream.integers(2, 13)
        k = stream.integers(max(n, 4), 20)
        gap, cond_a, cond_d = 10 ** stream.uniform([-8, 0, 0.7], [-0.2, 3, 5])
        gap = stream.choice([gap, stream.uniform(0.1, 0.7)])
        pl_db = stream.uniform(0, 60)
        problem = jdcore.make_problem(n, k, 1 - gap, cond_a, cond_d, pl_db, field, seed)
        found = measure(problem)
        assert problem.note == ""
        assert [found["gap"], found["cond_a"], found["cond_d"]] == pytest.approx([gap, cond_a, cond_d], rel=0.01)
        assert -10 * np.log10(found["noise"]) == pytest.approx(np.full(k, pl_db), abs=1e-6)


@pytest.mark.parametrize("kind", [{}, {"field": "real"}, {"definite": True}])
def test_the_reference_scenario_is_met_for_every_seed(kind):
    assert {jdcore.make_problem(5, 5, 0.55, 4, 8, seed=seed, **kind).note for seed in range(150)} == {""}


@pytest.mark.parametrize(
    ("name", "value"), [("mou", 0.4), ("mou", 0.9999), ("cond_a", 50), ("cond_d", 3), ("cond_d", 1e4)]
)
def test_one_target_changes_only_its_own_measure(name, value):
    for seed in range(10):
        drawn, bent = (measure(jdcore.make_problem(seed=seed, **target)) for target in ({}, {name: value}))
        for other in {"gap", "cond_a", "cond_d"} - {name.replace("mou", "gap")}:
            assert bent[other] == pytest.approx(drawn[other], rel=0.01)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("mou", 1 - np.geomspace(0.6, 1e-8, 300)),
        ("cond_d", np.geomspace(2, 1e5, 100)),
        ("cond_a", np.geomspace(1, 1e3, 100)),
    ],
)
def test_a_slider_morphs_the_problem_smoothly(name, values):
    for seed in range(3):
        base = {"mou": 0.55, "cond_a": 4, "cond_d": 8, "seed": seed}
        path = [jdcore.make_problem(**base | {name: value}).matrices for value in values]
        assert max(np.linalg.norm(one - other) / np.linalg.norm(one) for one, other in pairwise(path)) < 0.12


def test_near_one_the_closest_profiles_are_real_multiples():
    D = jdcore.make_problem(mou=1 - 1e-6).diagonals
    unit = D / np.linalg.norm(D, axis=0)
    assert max(abs(np.vdot(one, other).real) for one, other in combinations(unit.T, 2)) > 1 - 2e-6


@pytest.mark.parametrize(("n", "k", "cause"), [(5, 1, "K = 1"), (50, 5, "never below 0.43"), (8, 7, "never below")])
def test_mou_gives_way_with_a_note(n, k, cause):
    problem = jdcore.make_problem(n, k, 0.1, 4, 8)
    found = measure(problem)
    assert cause in problem.note
    assert (found["cond_a"], found["cond_d"]) == pytest.approx((4, 8))


@pytest.mark.parametrize("field", ["complex", "real"])
def test_definite_problems_stay_hermitian_and_say_when_noise_ends_definiteness(field):
    for pl_db, lost in ((40, False), (0, True)):
        problem = jdcore.make_problem(cond_a=4, cond_d=8, pl_db=pl_db, field=field, definite=True)
        assert np.array_equal(problem.matrices, problem.matrices.conj().mT)
        assert (np.linalg.eigvalsh(problem.matrices).min() < 0) == lost == ("no longer positive" in problem.note)


@pytest.mark.parametrize(
    "bad",
    [
        {"n": 1},
        {"k": 0},
        {"n": 2.5},
        {"mou": 1.5},
        {"cond_a": 0.5},
        {"cond_d": np.inf},
        {"pl_db": np.nan},
        {"field": "x"},
        {"seed": -1},
    ],
)
def test_bad_targets_are_named(bad):
    with pytest.raises(ValueError, match=f"^{next(iter(bad))} must be"):
        jdcore.make_problem(**bad)


def test_the_performance_index_by_hand():
    assert jdcore.performance_index([[0, 3j], [-2, 0]]) == 0
    assert jdcore.performance_index(np.ones((4, 4))) == 1
    assert jdcore.performance_index([[1, 0.5], [0, 2]]) == pytest.approx((0.25 + 0.0625) / 4)
    assert jdcore.performance_index([[1e200, 1e185], [0, 1e200]]) == pytest.approx(5e-31, abs=0)
    for bad in ([[1, 0], [1, 0]], np.ones((2, 3)), [[1]], [[1, np.nan], [0, 1]]):
        with pytest.raises(ValueError, match="G"):
            jdcore.performance_index(bad)


def test_the_modulus_of_uniqueness_by_hand():
    assert jdcore.modulus_of_uniqueness([[1, 1], [0, 1]]) == pytest.approx(0.5**0.5)
    assert jdcore.modulus_of_uniqueness([[1, 1j], [2, 2j]]) == pytest.approx(1)
    assert jdcore.modulus_of_uniqueness(np.eye(3) * 1e-200) == 0
