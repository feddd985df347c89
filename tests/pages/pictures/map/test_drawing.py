"""What the landscape draws and says, against the problem and the runs."""

import json
import re

import numpy as np
import pytest

import jdcore
from jdcore.algorithms import TABLE, own_algorithm
from jdcore.landscape import Place
from pages.common.settings import stops_of
from pages.landscape.stories import STORIES
from pages.pictures.map.drawing import draw
from pages.pictures.map.settings import DEFAULT, MapSettings


def story(title):
    return next(draw(MapSettings(story.settings, story.start)) for story in STORIES if story.title == title)


def typed(text):
    return draw(MapSettings.parse({"matrices": text, "algorithms": "cjdi"}))


@pytest.mark.parametrize(
    ("title", "about_map", "about_runs"),
    [
        ("One matrix", "a whole curve", "stop where crosstalk is .*%"),
        ("Two matrices", "The two curves cross at the truth", "CJDi reaches the truth in 1 sweep"),
        ("Alike sources", "valley", "CJDi reaches the truth .* FAJD and LUCJD are still crawling after 100"),
        ("Noise", "no longer all meet, and the lowest point is off the truth", "CJDi"),
        ("Alike sensors", r"a shear of 1\.\d, up a gorge", "CJDi reaches"),
        ("Turns only", "cross at the truth", "JADE can only turn, so it never leaves the line of no shear"),
    ],
)
def test_each_story_is_told_by_its_runs(title, about_map, about_runs):
    drawing = story(title)
    assert re.search(about_map, drawing["aboutMap"])
    assert re.search(about_runs, drawing["aboutRuns"])


def test_jade_from_the_identity_only_turns():
    assert {shear for _, shear in story("Turns only")["paths"][1]["places"]} == {0}


@pytest.mark.parametrize("seed", range(8))
def test_whitened_jade_ends_on_the_curve_that_is_drawn_for_it(seed):
    settings = DEFAULT.but(algorithms=("jade-whitened",), pl_db=10.0, seed=seed, definite=seed % 2 == 0)
    drawing = draw(MapSettings(settings, Place(20, -0.4)))
    first, corner, second = drawing["ground"]["whitening"]
    V = Place(*drawing["paths"][0]["places"][-1]).V
    white = V @ [[first, corner], [corner, second]] @ V.T
    assert abs(white[0, 1]) < 1e-3 * np.sqrt(white[0, 0] * white[1, 1])
    assert "thick curve" in drawing["aboutRuns"]


def test_no_curve_is_drawn_where_nothing_can_be_whitened():
    drawing = draw(MapSettings.parse({"matrices": "1 0; 0 -1\n0 1; 1 0", "algorithms": "jade-whitened"}))
    assert drawing["ground"]["whitening"] is None
    assert "positive definite" in drawing["aboutRuns"]


@pytest.mark.parametrize("text", ["2 1; 1 3", "2 1; 1 3\n4 2; 2 6", "2 1; 1 2\n1 0; 0 -3"])
def test_the_answer_for_typed_matrices_diagonalizes_them(text):
    V = typed(text)["answer"]["place"].V
    matrices = np.array(text.replace(";", "").split(), float).reshape(-1, 2, 2)
    assert (V @ matrices @ V.T)[:, 0, 1] == pytest.approx(0, abs=1e-9)


def test_a_path_is_the_librarys_run_from_that_start():
    start = Place(-60, 0.7)
    path = draw(MapSettings(DEFAULT.but(algorithms=("lucjd",)), start))["paths"][0]["places"]
    matrices = jdcore.make_problem(*DEFAULT.recipe).matrices
    history = jdcore.diagonalize(matrices, "lucjd", init=start.V, keep_history=True).history
    assert len(path) > 5
    for place, V in zip(path, history, strict=False):
        assert jdcore.performance_index(Place(*place).V @ np.linalg.inv(V)) < 1e-7


def test_a_path_that_climbs_is_explained_and_no_other():
    matrices = jdcore.make_problem(*DEFAULT.recipe).matrices
    told = set()
    for start in (Place(turn, shear) for turn in range(-90, 0, 15) for shear in (-1, 0)):
        drawing = draw(MapSettings(DEFAULT.but(algorithms=("acdc",), max_sweeps=30), start))
        unmixers = [Place(*place).V for place in drawing["paths"][0]["places"]]
        heights = np.array([((V @ matrices @ V.T)[:, 0, 1] ** 2).sum() for V in unmixers])
        climbs = bool((heights > 1.2 * np.minimum.accumulate(heights)).any())
        assert ("ACDC minimizes another cost" in drawing["aboutRuns"]) == climbs
        told.add(climbs)
    assert told == {True, False}


@pytest.mark.parametrize("seed", range(12))
def test_any_settings_can_be_drawn_with_the_truth_on_the_map(seed):
    rng = np.random.default_rng(seed)
    names = ("k", "mou", "cond_a", "cond_d", "pl_db" if seed % 2 else "samples")
    chosen = {name: stops_of(name)[rng.integers(len(stops_of(name)))] for name in names}
    settings = DEFAULT.but(**chosen, seed=seed, definite=seed % 3 > 0, algorithms=tuple(TABLE), max_sweeps=10)
    drawing = draw(MapSettings(settings, Place(rng.uniform(-90, 90), rng.uniform(-2, 2))))
    json.dumps(drawing, allow_nan=False)
    assert abs(drawing["ground"]["truth"].shear) < drawing["ground"]["reach"]
    assert all(path["label"] in drawing["aboutRuns"] for path in drawing["paths"])


def test_typed_matrices_have_no_truth_and_their_exact_answer_is_named():
    drawing = typed("2 1; 1 2\n3 -1; -1 3")
    assert drawing["mixing"] is drawing["ground"]["truth"] is None
    assert re.search(r"An exact answer exists.* −?45\.0° and a shear of 0\.00", drawing["aboutMap"])
    assert "No real V is an exact answer" in typed("1 0; 0 -1\n0 1; 1 0")["aboutMap"]
    assert "No exact answer exists" in typed("1 0; 0 1\n1 0; 0 2\n1 1; 1 3")["aboutMap"]


def test_a_plugin_has_a_path_and_a_broken_one_takes_no_other_away(monkeypatch):
    def closed_form(matrices):
        return 1j * np.linalg.eig(np.linalg.solve(matrices[0], matrices[1])).eigenvectors.T

    for name, rule in {"mine": closed_form, "broken": lambda matrices: np.eye(3)}.items():
        monkeypatch.setitem(TABLE, name, own_algorithm(name, rule))
    drawing = draw(MapSettings(DEFAULT.but(algorithms=("cjdi", "mine", "broken"))))
    assert [len(path["places"]) for path in drawing["paths"]] == [2, 2, 0]
    assert "CJDi and mine reach the truth in 1 sweep. broken gave a V of shape (3, 3)" in drawing["aboutRuns"]


def test_no_run_reaches_an_exact_answer_that_does_not_exist():
    drawing = typed("1 0; 0 -1\n1 2; 2 3")
    assert "only at an infinite shear" in drawing["aboutMap"]
    assert "reaches" not in drawing["aboutRuns"]
