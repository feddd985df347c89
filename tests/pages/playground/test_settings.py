from urllib.parse import parse_qs

import numpy as np
import pytest

from jdcore.algorithms import TABLE
from jdcore.figures.curves import convergence
from jdcore.figures.heatmaps import global_matrices
from pages.common.settings import Settings
from pages.playground.runs import watch

CASES = [
    Settings(),
    Settings(algorithms=tuple(TABLE), max_sweeps=30).but(n=4, mou=1 - 5e-7, pl_db=22.5, field="real", seed=9),
    Settings(algorithms=("pham",), runs=5).but(definite=True, cond_d=2e4),
    Settings(algorithms=()),
]


@pytest.mark.parametrize("settings", CASES)
def test_settings_survive_their_url(settings):
    texts = {name: ",".join(values) for name, values in parse_qs(settings.query(), keep_blank_values=True).items()}
    assert Settings.parse(texts) == settings


@pytest.mark.parametrize("text", ["n=1", "n=2.5", "k=x", "mou=1", "cond_a=nan", "pl_db=inf", "algorithms=a", "z=1"])
def test_a_bad_setting_is_named(text):
    name, value = text.split("=")
    with pytest.raises(ValueError, match=name):
        Settings.parse({name: value})


def test_a_failed_run_is_drawn_marked_and_explained():
    recipe = Settings().recipe.but(k=1)
    trials = {name: [watch(recipe, name, 50).trial] for name in ("cjdi", "just", "jdi")}
    figure = convergence(trials, noisy=False)
    assert {"JUST", "JUST failed", "JDi failed"} <= {trace.name for trace in figure.data}
    assert all(np.isfinite(np.log(trace.y)).all() for trace in figure.data)


def test_sorting_turns_any_success_into_a_diagonal():
    G = np.array([[0, 5, 0], [0, 0, 1e-3], [2, 0, 0]])
    film = global_matrices({"cjdi": np.array([np.ones((3, 3)), G])}, sort=True)
    assert np.array_equal(film.frames[-1]["data"][0]["z"][1:, 1:] > 1, np.eye(3))
    assert len(film.animated().frames) == 2


def test_no_two_algorithms_look_alike_even_without_colour():
    assert len({(row.look.dash, row.look.marker) for row in TABLE.values()}) == len(TABLE)
