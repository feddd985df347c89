import json
import pickle
from functools import partial

import pytest
from starlette.datastructures import QueryParams

from jdcore.algorithms import PAPER_NINE
from pages.common.plan import run_now
from pages.common.settings import Settings
from pages.pictures import drawings
from pages.playground.preview import job_for
from pages.playground.registry import Picture, register
from pages.pool.job import attempt

QUICK = Settings(algorithms=("cjdi", "lucjd"), max_sweeps=20)


def ask(settings, picture=drawings.curves, pinned=None):
    return job_for(QueryParams(settings.query(picture=register(Picture(picture, pinned)))))


def drawn(job):
    job = pickle.loads(pickle.dumps(job))  # as a worker gets it, with nothing in any cache
    (drawing,) = attempt(job, [None] * len(job.needs))[len(job.needs)].values()
    return drawing


@pytest.mark.parametrize("picture", [drawings.curves, drawings.heatmaps, drawings.waves])
def test_the_route_gives_what_the_page_draws(picture):
    moved = QUICK.but(n=9, cond_a=30.0, pl_db=25.0)
    runs = {settings: run_now(settings) for settings in (QUICK, moved)}
    assert drawn(ask(moved, picture)) == picture(moved, runs).payload() != picture(QUICK, runs).payload()


def test_a_preview_holds_every_pinned_curve_however_heavy_the_pinned_run_is():
    pinned = Settings().but(n=10, max_sweeps=500)
    job = ask(Settings().but(n=6), partial(drawings.curves, pinned=pinned), pinned)
    assert not job.light
    assert len(json.loads(drawn(job)["figure"])["data"]) == 2 * len(pinned.algorithms)


def test_the_same_preview_is_the_same_job_for_everybody():
    pinned, other_pin = (partial(drawings.curves, before=QUICK.but(seed=seed)) for seed in (1, 2))
    assert ask(QUICK, pinned).key == ask(QUICK, partial(drawings.curves, before=QUICK.but(seed=1))).key
    assert len({ask(QUICK, pinned).key, ask(QUICK, other_pin).key, ask(QUICK.but(n=3), pinned).key}) == 3


@pytest.mark.parametrize(
    "heavy", [{"n": 20}, {"runs": 5}, {"max_sweeps": 500}, {"algorithms": PAPER_NINE, "n": 12}, {"n": 16, "k": 50}]
)
def test_the_route_leaves_heavy_work_for_the_release(heavy):
    assert ask(Settings().but(**heavy)) is None


def test_the_route_names_what_is_wrong_with_a_request():
    with pytest.raises(KeyError):
        job_for(QueryParams("picture=unknown"))
    with pytest.raises(ValueError, match="from 2 to 50"):
        job_for(QueryParams(f"n=999&picture={register(Picture(drawings.curves, None))}"))
