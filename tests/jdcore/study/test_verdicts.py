"""Statistics, figures and verdicts, on made-up results whose answers are plain."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import binomtest, bootstrap

from jdcore.study import sections, tables
from jdcore.study.claims import CLAIMS
from jdcore.study.exhibits import Exhibit, about_bound, what_happened
from jdcore.study.figures import study_figure
from jdcore.study.paired import ratio_of_means
from jdcore.study.plan import DEFAULT_METHODS, Setup, make_plan
from jdcore.study.results import STEPS_A_DECADE, assemble
from jdcore.study.summaries import wilson_interval
from jdcore.study.verdicts import UWEDGE_VARIANTS, judge_all, overview


def made_up(sweeps, noisy_pi, bound=lambda setup: None, **choices):
    """`sweeps(setup, method, run)` is when an exact run is solved; None makes it fail at PI 0.1."""

    def run_of(setup, method, run):
        needed = sweeps(setup, method, run) if setup.pl_db is None else 5
        decades = [-1] if needed is None else [-1] * needed + [-20]
        return {
            "pi": noisy_pi(setup, method, run) if setup.pl_db else 10.0 ** decades[-1],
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
        return 50 if run and setup == (5, "reference", None) else None
    if setup.scenario == "mou" and method in ("lucjd", "fajd"):
        return None
    if setup.n == 50 and method in ("uwedge", "cvffdiag", "just") and not run:
        return None
    if setup.scenario == "cond_d" and method in ("uwedge", "just"):
        return 3
    return 12 if setup.scenario == "cond_a" else 9


def pi_as_claimed(setup, method, run):
    leaders = ["cjdi"]
    if setup.n == 50 and setup.scenario != "mou":
        leaders = ["lucjd"]
    elif setup.scenario == "cond_a" and setup.pl_db <= 20:
        leaders = ["acdc", "als"]
    elif setup.n == 5 and setup.scenario == "mou":
        leaders = ["cjdi", "cvffdiag"]
    if method in leaders:
        return 1e-5
    return {"cjdi": 1e-4, "uwedge": 1e-2}.get(method, 1e-3)


def verdicts(results, words=""):
    return [ruling.verdict for ruling in judge_all(results) if words in ruling.claim.sentence]


def test_results_like_the_papers_reproduce_its_statements():
    results = made_up(sweeps_as_claimed, pi_as_claimed)
    # The last two, that ACDC and ALS win when they converge, cannot hold here while CJDi wins on every run.
    assert verdicts(results) == ["reproduced"] * (len(CLAIMS) - 2) + ["not reproduced"] * 2
    assert overview(judge_all(results)) == (
        "CJDi's speed is reproduced, and its lead in accuracy under noise is reproduced. "
        "Of the 30 statements that we checked, 28 are reproduced and 2 are not reproduced."
    )
    acdc_wins = made_up(sweeps_as_claimed, lambda _, method, run: 1e-5 if method == "acdc" else 1e-3, sizes=[5])
    assert verdicts(acdc_wins, "converges, it") == ["reproduced", "a tie"]


def test_nothing_is_reproduced_when_all_are_alike():
    results = made_up(lambda *_: 50, lambda *_: 1e-3)
    reproduced = [ruling.claim.sentence for ruling in judge_all(results) if ruling.verdict == "reproduced"]
    assert len(reproduced) == 2 and "keeps its speed" in reproduced[0] and "fewer rotations" in reproduced[1]
    assert set(verdicts(results, "most accurate")) == {"a tie"}


@pytest.mark.parametrize(
    ("cjdi", "verdict"),
    [
        ([0.98] * 10, "reproduced"),  # small, but there in every run
        ([0.1, 1.5] * 5, "a tie"),  # large in the mean, but not reliably
        ([0.99999] * 10, "a tie"),  # the same answer, stopped a little sooner
        ([0.5] * 6 + [30] * 4, "not reproduced"),  # it wins the median, and the mean decides
    ],
)
def test_the_mean_and_its_paired_interval_decide(cjdi, verdict):
    def pi(setup, method, run):
        return 1e-5 * (1 + run) * (cjdi[run] if method == "cjdi" else 1)

    results = made_up(sweeps_as_claimed, pi, sizes=[5], scenarios=["reference"])
    assert verdicts(results, "In good conditions, CJDi is the most") == [verdict]


@pytest.mark.parametrize(
    ("acdc", "verdict"),
    [
        ([1e-2, 1e-4, 1e-4, 1e-2, 1e-2], "reproduced"),
        ([0.3, 1e-2, 1e-2, 1e-4, 1e-4], "not reproduced"),  # the other way round
        ([0.1, 1e-2, 1e-2, 1e-2, 1e-2], "not reproduced"),  # ahead only where nothing works
    ],
)
def test_a_crossover_is_sought_at_any_levels_where_a_method_works(acdc, verdict):
    def pi(setup, method, run):
        if method == "acdc":
            return acdc[setup.pl_db // 10 - 1]
        return 0.2 if setup.pl_db == 10 else 1e-3

    results = made_up(sweeps_as_claimed, pi, sizes=[5], scenarios=["cond_a"])
    assert verdicts(results, "ACDC beats CJDi") == [verdict]


def test_a_statement_that_only_a_variant_reproduces_depends_on_the_implementation():
    def judged(half):
        def pi(setup, method, run):
            return half if method == "uwedge-half" else 1e-3

        algorithms = [*DEFAULT_METHODS, *UWEDGE_VARIANTS]
        return made_up(sweeps_as_claimed, pi, algorithms=algorithms, sizes=[5], scenarios=["reference"])

    results = judged(1e-2)
    assert verdicts(results, "least accurate") == ["depends on the implementation"]
    section = sections.claims_section(judge_all(results), "./", lambda *_: "#")
    assert "With UWEDGE-half in UWEDGE&#x27;s place: reproduced" in section
    assert "With UWEDGE-start in UWEDGE&#x27;s place: a tie" in section


@pytest.mark.parametrize(("ours", "half", "verdict"), [(1e-3, 1e-5, "reproduced"), (1e-5, 1e-3, "a tie")])
def test_a_variant_neither_raises_nor_lowers_a_statement_about_other_methods(ours, half, verdict):
    def pi(setup, method, run):
        return {"cjdi": 1e-5, "uwedge": ours, "uwedge-half": half}.get(method, 1e-3)

    algorithms = [*DEFAULT_METHODS, *UWEDGE_VARIANTS]
    results = made_up(sweeps_as_claimed, pi, algorithms=algorithms, sizes=[5], scenarios=["reference"])
    assert verdicts(results, "In good conditions, CJDi is the most") == [verdict]


@pytest.mark.parametrize("lead", [0.001, 0.9])  # ahead over all the levels together, and behind
def test_a_lead_at_one_level_alone_is_said_to_be_so_and_its_link_opens_that_level(lead):
    def pi(setup, method, run):
        return 1e-4 * ((lead if setup.pl_db == 10 else 1.5) if method == "lucjd" else 1)

    results = made_up(sweeps_as_claimed, pi, sizes=[50], scenarios=["reference"])
    (ruling,) = (one for one in judge_all(results) if "good conditions, LUCJD is" in one.claim.sentence)
    section = sections.claims_section([ruling], "./", lambda *_: "#")
    assert ruling.verdict == "depends on the noise level"
    assert "holds at 10 dB; fails at 20, 30, 40 and 50 dB" in section and "pl_db=10" in section


def test_a_rival_that_wins_only_by_the_median_is_named():
    def pi(setup, method, run):
        if method == "acdc":
            return 1e-6 if run > 3 else 0.1
        return 1e-5

    results = made_up(sweeps_as_claimed, pi, sizes=[5], scenarios=["reference"])
    (ruling,) = (one for one in judge_all(results) if "conditions, CJDi is the most" in one.claim.sentence)
    assert ruling.verdict == "a tie"
    assert "The lowest median is another's: ACDC 0.04 (median 1e-6)" in ruling.findings[0].evidence


def test_the_paired_interval_is_scipys():
    stream = np.random.default_rng(1)
    first = stream.lognormal(size=200)
    second = first * stream.lognormal(0.1, 0.3, size=200)
    theirs = bootstrap(
        (first, second),
        lambda a, b, axis: a.mean(axis) / b.mean(axis),
        paired=True,
        method="percentile",
        random_state=0,
    ).confidence_interval
    assert ratio_of_means(first, second) == pytest.approx((first.mean() / second.mean(), *theirs), rel=0.02)


def test_every_quotation_is_in_the_paper():
    paper = Path(__file__).parents[4] / "shared" / "paper.tex"
    if not paper.exists():
        pytest.skip("the paper's text is not part of the repository")
    text = re.sub(r"\s+", " ", paper.read_text(encoding="utf-8").replace("$", ""))
    assert [claim.quote for claim in CLAIMS if claim.quote not in text] == []


def test_statements_that_need_absent_runs_are_not_tested(small):
    assert verdicts(small)[:2] == ["reproduced", "not tested"]
    assert "cannot be tested" in overview(judge_all(small))
    assert sections.claims_section(judge_all(small), "./", lambda *_: "#").count("Playground<") == len(CLAIMS)


def test_against_time_the_sentence_is_about_time():
    results = made_up(sweeps_as_claimed, lambda *_: 1e-3, sizes=[5], scenarios=["reference"])
    sentence = what_happened(results, Exhibit("exact", 5, "reference"), ["just", "cjdi"], "mean", against_time=True)
    assert sentence == "Always solved, with the median time: CJDi (8 ms) and JUST (18 ms)."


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


def test_the_sensitivity_table_is_not_scored_against_the_papers():
    results = made_up(sweeps_as_claimed, lambda *_: 1e-3, lambda _: 1e-3)
    cells = tables.sensitivity_cells(results, ["cjdi", "lucjd"])
    letters = {
        name: "".join(cells[name, factor].letter for factor in ("mou", "cond_a", "cond_d", "n", "pl_db"))
        for name in ("cjdi", "lucjd")
    }
    assert letters == {"cjdi": "LLLLL", "lucjd": "HLLLL"}
    section = sections.sensitivity_section(results, ["cjdi", "lucjd"])
    assert "measure different things" in section and "≠" not in section


@pytest.mark.parametrize(("hits", "count"), [(0, 20), (1, 1), (7, 20), (199, 200), (200, 200)])
def test_the_interval_is_scipys(hits, count):
    assert wilson_interval(hits, count) == pytest.approx(tuple(binomtest(hits, count).proportion_ci(method="wilson")))
