"""What Your data draws and says of untidy recordings, and of sets that stay off the diagonal."""

import io

import numpy as np
import pytest

from benchmarks.sources import mixture
from benchmarks.untidy import rhythms
from jdcore import separate
from pages.data.analysis import analyse_matrices, analyse_recording, excerpt, export
from pages.data.cleaning import export_cleaned
from pages.data.reading import read_upload


def test_a_gap_is_shaded_sets_no_scale_and_shifts_no_download(make):
    data = mixture(rhythms, 0).sensors + 500
    data[:, 1000:1200] = 0
    reading = read_upload("gap.npy", make.npy(data), None, {})
    run = analyse_recording(reading, "cjdi", "lags", 100, n_sources=3)
    drawn = excerpt(reading, None, range(4), range(900, 2000), run.bad_stretches)
    assert drawn.shaded == [(1000.5, 1200.5)]
    assert np.ptp(drawn.values[:, 300:], axis=1).min() > 1.5
    assert excerpt(reading, None, range(4), range(900), run.bad_stretches).shaded == []

    found = separate(data, n_sources=3)
    np.testing.assert_allclose(np.load(io.BytesIO(export(reading, run, "separation.npz")))["sources"], found.sources)
    cleaned = np.loadtxt(io.BytesIO(export_cleaned(reading, run, (0,), "cleaned.csv")), delimiter=",", skiprows=1)
    np.testing.assert_allclose(cleaned.T, found.without(0), atol=1e-6)


@pytest.fixture
def mixing():
    return np.random.default_rng(0).standard_normal((4, 4))


def test_a_set_that_stays_off_the_diagonal_gets_a_warning(make, mixing):
    matrices = [mixing * diagonal @ np.linalg.inv(mixing) for diagonal in np.random.default_rng(1).normal(size=(3, 4))]
    run = analyse_matrices(read_upload("set.npy", make.npy(np.array(matrices)), "matrices", {}), "cjdi", 100)
    assert run.is_doubtful
    assert "share their eigenvectors" in run.notes[0]


def test_equal_weights_are_offered_and_cure_a_tiny_matrix(make, mixing):
    matrices = np.array([1e11 * mixing @ mixing.T, mixing * [1, 2, 3, 4] @ mixing.T])
    reading = read_upload("pair.npy", make.npy(matrices), "matrices", {})
    assert "Switch on “Equal weights”" in analyse_matrices(reading, "cjdi", 100).notes[0]
    run = analyse_matrices(reading, "cjdi", 100, equal_weights=True)
    assert run.notes == ()
    assert run.worst_share < 1e-12
