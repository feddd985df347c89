"""Separation against known sources, and the foetal heartbeat."""

from pathlib import Path

import numpy as np
import pytest
from scipy.signal import lfilter

from benchmarks.sources import MATERIALS
from jdcore.algorithms import ALGORITHMS
from jdcore.driver import diagonalize
from jdcore.separation import STATISTICS, separate

ECG = Path(__file__).resolve().parents[4] / "shared" / "data" / "foetal_ecg.dat"


def worst_sir(unmixing, mixing, sources):
    power = np.abs(unmixing @ mixing * sources.std(axis=1)) ** 2
    assert sorted(power.argmax(axis=1)) == list(range(len(sources)))
    return (10 * np.log10(power.max(axis=1) / (power.sum(axis=1) - power.max(axis=1)))).min()


def sirs(unmixing, mixing):
    """Of each output, for sources of equal power."""
    power = np.abs(unmixing @ mixing) ** 2
    return 10 * np.log10(power.max(axis=1) / (power.sum(axis=1) - power.max(axis=1)))


def draw(rng, shape, field):
    return rng.standard_normal(shape) + (1j * rng.standard_normal(shape) if field is complex else 0)


def distinct_sources(rng, field, samples=6000):
    """Sources that differ in spectrum and in loudness over time, and are far from Gaussian."""
    loudness = np.repeat(rng.uniform(0, 1, (3, 30)) ** 3, samples // 30, axis=1)
    drive = draw(rng, loudness.shape, field) * loudness
    return np.array([lfilter([1], [1, pole], row) for pole, row in zip((-0.7, 0, 0.7), drive, strict=True)])


@pytest.mark.parametrize("material", MATERIALS)
@pytest.mark.parametrize("seed", range(3))
def test_speech_and_music_reach_the_targets(material, seed):
    rng = np.random.default_rng(seed)
    sources = np.array([source / source.std() for source in MATERIALS[material](rng)])
    mixing = rng.standard_normal((3, 3))
    for statistics, target in (("lags", 20), ("blocks", 30)):
        found = separate(mixing @ sources, statistics=statistics)
        assert worst_sir(found.unmixing, mixing, sources) >= target
        assert found.notes == ()


@pytest.mark.parametrize("field", [float, complex])
@pytest.mark.parametrize("statistics", STATISTICS)
@pytest.mark.parametrize("method", ["cjdi", "jade", "pham", "just"])
def test_every_statistic_separates_real_and_complex_data(method, statistics, field):
    rng = np.random.default_rng(0)
    sources, mixing = distinct_sources(rng, field), draw(rng, (3, 3), field)
    found = separate(mixing @ sources, method, statistics)
    assert found.sources.dtype == field
    assert worst_sir(found.unmixing, mixing, sources) > 20


@pytest.mark.parametrize("method", ALGORITHMS)
def test_every_method_gives_real_sources_from_real_data(method):
    rng = np.random.default_rng(1)
    sources, mixing = distinct_sources(rng, float), rng.standard_normal((3, 3))
    found = separate(mixing @ sources, method)
    assert found.sources.dtype == float
    assert worst_sir(found.unmixing, mixing, sources) > 15


@pytest.mark.parametrize("statistics", ["lags", "blocks"])
def test_complex_sources_with_mirrored_spectra(statistics):
    rng = np.random.default_rng(0)
    sources = np.array([lfilter([1], [1, pole], draw(rng, 8000, complex)) for pole in (0.9j, -0.9j)])
    mixing = draw(rng, (2, 2), complex)
    assert worst_sir(separate(mixing @ sources, statistics=statistics).unmixing, mixing, sources) > 25


def test_cumulants_vanish_for_gaussian_signals_even_if_not_circular():
    rng = np.random.default_rng(0)
    data = draw(rng, (3, 4), complex) @ rng.standard_normal((4, 100_000))
    assert np.abs(separate(data, statistics="cumulants", max_sweeps=0).matrices[1:]).max() < 0.1


def test_cumulants_of_many_channels_are_bounded_and_still_separate():
    rng = np.random.default_rng(0)
    sources, mixing = rng.uniform(-1, 1, (16, 30_000)), rng.standard_normal((16, 16))
    found = separate(mixing @ sources, statistics="cumulants")
    assert len(found.matrices) == 73
    assert worst_sir(found.unmixing, mixing, sources) > 20


def test_blocks_stay_positive_definite_through_digital_silence():
    rng = np.random.default_rng(0)
    sources, mixing = distinct_sources(rng, float), rng.standard_normal((3, 3))
    sources = np.hstack([sources, 0 * sources, -sources])  # the mean is zero, so silence stays zero
    sources[0, :2000] = sources[0, 12_000:14_000] = 0
    matrices = separate(mixing @ sources, statistics="blocks").matrices
    assert np.linalg.eigvalsh(matrices).min() > 0
    found = separate(mixing @ sources, "pham", "blocks")
    np.testing.assert_array_equal(found.matrices, matrices)
    assert worst_sir(found.unmixing, mixing, sources) > 30


@pytest.mark.parametrize("statistics", STATISTICS)
def test_a_short_record(statistics):
    time = np.arange(200)
    sources = np.array([np.sin(0.3 * time), np.sign(np.sin(0.83 * time))])
    mixing = np.array([[1, 0.7], [0.4, 1]])
    assert worst_sir(separate(mixing @ sources, statistics=statistics).unmixing, mixing, sources) > 20


def test_sources_that_the_statistics_cannot_tell_apart_get_a_note():
    data = np.random.default_rng(0).uniform(size=(3, 20_000))
    found = separate(data, statistics="lags")
    assert sirs(found.unmixing, np.eye(3)).max() < 10
    assert found.still_mixed == (0, 1, 2)
    assert found.notes[0].startswith("Sources 1, 2 and 3 may still be mixed")
    assert "auto" in found.notes[0]
    assert separate(data, statistics="cumulants").notes == ()


@pytest.fixture(scope="module")
def ecg():
    if not ECG.exists():
        pytest.skip("the DaISy foetal ECG is not beside this checkout")
    return np.loadtxt(ECG)[:, 1:].T


def foetal_count(signals):
    """How many signals' energy repeats clearly at 134 beats a minute, searched from 0.3 s to 1.2 s."""
    count = 0
    for signal in signals - signals.mean(axis=1, keepdims=True):
        energy = signal**2 - np.mean(signal**2)
        correlation = np.correlate(energy, energy, "full")[len(energy) - 1 :]
        lag = 75 + correlation[75:301].argmax()
        count += abs(60 * 250 / lag - 134) < 3 and correlation[lag] > 0.4 * correlation[0]
    return count


@pytest.mark.parametrize(("statistics", "least"), [("lags", 2), ("blocks", 1), ("cumulants", 2), ("auto", 1)])
def test_separate_finds_the_foetal_heartbeat(ecg, statistics, least):
    assert foetal_count(ecg) == 0
    assert foetal_count(separate(ecg, statistics=statistics).sources) >= least


def test_diagonalize_finds_the_foetal_heartbeat_without_whitening(ecg):
    centred = ecg - ecg.mean(axis=1, keepdims=True)
    lagged = np.array([centred[:, lag:] @ centred[:, : ecg.shape[1] - lag].T for lag in range(13)])
    assert foetal_count(diagonalize(lagged + lagged.swapaxes(1, 2)).V @ centred) == 2


def test_a_function_is_a_method():
    def two_matrices(matrices):
        return np.linalg.eig(matrices[1] @ np.linalg.inv(matrices[0])).eigenvectors.T

    rng = np.random.default_rng(1)
    sources, mixing = distinct_sources(rng, float), rng.standard_normal((3, 3))
    found = separate(mixing @ sources, two_matrices, keep_history=True)
    assert found.result.status == "converged"
    assert worst_sir(found.unmixing, mixing, sources) > 20
