import numpy as np
import pytest
from pyriemann.geometry.ajd import rjd
from scipy.linalg import fractional_matrix_power
from scipy.stats import kurtosis

from jdcore.demos import two_sources
from jdcore.demos.two_sources import lagged, matrices_of, record
from jdcore.landscape import crosstalk


@pytest.mark.parametrize("snr_db", [None, 10])
@pytest.mark.parametrize("seed", range(10))
def test_sobi_is_whitening_and_pyriemanns_rotations(seed, snr_db):
    heard = record("hums", 2000, 4, snr_db, seed).heard
    white = fractional_matrix_power(heard @ heard.T / 2000, -0.5)
    z = white @ heard
    products = [z[:, lag:] @ z[:, :-lag].T / (2000 - lag) for lag in (3, 6, 12)]
    rotation, _ = rjd(np.array([product + product.T for product in products]), eps=1e-12)
    ours = two_sources.whiten_and_turn(lagged(heard, [0])[0], matrices_of(heard, "lags", (3, 6, 12)))
    assert crosstalk(ours, np.linalg.inv(rotation.T @ white)) < 1e-14


@pytest.mark.parametrize("cond_a", [1, 4, 20])
def test_a_recording_has_its_condition_and_its_noise(cond_a):
    sources, mixing, _, heard = record("rattles", 50_000, cond_a, 10, 0)
    clean = mixing @ sources
    assert np.linalg.cond(mixing) == pytest.approx(cond_a)
    assert np.mean(clean**2) / np.mean((heard - clean) ** 2) == pytest.approx(10, rel=0.03)


def test_white_noise_is_at_lag_0_only():
    clean, noisy = (lagged(record("hums", 200_000, 4, snr_db, 0).heard, range(4)) for snr_db in (None, 10))
    assert np.allclose(noisy - clean, [0.1 * np.eye(2), *np.zeros((3, 2, 2))], atol=0.005)


def test_cumulants_give_each_directions_kurtosis():
    heard = record("turns", 5000, 4, None, 0).heard
    heard = heard - heard.mean(axis=1, keepdims=True)
    rows = two_sources.directions(heard, [0, 30, 100])
    ours = np.einsum("wij,wi,wj->w", two_sources.cumulants(heard, rows), rows, rows)
    assert np.allclose(ours, kurtosis(rows @ heard, axis=1))


@pytest.mark.parametrize(("pair", "kind"), [("hums", "lags"), ("turns", "blocks"), ("turns", "cumulants")])
def test_the_true_unmixer_diagonalizes_the_matrices(pair, kind):
    recording = record(pair, 200_000, 4, None, 0)
    V = np.linalg.inv(recording.mixing)
    unmixed = V @ matrices_of(recording.heard, kind, (3, 6, 12)) @ V.T
    assert np.abs(unmixed[:, 0, 1]).max() < 0.03 * np.abs(unmixed).max()
