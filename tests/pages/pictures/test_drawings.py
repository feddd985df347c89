from functools import cache

import numpy as np
import pytest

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
        assert mixed_tile(start) == pytest.approx(sizes / sizes.max())


def test_few_samples_have_a_bound_at_any_size_and_too_few_are_named():
    few = Settings(algorithms=("cjdi",)).but(n=20, samples=10_000)
    assert run_now(few).bound == pytest.approx(10 * run_now(few.but(samples=100_000)).bound)
    too_few = few.but(samples=10)
    assert draw(drawings.curves, too_few).alt.startswith("Too few samples: 10 cannot tell 20 sources apart.")
    assert draw(drawings.heatmaps, too_few).alt == draw(drawings.cause, too_few, "mou").alt == "No algorithm has run."
    assert draw(drawings.curves, QUICK, pinned=too_few).caption == draw(drawings.curves, QUICK).caption
