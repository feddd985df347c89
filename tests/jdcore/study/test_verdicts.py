"""Statistics, figures and verdicts, on made-up results whose answers are plain."""

import pytest
from scipy.stats import binomtest

from jdcore.study import sections, tables
from jdcore.study.claims import CLAIMS, judge_all
from jdcore.study.exhibits import Exhibit, about_bound
from jdcore.study.figures import study_figure
from jdcore.study.plan import Setup, make_plan
from jdcore.study.results import STEPS_A_DECADE, assemble
from jdcore.study.summaries import wilson_interval


def made_up(sweeps, noisy_pi, bound=lambda setup: None, **choices):
    """`sweeps(setup, method, run)` is when an exact run is solved; None makes it fail at PI 0.1."""

    def run_of(setup, method, run):
        needed = sweeps(setup, method, run) if setup.pl_db is None else 5
        decades = [-1] if needed is None else [-1] * needed + [-20]
        return {
            "pi": noisy_pi(setup, method) if setup.pl_db else 10.0 ** decades[-1],
            "sweeps": len(decades) - 1,
            "sweeps_to_solve": -1 if needed is None or setup.pl_db else needed,
            "status": "failed" if needed is None else "converged",
            "reason": "It broke." if needed is None else "",
            "seconds": 0.002 * (len(decades) - 1),
            "steps": [] if setup.pl_db else [STEPS_A_DECADE * decade for decade in decades],
        }

    plan = make_plan(runs=[10], **choices)
    records = {
        case: {"runs": {name: run_of(case.setup, name, case.run) for name in plan.algorithms}}
        | {"bound": bound(case.setup), "made_with": ""}
        for case in plan.cases()
    }
    return assemble(plan, records.items())


def sweeps_as_claimed(setup, method, run):
    if method == "cjdi":
        return 4
    if method in ("acdc", "als", "qdiag"):
        return 50 if run else None
    if (setup.n == 50 and method in ("uwedge", "cvffdiag")) or (setup.scenario == "mou" and method != "jdi-basic"):
        return None
    return 3 if setup.scenario == "cond_d" and method in ("uwedge", "just") else 9


def verdicts(results):
    return [ruling.verdict for ruling in judge_all(results)]


def test_results_like_the_papers_make_its_claims_hold():
    def pi(setup, method):
        leaders = ["acdc", "als"] if setup == (5, "cond_a", 10) else ["cjdi"]
        if setup.n == 50:
            leaders = ["lucjd"]
        if method in leaders:
            return 1e-5
        return 1e-4 if method == "cjdi" else 1e-3

    # The twelfth, that ACDC and ALS win when they converge, cannot hold here together with the ninth.
    assert verdicts(made_up(sweeps_as_claimed, pi)) == ["holds"] * 11 + ["does not hold"] + ["holds"] * 2
    direct_fits_win = made_up(sweeps_as_claimed, lambda _, method: 1e-5 if method in ("acdc", "als") else 1e-3)
    assert verdicts(direct_fits_win)[8:12] == ["does not hold", "holds in part", "does not hold", "holds"]


def test_no_claim_holds_when_cjdi_fails_and_all_tie_under_noise():
    results = made_up(lambda _, method, run: None if method == "cjdi" else 5, lambda *_: 1e-3)
    found = verdicts(results)
    assert found.pop(4) == "holds"  # that two rivals are faster
    assert set(found) == {"does not hold"}


@pytest.mark.parametrize(("lead", "verdict"), [(0.89, "holds"), (0.95, "does not hold")])
def test_a_small_lead_is_a_tie(lead, verdict):
    results = made_up(sweeps_as_claimed, lambda _, method: 1e-3 * (lead if method == "cjdi" else 1), sizes=[5])
    assert verdicts(results)[8] == verdict


def test_claims_that_need_absent_runs_are_not_tested(small):
    assert verdicts(small)[:2] == ["holds", "not tested"]
    assert "cannot be tested" in sections.overview(judge_all(small))
    assert sections.claims_section(judge_all(small), "./", lambda *_: "#").count("Playground<") == len(CLAIMS)


def test_one_failed_run_owns_the_mean_but_not_the_median():
    results = made_up(sweeps_as_claimed, lambda *_: 1e-3, sizes=[5])
    exhibit = Exhibit("exact", 5, "reference")
    mean, median = (study_figure(results, exhibit, ["acdc"], kind).data[-1] for kind in ("mean", "median"))
    assert (mean.y[-1], median.y[-1], mean.name) == (0.01, 1e-20, "ACDC (1 of 10 failed)")
    (row,) = tables.runs_table(results, Setup(5, "reference"), ["acdc"])
    assert list(row.values())[1:] == ["0.01", "1e-20", "1e-20 to 1e-20", "90\xa0%", "60 to 98\xa0%", "1 of 10", "50"]
    assert list(study_figure(results, exhibit, ["cjdi"], "mean", against_time=True).data[0].x) == [2, 4, 6, 8]
    lines, crosses = study_figure(results, exhibit._replace(kind="single"), ["acdc"]).data
    assert (lines.x.count(None), list(crosses.y)) == (10, [0.1])


def test_the_bound_is_drawn_only_where_the_error_is_small():
    results = made_up(
        sweeps_as_claimed, lambda *_: 1e-3, lambda setup: 10.0 ** (3.5 - (setup.pl_db or 0) / 5), sizes=[5]
    )
    exhibit = Exhibit("noisy", 5, "mou")
    assert list(study_figure(results, exhibit, ["cjdi"]).data[-1].x) == [30, 40, 50]
    assert "left out at 10 and 20 dB" in about_bound(results, exhibit)


def test_the_sensitivity_table_marks_where_it_differs_from_the_paper():
    results = made_up(sweeps_as_claimed, lambda *_: 1e-3)
    cells = tables.sensitivity_cells(results, ["cjdi", "uwedge"])
    letters = {
        name: "".join(cells[name, factor].letter for factor in ("mou", "cond_a", "cond_d", "n", "pl_db"))
        for name in ("cjdi", "uwedge")
    }
    assert letters == {"cjdi": "LLLLL", "uwedge": "HLLHL"}
    section = sections.sensitivity_section(results, ["cjdi", "uwedge"])
    assert "4 of 10 cells agree" in section and section.count("jd-differs") == 6


@pytest.mark.parametrize(("hits", "count"), [(0, 20), (1, 1), (7, 20), (199, 200), (200, 200)])
def test_the_interval_is_scipys(hits, count):
    assert wilson_interval(hits, count) == pytest.approx(tuple(binomtest(hits, count).proportion_ci(method="wilson")))
