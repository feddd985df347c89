"""The map of two real sources, against the matrices themselves and known mixing matrices."""

import numpy as np
import pytest

import jdcore
from jdcore.landscape import Place, cost, crosstalk, exact_answers, lowest_place, path_of, place_of


def problem(**settings):
    return jdcore.make_problem(**{"n": 2, "k": 3, "field": "real"} | settings)


def same_outputs(V, other):
    return jdcore.performance_index(V @ np.linalg.inv(other)) < 1e-16


@pytest.mark.parametrize("seed", range(20))
def test_every_v_has_a_place_and_its_twin_swaps_the_outputs(seed):
    V = np.random.default_rng(seed).standard_normal((2, 2))
    place = place_of(V)
    assert -90 <= place.turn < 90
    assert (V @ np.linalg.inv(place.V))[[0, 1], [1, 0]] == pytest.approx(0, abs=1e-10)
    assert (V @ np.linalg.inv(Place(place.turn + 90, -place.shear).V)).diagonal() == pytest.approx(0, abs=1e-10)


def test_the_cost_is_what_is_left_in_the_corners():
    matrices = problem(pl_db=10).matrices
    places = [Place(20, -0.4), Place(-75, 1.3)]
    left = [((place.V @ matrices @ place.V.T)[:, 0, 1] ** 2).sum() for place in places]
    assert cost(matrices, places) == pytest.approx(left)


@pytest.mark.parametrize("settings", [{}, {"cond_a": 1000}, {"mou": 0.9999}, {"k": 2, "definite": True}])
def test_without_noise_the_lowest_place_is_the_truth(settings):
    drawn = problem(**settings)
    assert exact_answers(drawn.matrices) == "one"
    assert crosstalk(lowest_place(drawn.matrices).V, drawn.mixing) < 1e-9


@pytest.mark.parametrize("seed", range(5))
def test_under_noise_no_place_of_a_grid_is_lower(seed):
    matrices = problem(pl_db=10, seed=seed).matrices
    grid = [Place(turn, shear) for turn in range(-90, 90, 3) for shear in np.linspace(-2, 2, 41)]
    assert exact_answers(matrices) == "none"
    assert cost(matrices, [lowest_place(matrices)])[0] <= cost(matrices, grid).min()


@pytest.mark.parametrize(
    ("matrices", "answers"),
    [
        ([[[2, 1], [1, 2]]], "a curve"),
        ([[[2, 1], [1, 2]], [[-6, -3], [-3, -6]]], "a curve"),
        ([[[2, 1], [1, 2]], [[1e-9, 0], [0, -3e-9]]], "one"),
        ([[[1, 0], [0, -1]], [[0, 1], [1, 0]]], "only complex"),
        ([[[0, 1], [1, 0]], [[0, 0], [0, 1]]], "at infinite shear"),
        ([[[1, 0], [0, 1]], [[1, 0], [0, 2]], [[1, 1], [1, 3]]], "none"),
    ],
)
def test_which_exact_answers_exist(matrices, answers):
    assert exact_answers(np.array(matrices, dtype=float)) == answers


def test_a_path_holds_the_runs_own_v_and_crosses_the_edge_without_a_jump():
    start = Place(85, 0.2)
    history = jdcore.diagonalize(problem().matrices, "lucjd", init=start.V, keep_history=True).history
    path = path_of(history, start)
    assert path[0] == pytest.approx(start)
    assert all(same_outputs(place.V, V) for place, V in zip(path, history, strict=True))
    swapped = np.array([Place(-85, 0.2).V[::-1]])
    assert path_of(swapped, start)[0] == pytest.approx((95, 0.2))


def test_two_outputs_of_one_source_are_not_pure():
    assert crosstalk(np.array([[1, 0.01], [1, 0.02]]), np.eye(2)) > 0.99
