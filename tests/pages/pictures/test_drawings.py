import json
from functools import partial

import numpy as np
import pytest
from starlette.datastructures import QueryParams

from jdcore.algorithms import PAPER_NINE
from pages.common.server import turns
from pages.common.settings import Settings
from pages.pictures import drawings, preview
from pages.pictures.registry import register
from pages.pictures.results import available_runs
from pages.pictures.voices import made_up_waves

QUICK = Settings(algorithms=("cjdi", "lucjd"), max_sweeps=20)


def ask(settings, picture=drawings.curves):
    return preview.draw(QueryParams(settings.query(picture=register(picture))))


@pytest.fixture(autouse=True)
def idle_server(monkeypatch):
    monkeypatch.setattr(turns, "crowded", lambda: False)


@pytest.mark.parametrize("picture", [partial(drawings.curves, before=QUICK), drawings.heatmaps, drawings.waves])
def test_the_route_gives_what_the_page_draws(picture):
    moved = QUICK.but(n=9, cond_a=30.0, pl_db=25.0)
    (drawing,) = json.loads(ask(moved, picture).body).values()
    assert drawing == picture(moved).payload()
    assert drawing != picture(QUICK).payload()


@pytest.mark.parametrize(
    "heavy", [{"n": 17}, {"runs": 5}, {"max_sweeps": 500}, {"algorithms": PAPER_NINE, "n": 12}, {"n": 16, "k": 50}]
)
def test_the_route_leaves_heavy_work_for_the_release(heavy):
    assert ask(Settings().but(**heavy)).status_code == 204


def test_the_route_gives_way_in_a_crowd(monkeypatch):
    monkeypatch.setattr(turns, "crowded", lambda: True)
    assert ask(QUICK.but(n=3)).status_code == 503


def test_the_route_names_what_is_wrong_with_a_request():
    assert preview.draw(QueryParams("picture=unknown")).status_code == 404
    answer = preview.draw(QueryParams(f"n=999&picture={register(drawings.curves)}"))
    assert answer.status_code == 400
    assert b"from 2 to 50" in answer.body


def test_only_a_visitors_own_pin_is_called_one():
    moved = QUICK.but(mou=0.9)
    assert drawings.curves(QUICK, pinned=QUICK).note == "Pinned. Now move a slider."
    assert drawings.curves(QUICK, before=QUICK).note == ""
    assert drawings.curves(moved, before=QUICK).note == "Faint lines: before you moved the slider."


def test_what_did_not_run_is_not_drawn():
    settings = QUICK.but(algorithms=("cjdi", "jdi", "pham"))
    assert [trace.name for trace in drawings.curves(settings).shown.figure.data] == ["CJDi"]
    assert len(drawings.heatmaps(settings).shown.figure.layout.meta["tiles"]["titles"]) == 2
    assert drawings.heatmaps(QUICK.but(algorithms=("jdi",))).alt == "No algorithm has run."


def test_curves_and_heatmaps_share_their_sweeps_and_seconds_are_the_runs_own():
    clocks = [picture(QUICK).shown.frames for picture in (drawings.curves, drawings.heatmaps, drawings.waves)]
    assert len({tuple(frame["sweep"] for frame in frames) for frames in clocks}) == 1
    seconds = available_runs(QUICK).runs["cjdi"].trial.seconds
    assert drawings.curves(QUICK, timed=True).shown.figure.data[0].x[-1] == seconds[-1]


def test_solved_outputs_are_the_voices_again():
    voices, mixed, cjdi, _ = (np.array(trace.y) for trace in drawings.waves(QUICK).shown.figure.data)
    assert np.allclose(cjdi, voices, atol=1e-5, equal_nan=True)
    assert not np.allclose(mixed, voices, atol=0.1, equal_nan=True)
    assert np.corrcoef(voices[:199], made_up_waves(5)[0, :199])[0, 1] > 0.999
