"""Each picture shows, in its geometry, the number that its slider sets."""

import numpy as np
import pytest

from jdcore.problems import make_problem
from pages.common.causes import CAUSES, fading_source, profiles, squashed_circle


def drawn_profiles(problem):
    lines = [np.array(trace.y) for trace in profiles(problem).data if trace.mode == "lines+markers"]
    return np.concatenate(lines[::2]), np.concatenate(lines[1::2])


@pytest.mark.parametrize("mou", [0.7, 0.9, 0.999])
def test_real_profiles_stand_at_the_angle_of_the_mou(mou):
    first, second = drawn_profiles(make_problem(3, 6, mou=mou, field="real"))
    assert first @ second / np.linalg.norm(first) / np.linalg.norm(second) == pytest.approx(mou, abs=0.01 * (1 - mou))


def test_complex_profiles_draw_together_only_when_they_are_hard_to_part():
    gaps = [np.abs(np.subtract(*drawn_profiles(make_problem(mou=mou)))).max() for mou in (0.8, 0.99, 0.9999)]
    assert gaps == sorted(gaps, reverse=True) and gaps[-1] < 0.05
    solvable = make_problem(2, 1)  # MOU is 1, but the two differ in phase
    assert np.abs(np.subtract(*drawn_profiles(solvable))).max() > 0.1


def test_the_circle_is_squashed_as_the_mixing_would():
    problem = make_problem(2, 3, cond_a=6, field="real")
    angle = np.linspace(0, np.pi, 2000)
    lengths = np.linalg.norm(problem.mixing @ [np.cos(angle), np.sin(angle)], axis=0)
    (ellipse,) = (trace for trace in squashed_circle(problem).data if trace.fill)
    assert np.ptp(ellipse.x) / np.ptp(ellipse.y) == pytest.approx(lengths.max() / lengths.min(), rel=1e-2)


@pytest.mark.parametrize("n", [2, 5, 20])
def test_the_weakest_wave_is_drawn_at_its_strength(n):
    heights = [np.max(trace.y) for trace in fading_source(make_problem(n, cond_d=100)).data]
    assert (max(heights) / min(heights)) ** 2 == pytest.approx(100, rel=1e-2)


@pytest.mark.parametrize("factor", CAUSES)
@pytest.mark.parametrize("problem", [make_problem(2, 1, field="real", definite=True), make_problem(50, 50)])
def test_the_smallest_and_the_largest_problem_can_be_drawn(factor, problem):
    assert all(np.isfinite(trace.y).all() for trace in CAUSES[factor].draw(problem).data)
