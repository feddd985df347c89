"""The shipped results are the full study, and today's code still gives them."""

import dataclasses
from pathlib import Path

import numpy as np
import pytest

from jdcore.algorithms import PAPER_NINE, cvffdiag
from jdcore.study import measure as measuring
from jdcore.study.archive import SHIPPED, shipped
from jdcore.study.exhibits import IN_THE_PAPER, exhibits
from jdcore.study.plan import Setup, make_plan
from jdcore.study.results import assemble
from jdcore.study.revisions import outdated_note
from jdcore.study.verdicts import UWEDGE_VARIANTS, judge_all, overview

REFRESH = (
    "the shipped results are stale: raise the rule's number in CORRECTED, then python -m benchmarks.study --refresh"
)


def recomputed(methods, **choices):
    plan = make_plan(methods, seed=shipped().plan.seed, **choices)
    cases = plan.cases()
    return assemble(plan, ((case, measuring.measure(case, methods, plan.seed)) for case in cases))


def stale(fresh):
    """The algorithms that differ from the shipped ones in what rounding does not decide.

    That is the first sweeps of exact runs, and the end of runs that converged. Even of those, a few can tip
    the other way on another processor, so one in five may differ.
    """
    found = set()
    for method in fresh.plan.algorithms:
        starts, ends, lengths = [], [], []
        for setup, count in fresh.plan.setups().items():
            new, old = fresh.runs(setup, method), shipped().runs(setup, method)[:count]
            settled = old["status"] == 0
            lengths += list(np.isclose(new["sweeps"], old["sweeps"], rtol=0.1, atol=1)[settled])
            if setup.pl_db is None:
                first = [results.curves(setup, method)[:count, :4] for results in (fresh, shipped())]
                starts += list(np.isclose(*first, rtol=0.02, atol=1e-12).all(axis=1))
            else:
                ends += list(np.isclose(new["pi"], old["pi"], rtol=0.02, atol=0)[settled])
        if np.mean(starts) < 0.8 or any(len(same) >= 10 and np.mean(same) < 0.8 for same in (ends, lengths)):
            found.add(method)
    return found


def test_they_are_the_full_study_and_say_what_made_them():
    results = shipped()
    assert results.plan == make_plan(results.plan.algorithms)
    assert results.plan.runs == (200, 20)
    assert {*PAPER_NINE, "jdi-basic", *UWEDGE_VARIANTS} <= set(results.plan.algorithms)
    assert len(exhibits(results.plan)) == len(IN_THE_PAPER) == 17
    assert all(word in results.made_with[0] for word in ("jdcore", "NumPy", "Numba", "cores"))
    assert all(len(ruling.findings) == len(ruling.claim.checks) for ruling in judge_all(results))
    assert SHIPPED.stat().st_size < 2_000_000


def test_they_are_from_todays_rules():
    assert outdated_note(shipped()) == "", REFRESH


def prose(name):
    return " ".join((Path(__file__).parents[3] / name).read_text(encoding="utf-8").split())


@pytest.mark.parametrize("name", ["README.md", "docs/study.md"])
def test_the_docs_lead_with_what_they_found(name):
    assert overview(judge_all(shipped())) in prose(name)


def test_a_sample_at_the_small_size_is_reproduced():
    fresh = recomputed(shipped().plan.algorithms, sizes=[5], runs=[4], levels=[None, 30, 50])
    assert stale(fresh) == set(), REFRESH
    setup = Setup(5, "reference", 30)
    bounds = [results.runs(setup, "cjdi")["bound"][:4] for results in (fresh, shipped())]
    np.testing.assert_allclose(*bounds, rtol=1e-4, err_msg=REFRESH)


def test_a_sample_at_the_large_size_is_reproduced():
    fresh = recomputed(shipped().plan.algorithms, scenarios=["reference"], sizes=[50], runs=[1], levels=[None])
    assert stale(fresh) == set(), REFRESH


def test_the_comparison_catches_a_slightly_changed_algorithm(monkeypatch):
    monkeypatch.setattr(cvffdiag, "LARGEST_STEP", 0.85)
    assert stale(recomputed(["cjdi", "cvffdiag"], sizes=[5], runs=[4], levels=[None])) == {"cvffdiag"}


def test_the_comparison_ignores_other_rounding(monkeypatch):
    draw, rng = measuring.paper_problem, np.random.default_rng(0)

    def rounded_otherwise(*case):
        problem = draw(*case)
        return dataclasses.replace(problem, matrices=problem.matrices * rng.normal(1, 1e-15, problem.matrices.shape))

    monkeypatch.setattr(measuring, "paper_problem", rounded_otherwise)
    assert stale(recomputed(shipped().plan.algorithms, sizes=[5], runs=[4], levels=[None, 30])) == set()
