import re

import pytest

import jdcore
from jdcore.evaluation.outcomes import Outcome
from jdcore.figures.scans import Axis
from pages.common.settings import SETTINGS, Settings
from pages.playground.vary.scan_plan import VALUES, ScanPlan
from pages.playground.vary.scan_words import about_chart, about_maps

RUNS = {
    "+": [Outcome(0, 0, 5, 4, "converged", 0, False, "")],
    "-": [Outcome(0.1, 0.5, 5, None, "converged", 0, False, "")],
    "s": [Outcome(0.1, 0.5, 9, None, "max_sweeps", 0, False, "", slow=True)],
    "x": [Outcome(float("nan"), float("nan"), 0, None, "failed", 0, False, "")],
    " ": [],
}


def completed(plan):
    pieces = plan.pieces()
    return plan.collect(pieces, [piece.job.function(*piece.job.args) for piece in pieces])


@pytest.mark.parametrize(
    ("marks", "sentence"),
    [
        ("++++", "CJDi solves throughout."),
        ("++--", "CJDi stops solving within 9 sweeps between K 2 and 3 (stuck)."),
        ("++ss", "CJDi stops solving within 9 sweeps between K 2 and 3 (slow, not stuck)."),
        ("+s--", "CJDi stops solving within 9 sweeps between K 1 and 2 (slow, then stuck from 3)."),
        ("-+++", "CJDi starts solving within 9 sweeps between K 1 and 2 (stuck)."),
        ("+ - ", "CJDi stops solving within 9 sweeps between K 1 and 3 (stuck)."),
        ("+-++", "CJDi solves within 9 sweeps at K 1 and 3 to 4 (stuck)."),
        ("x+++", "CJDi solves at K 2 to 4."),
        ("-sss", "CJDi solves under half within 9 sweeps everywhere (slow, but stuck at 1)."),
        ("xxxx", "CJDi does not apply."),
        ("    ", ""),
    ],
)
def test_each_course_has_its_sentence(marks, sentence):
    points = {k: RUNS[mark] for k, mark in enumerate(marks, 1)}
    assert about_chart(Axis("k", (1, 2, 3, 4)), {"cjdi": points}, False, 9) == sentence


def test_algorithms_that_do_alike_share_a_sentence():
    axis = Axis("pl_db", (20, 10))
    good = {20: RUNS["+"], 10: RUNS["-"]}
    found = dict.fromkeys(["cjdi", "acdc", "als"], good)
    assert about_chart(axis, found, True, 9) == "All stop separating between 20 dB and 10 dB."
    found["als"] = {20: RUNS["x"]}
    assert about_chart(axis, found, True, 9).startswith("CJDi and ACDC stop separating")


def test_the_sentence_names_the_values_between_which_the_library_stops_solving():
    plan = ScanPlan.of(Settings(algorithms=("lucjd",)), "mou")
    sentence = about_chart(plan.across, completed(plan), False, 100)
    pattern = r"LUCJD stops solving within 100 sweeps between MOU (\S+) and (\S+) \(slow, then stuck"
    low, high = map(float, re.match(pattern, sentence).groups())
    table = jdcore.vary("mou", [low, high], ["lucjd"], cond_a=4, cond_d=8).table
    assert list((table.pi < 1e-10).groupby(table.mou).mean() >= 0.5) == [True, False]


def test_pi_follows_the_square_of_small_noise():
    plan = ScanPlan.of(Settings(algorithms=("cjdi",)), "pl_db")
    assert "CJDi's median PI falls about 100× every 10 dB" in about_chart(plan.across, completed(plan), True, 100)


def test_pi_falls_in_step_with_the_samples_and_too_few_are_left_out():
    plan = ScanPlan.of(Settings(algorithms=("cjdi",)).but(n=3, mou=0.9), "samples")
    assert "falls about 10× for 10× the samples" in about_chart(plan.across, completed(plan), True, 100)
    assert list(ScanPlan.of(Settings().but(samples=10), "n").recipes()) == [2, 3, 5, 8]


def test_a_mou_that_cannot_be_reached_is_not_drawn():
    plan = ScanPlan.of(Settings(algorithms=("cjdi",)).but(k=1, n=2), "mou")
    assert not any(completed(plan)["cjdi"].values())


def test_a_map_counts_its_cells():
    points = {(1, 1): RUNS["+"], (1, 2): RUNS["-"], (2, 1): RUNS["x"]}
    assert about_maps({"cjdi": points, "jdi": {(1, 1): RUNS["x"]}}, False, 9).endswith(
        "CJDi 1 of 2, JDi does not apply."
    )


@pytest.mark.parametrize("second", [None, "cond_a"])
def test_it_fills_in_coarse_to_fine_and_runs_each_problem_once(second):
    plan = ScanPlan.of(Settings(algorithms=("cjdi",)), "mou", second)
    pieces = plan.pieces()
    points = list(plan.recipes())
    assert [piece.point for piece in pieces[: len(points[::2])]] == points[::2]
    for point, recipe in plan.recipes().items():
        seeds = [seed for piece in pieces if piece.point == point for seed in piece.seeds]
        assert seeds == list(range(plan.runs(recipe)))


def test_a_click_or_another_seed_asks_for_no_new_run():
    moved = Settings().but(mou=0.98, seed=4)
    assert ScanPlan.of(moved, "mou").pieces() == ScanPlan.of(Settings(), "mou").pieces()


@pytest.mark.parametrize("factor", VALUES)
def test_every_value_is_a_stop_of_its_slider(factor):
    assert set(VALUES[factor]) <= set(SETTINGS[factor].stops or range(1, 51))
