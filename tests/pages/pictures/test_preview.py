import pickle
from functools import partial

import pytest
from starlette.datastructures import QueryParams

from jdcore.algorithms import PAPER_NINE
from pages.common.settings import Settings
from pages.pictures import drawings
from pages.pictures.preview import job_for
from pages.pictures.registry import register

QUICK = Settings(algorithms=("cjdi", "lucjd"), max_sweeps=20)


def ask(settings, picture=drawings.curves):
    return job_for(QueryParams(settings.query(picture=register(picture))))


@pytest.mark.parametrize("picture", [partial(drawings.curves, before=QUICK), drawings.heatmaps, drawings.waves])
def test_the_route_gives_what_the_page_draws(picture):
    moved = QUICK.but(n=9, cond_a=30.0, pl_db=25.0)
    job = pickle.loads(pickle.dumps(ask(moved, picture)))  # as a worker gets it
    (drawing,) = job.function(*job.args).values()
    assert drawing == picture(moved).payload()
    assert drawing != picture(QUICK).payload()


def test_the_same_preview_is_the_same_job_for_everybody():
    pinned, other_pin = (partial(drawings.curves, before=QUICK.but(seed=seed)) for seed in (1, 2))
    assert ask(QUICK, pinned).key == ask(QUICK, partial(drawings.curves, before=QUICK.but(seed=1))).key
    assert len({ask(QUICK, pinned).key, ask(QUICK, other_pin).key, ask(QUICK.but(n=3), pinned).key}) == 3


@pytest.mark.parametrize(
    "heavy", [{"n": 17}, {"runs": 5}, {"max_sweeps": 500}, {"algorithms": PAPER_NINE, "n": 12}, {"n": 16, "k": 50}]
)
def test_the_route_leaves_heavy_work_for_the_release(heavy):
    assert ask(Settings().but(**heavy)) is None


def test_the_route_names_what_is_wrong_with_a_request():
    with pytest.raises(KeyError):
        job_for(QueryParams("picture=unknown"))
    with pytest.raises(ValueError, match="from 2 to 50"):
        job_for(QueryParams(f"n=999&picture={register(drawings.curves)}"))
