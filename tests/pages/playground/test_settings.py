from urllib.parse import parse_qs

import numpy as np
import pytest

from jdcore.algorithms import TABLE
from jdcore.figures.curves import convergence
from jdcore.figures.heatmaps import global_matrices
from jdcore.figures.tables import Entry, table
from jdcore.sensitivity import BASELINE, Outcome, pushed_recipes, rate
from pages.common.settings import Settings
from pages.playground import narration
from pages.playground.runs import watch
from pages.playground.snippet import snippet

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


@pytest.mark.parametrize("settings", CASES[:3])
def test_the_snippet_reproduces_the_run(settings, capsys):
    exec(snippet(settings), {})
    printed = {line.split()[0]: float(line.split()[2]) for line in capsys.readouterr().out.splitlines()}
    shown = {name: watch(settings.recipe, name, settings.max_sweeps).trial.pi[-1] for name in settings.algorithms}
    assert printed == pytest.approx(shown, rel=1e-9, abs=1e-29)


@pytest.mark.parametrize(
    ("solved", "sweeps", "letter"), [(9, 8, "L"), (9, 9, "M"), (8, 4, "M"), (5, 4, "M"), (4, 4, "H"), (0, 4, "H")]
)
def test_the_noise_free_rule_at_its_edges(solved, sweeps, letter):
    hard = [Outcome(0, sweeps)] * solved + [Outcome(1, None)] * (10 - solved)
    cell = rate({("cjdi", BASELINE): [Outcome(0, 4)] * 10, ("cjdi", "mou"): hard})["cjdi", "mou"]
    assert cell.letter == letter
    assert cell.numbers.startswith(f"{10 * solved} % solved")


def test_the_noise_rule_at_its_edges():
    ratios = {"a": 1, "b": 2, "c": 2.1, "d": 10, "e": 10.1}
    cells = rate({(name, "pl_db"): [Outcome(ratio / 1024, None)] for name, ratio in ratios.items()})
    assert "".join(cell.letter for cell in cells.values()) == "LLMMH"


def test_each_column_pushes_one_factor():
    recipes = pushed_recipes(Settings().recipe, hard_n=20)
    base = recipes.pop(BASELINE)._asdict()
    for factor, recipe in recipes.items():
        assert [name for name, value in recipe._asdict().items() if value != base[name]] == [factor]


def test_a_failed_run_is_drawn_marked_and_explained():
    recipe = Settings().recipe.but(k=1)
    trials = {name: [watch(recipe, name, 50).trial] for name in ("cjdi", "just", "jdi")}
    figure = convergence(trials, noisy=False)
    assert {"JUST", "JUST failed", "JDi failed"} <= {trace.name for trace in figure.data}
    assert all(np.isfinite(np.log(trace.y)).all() for trace in figure.data)
    assert "K >= 2" in " ".join(narration.failures(trials))
    assert narration.what_happened(trials, noisy=False).endswith("Not solved: JUST and JDi.")


def test_sorting_turns_any_success_into_a_diagonal():
    G = np.array([[0, 5, 0], [0, 0, 1e-3], [2, 0, 0]])
    film = global_matrices({"cjdi": np.array([np.ones((3, 3)), G])}, sort=True)
    assert np.array_equal(film.frames[-1]["data"][0]["z"][1:, 1:] > 1, np.eye(3))
    assert len(film.animated().frames) == 2


def test_no_two_algorithms_look_alike_even_without_colour():
    assert len({(row.look.dash, row.look.marker) for row in TABLE.values()}) == len(TABLE)


def test_tables_keep_text_as_text():
    assert "<i>" not in table("<i>", ["<i>"], [["<i>", Entry("<i>", "<i>", '"><i>')]])
