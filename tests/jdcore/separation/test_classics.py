"""Whitening and then turning is SOBI on lags, and JADE on cumulants."""

import numpy as np
import pytest
from pyriemann.geometry.ajd import rjd

from benchmarks import sources, untidy
from benchmarks.separation import worst_sir
from benchmarks.sources import mixture
from jdcore import separate
from jdcore.numerics.metrics import off_diagonal_share, performance_index
from jdcore.separation import STATISTICS


@pytest.mark.parametrize("method", ["jade", "jade-whitened"])
@pytest.mark.parametrize(("statistics", "draw"), [("lags", untidy.rhythms), ("cumulants", sources.white)])
def test_turning_after_whitening_matches_pyriemann(method, statistics, draw):
    scene = mixture(draw, 0)
    found = separate(scene.sensors, method, statistics)
    turn = rjd(found.matrices)[0]
    turn = min(turn, turn.T, key=lambda V: off_diagonal_share(V, found.matrices))  # rows or columns, by release
    difference = performance_index(found.unmixing @ np.linalg.inv(turn @ found.whitening))
    assert difference < (1e-10 if method == "jade" else 1e-2)
    assert worst_sir(found.unmixing, scene) > 15


@pytest.mark.parametrize("statistics", STATISTICS)
def test_jade_whitened_takes_every_kind_of_statistics(statistics):
    scene = mixture(lambda rng: sources.excerpts(rng, 2, 8000), 0)
    assert worst_sir(separate(scene.sensors, "jade-whitened", statistics).unmixing, scene) > 15


def test_no_error_bar_is_passed_on_for_matrices_from_one_recording():
    result = separate(mixture(untidy.rhythms, 0).sensors).result
    assert "trust" not in result.message
    assert np.isnan(result.estimated_pi)
