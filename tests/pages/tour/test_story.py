"""The tour's story holds for its own two voices, and needs no word that it has not explained."""

import re

import numpy as np
import pytest

from jdcore.demos.two_voices import MIXING, WINDOW, two_voices
from jdcore.landscape import Place, crosstalk
from pages.tour.data import tour_data
from pages.tour.story import STOPS


def test_the_tables_are_of_the_microphones_and_diagonal_at_the_crossing():
    data = tour_data()
    recordings = MIXING @ two_voices()
    for window, (first, corner, second) in zip(data["windows"], data["tables"], strict=True):
        stretch = recordings[:, window * WINDOW : (window + 1) * WINDOW]
        assert np.array([[first, corner], [corner, second]]) == pytest.approx(stretch @ stretch.T / WINDOW)
        assert np.prod(data["crossing"].V @ stretch, axis=0).mean() == pytest.approx(0, abs=1e-9)


def test_the_start_is_mixed_and_the_crossing_is_not():
    data = tour_data()
    assert crosstalk(data["start"].V, MIXING) > 0.3
    assert crosstalk(data["crossing"].V, MIXING) < 0.001


def test_what_is_said_of_each_racer_is_where_its_path_ends():
    for path in tour_data()["race"]:
        sweeps = len(path["places"]) - 1
        assert f"after {sweeps} sweep" in path["ending"]
        at_crossing = crosstalk(Place(*path["places"][-1]).V, np.linalg.inv(tour_data()["crossing"].V)) < 1e-4
        assert ("is there" in path["ending"]) == at_crossing


def test_the_more_alike_the_voices_the_worse_they_part():
    steps = tour_data()["alike"]
    left = [crosstalk(step["answer"].V, MIXING) for step in steps]
    assert left == sorted(left)
    assert left[0] < 0.001 and left[-1] > 0.4
    assert all(first == pytest.approx(second) for first, second in steps[-1]["loudness"])


def test_no_stop_uses_a_term_before_it_is_brought_in():
    brought_in = set()
    for stop in STOPS:
        brought_in |= set(re.findall(r"\*(.*?)\*", stop.idea))
        used = re.findall(r"\b(?:[A-Z]{2,}i?|matrix|output|table|diagonal|sweep|shear)", f"{stop.idea} {stop.task}")
        assert [term for term in used if not any(known.startswith(term) for known in brought_in)] == []
