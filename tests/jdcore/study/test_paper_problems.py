import itertools

import numpy as np
import pytest

from jdcore.algorithms import acdc
from jdcore.problems.scenarios import SCENARIOS
from jdcore.study.paper_problems import paper_problem
from jdcore.study.plan import Case, Setup, make_plan


def problem(n, scenario, pl_db=None, run=0, seed=0):
    return paper_problem(Case(Setup(n, scenario, pl_db), run), seed)


@pytest.mark.parametrize("scenario", SCENARIOS)
@pytest.mark.parametrize(("n", "cond_a", "cond_d", "mous"), [(5, 5, 10, (0, 0.6)), (50, 50, 50, (0.88, 0.92))])
def test_problems_meet_the_papers_conditions(n, cond_a, cond_d, mous, scenario):
    for run in range(20 if n == 5 else 2):
        drawn = problem(n, scenario, run=run)
        A, D = drawn.mixing, [np.diag(row) for row in drawn.diagonals]
        unit = (drawn.diagonals / np.linalg.norm(drawn.diagonals, axis=0)).T
        mou = max(abs(np.vdot(a, b)) for a, b in itertools.combinations(unit, 2))
        assert len(D) == 5
        np.testing.assert_allclose(drawn.matrices, [A @ one @ A.conj().T for one in D], atol=1e-11)
        assert np.linalg.cond(A) > 100 if scenario == "cond_a" else np.linalg.cond(A) < cond_a
        assert (np.linalg.cond(D) > 1e4 if scenario == "cond_d" else np.linalg.cond(D) < cond_d).all()
        assert 1 - mou == pytest.approx(5e-7, rel=0.01) if scenario == "mou" else mous[0] <= mou < mous[1]


@pytest.mark.parametrize("n", [2, 3, 8, 20])
def test_other_sizes_can_be_drawn(n):
    for scenario in SCENARIOS:
        assert problem(n, scenario).matrices.shape == (5, n, n)


def test_noise_is_added_to_the_exact_problem_at_the_papers_level():
    exact, noisy = problem(5, "cond_d").matrices, problem(5, "cond_d", 30).matrices
    ratios = np.linalg.norm(exact, axis=(1, 2)) / np.linalg.norm(noisy - exact, axis=(1, 2))
    np.testing.assert_allclose(10 * np.log10(ratios), 30)


def test_scenarios_share_what_they_leave_alone_and_runs_and_seeds_share_nothing():
    reference = problem(5, "reference")
    assert (problem(5, "mou").mixing == reference.mixing).all()
    assert (problem(5, "cond_a").diagonals == reference.diagonals).all()
    others = [problem(5, "reference", run=1), problem(5, "reference", seed=1), reference]
    assert len({other.mixing.tobytes() for other in others}) == 3


def test_a_plan_has_one_spelling():
    assert make_plan(["uwedge", "cjdi", "cjdi"], sizes=[50, 5], runs=[2, 9]) == make_plan(
        ["cjdi", "uwedge"], sizes=[5, 50], runs=[9, 2]
    )


@pytest.mark.parametrize("lead", [0.1, 1, 3, 10, 1000, -10])
def test_acdcs_power_steps_find_what_a_full_eigensolver_finds(lead):
    rng = np.random.default_rng(0)
    basis = np.linalg.qr(rng.standard_normal((40, 40)) + 1j * rng.standard_normal((40, 40)))[0]
    P = (basis * [lead, *rng.uniform(-0.5, 0.5, 39)]) @ basis.conj().T
    values, vectors = np.linalg.eigh(P)
    for guess in (basis[:, 0] + 0.05 * basis[:, 1], basis[:, 2]):
        value, vector = acdc.leading_eigenpair(P, guess)
        assert value == pytest.approx(values[-1], rel=1e-13)
        assert np.linalg.norm(vector - vectors[:, -1] * np.vdot(vectors[:, -1], vector)) < 1e-12
