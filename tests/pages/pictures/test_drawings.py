import re
from functools import cache

import numpy as np
import pytest

import jdcore
from jdcore.algorithms import STARTS
from pages.common.plan import problem_for, run_now
from pages.common.settings import Settings
from pages.pictures import drawings
from pages.pictures.voices import made_up_waves

QUICK = Settings(algorithms=("cjdi", "lucjd"), max_sweeps=20)

run_once = cache(run_now)


def draw(picture, settings, *arguments, **options):
    shown = [settings, *(other for other in options.values() if isinstance(other, Settings))]
    return picture(settings, {each: run_once(each) for each in shown}, *arguments, **options)


def test_only_a_visitors_own_pin_is_called_one():
    moved = QUICK.but(mou=0.9)
    assert draw(drawings.curves, QUICK, pinned=QUICK).note == "Pinned. Now move a slider."
    assert draw(drawings.curves, QUICK, before=QUICK).note == ""
    assert draw(drawings.curves, moved, before=QUICK).note == "Faint lines: before you moved the slider."


def test_what_did_not_run_is_not_drawn():
    settings = QUICK.but(algorithms=("cjdi", "jdi", "pham"))
    assert [trace.name for trace in draw(drawings.curves, settings).shown.figure.data] == ["CJDi"]
    assert len(draw(drawings.heatmaps, settings).shown.figure.layout.meta["tiles"]["titles"]) == 2
    assert draw(drawings.heatmaps, QUICK.but(algorithms=("jdi",))).alt == "No algorithm has run."


def test_curves_and_heatmaps_share_their_sweeps_and_seconds_are_the_runs_own():
    clocks = [draw(picture, QUICK).shown.frames for picture in (drawings.curves, drawings.heatmaps, drawings.waves)]
    assert len({tuple(frame["sweep"] for frame in frames) for frames in clocks}) == 1
    seconds = run_once(QUICK).runs["cjdi"].trial.seconds
    assert draw(drawings.curves, QUICK, timed=True).shown.figure.data[0].x[-1] == seconds[-1]


def test_solved_outputs_are_the_voices_again():
    voices, mixed, cjdi, _ = (np.array(trace.y) for trace in draw(drawings.waves, QUICK).shown.figure.data)
    assert np.allclose(cjdi, voices, atol=1e-5, equal_nan=True)
    assert not np.allclose(mixed, voices, atol=0.1, equal_nan=True)
    assert np.corrcoef(voices[:199], made_up_waves(5)[0, :199])[0, 1] > 0.999


def test_the_mixture_is_drawn_whatever_the_start():
    def mixed_tile(start):
        return draw(drawings.heatmaps, QUICK.but(start=start), sort=False).shown.still["data"][0]["z"][1:6, 1:6]

    sizes = np.abs(problem_for(QUICK.recipe).mixing)
    for start in STARTS:
        assert mixed_tile(start) == pytest.approx((sizes / sizes.max()) ** 2)


def test_few_samples_have_a_bound_at_any_size_and_too_few_are_named():
    few = Settings(algorithms=("cjdi",)).but(n=20, samples=10_000)
    assert run_now(few).bound == pytest.approx(10 * run_now(few.but(samples=100_000)).bound)
    too_few = few.but(samples=10)
    assert draw(drawings.curves, too_few).alt.startswith("Too few samples: 10 cannot tell 20 sources apart.")
    assert draw(drawings.heatmaps, too_few).alt == draw(drawings.cause, too_few, "mou").alt == "No algorithm has run."
    assert draw(drawings.curves, QUICK, pinned=too_few).caption == draw(drawings.curves, QUICK).caption


def test_the_axis_ends_at_1e_16_unless_it_is_deep_and_what_lies_below_is_still_drawn():
    settings = QUICK.but(algorithms=("cjdi", "gevd"))
    usual, deep = (draw(drawings.curves, settings, deep=deep).shown.figure for deep in (False, True))
    assert -17 < usual.layout.yaxis.range[0] < -16 and deep.layout.yaxis.range[0] < -30
    for shallow, whole in zip(usual.data, deep.data, strict=True):
        assert shallow.y[-1] == 1e-16 and shallow.customdata[-1] == whole.y[-1] < 1e-25


def test_a_short_or_thin_curve_is_drawn_over_the_one_that_would_hide_it():
    settings = QUICK.but(algorithms=("cjdi", "uwedge", "just", "gevd"), pl_db=20)
    traces, layout = draw(drawings.curves, settings).shown.still.values()
    assert any(shape["y0"] == traces[-1]["y"][-1] and shape["x1"] > 5 for shape in layout["shapes"])
    assert [trace["name"] for trace in traces] == ["CJDi", "JUST", "UWEDGE", "GEVD"]
    assert not any("zorder" in trace for trace in traces)


def test_the_estimate_and_the_cost_are_drawn_over_the_true_pi():
    settings = QUICK.but(algorithms=("cjdi",), pl_db=20)
    problem = problem_for(settings.recipe)
    result = jdcore.diagonalize(problem.matrices, max_sweeps=20)
    V = result.V * np.linalg.norm(np.linalg.inv(result.V), axis=0)[:, None]
    powers = np.abs(V @ problem.matrices @ V.conj().T) ** 2
    cost = 1 - np.trace(powers, axis1=1, axis2=2).sum() / powers.sum()
    for y, expected in {"estimated": result.estimated_pi, "cost": cost}.items():
        true, shown = draw(drawings.curves, settings.but(y=y)).shown.figure.data
        assert true.opacity < 0.5 and true.y[-1] == pytest.approx(jdcore.performance_index(result.V @ problem.mixing))
        assert shown.y[-1] == pytest.approx(expected)


def test_the_sentence_says_when_the_estimate_cannot_see_the_noise():
    blind = QUICK.but(algorithms=("cjdi",), y="estimated", field="real", definite=True, k=2, pl_db=20)
    estimate, true = map(float, re.findall(r"[\d.]+e-\d+|0\.\d+", draw(drawings.curves, blind).caption))
    assert estimate < 1e-15 and true > 1e-6
