import numpy as np
import pytest
from plotly.colors import hex_to_rgb, label_rgb, sample_colorscale, unlabel_rgb

from jdcore.algorithms import TABLE
from jdcore.evaluation.outcomes import crosstalk
from jdcore.figures.heatmaps import global_matrices
from jdcore.figures.style import heat_scale


def brightness(size):
    scale = [[place, label_rgb(hex_to_rgb(colour))] for place, colour in heat_scale("")["colorscale"]]
    return np.dot(unlabel_rgb(sample_colorscale(scale, size)[0]), (0.3, 0.59, 0.11))


def test_a_crosstalk_of_one_percent_is_dark_and_one_of_thirty_is_not():
    darkest, small, large, full = map(brightness, (0.0, 0.01, 0.3, 1.0))
    assert small - darkest < 0.15 * (full - darkest)
    assert large - darkest > 0.45 * (full - darkest)


def test_sorting_turns_any_success_into_a_diagonal_beside_the_mixture():
    G = np.array([[0, 5, 0.05], [0, 0, 1e-3], [2, 0, 0]])
    animation = global_matrices({"cjdi": np.array([np.ones((3, 3)), G])}, sort=True)
    sheet = animation.frames[-1]["data"][0]["z"]
    assert sheet[1:, 1:4] == pytest.approx(np.full((3, 3), 1 / 3))
    assert sheet[1:, 5:] == pytest.approx(np.array([[1, 0, 0], [0, 1 - crosstalk(G), crosstalk(G)], [0, 0, 1]]))
    assert len(animation.animated().frames) == 2


def test_a_long_large_run_keeps_its_first_sweeps_and_its_last():
    animation = global_matrices({"cjdi": np.ones((501, 50, 50))}, sort=False)
    sweeps = [frame["sweep"] for frame in animation.frames]
    assert sweeps[:8] == list(range(8))
    assert sweeps[-1] == 500
    assert len(sweeps) < 100


@pytest.mark.parametrize("count", range(1, 12))
def test_the_axis_stands_under_tiles_that_are_there(count):
    layout = global_matrices(dict.fromkeys(list(TABLE)[:count], np.ones((2, 3, 3))), sort=True).figure.layout
    (axis,) = (label for label in layout.annotations if label.text == "source")
    assert not layout.xaxis.visible and axis.x <= layout.annotations[count].x
