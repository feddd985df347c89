"""Clean recordings that look faulty or mislead "auto", and the reported cases."""

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter
from scipy.signal import sawtooth

from benchmarks import sources, untidy
from benchmarks.separation import worst_sir
from benchmarks.sources import SHARED_DATA, mixture
from jdcore import load_signals, separate
from jdcore.demos.scene import Scene


def hit(rng):
    return sources.ringing(rng, rng.integers(2, 5), rng.choice([1000, 5000]), rng.choice([0, 150]))


def pictures(rng):
    return [(gaussian_filter(rng.standard_normal((128, 128)), 6) > 0).ravel() * 1.0 for _ in range(2)]


@pytest.mark.parametrize("snr_db", [None, 40, 20])
def test_the_hit_that_makes_a_structure_ring_is_kept(snr_db):
    for seed in range(6):
        data = mixture(hit, seed, snr_db).sensors
        found = separate(data)
        assert found.bad_stretches == ()
        assert not found.has_echoes
        np.testing.assert_array_equal(found.sources, separate(data, tidy=False).sources)


@pytest.mark.parametrize("draw", [sources.ringing, sources.three_waves])
@pytest.mark.parametrize("snr_db", [None, 40])
def test_auto_keeps_the_fit_on_lags_where_that_is_better(draw, snr_db):
    losses = []
    for seed in range(6):
        scene = mixture(draw, seed, snr_db)
        auto, lags = (separate(scene.sensors, statistics=name) for name in ("auto", "lags"))
        losses.append(worst_sir(lags.unmixing, scene) - worst_sir(auto.unmixing, scene))
        assert (auto.matrix_names == lags.matrix_names) == np.array_equal(auto.unmixing, lags.unmixing)
        assert not any("filter" in note for note in auto.notes + lags.notes)
    assert max(losses) < 3


@pytest.mark.parametrize("silence", [0, 5, 40])
@pytest.mark.parametrize("statistics", ["lags", "auto"])
def test_waves_that_start_at_zero_are_fitted_whole(silence, statistics):
    angle = 2 * np.pi * np.arange(1500) / 1500
    waves = np.array([np.sin(7 * angle), np.sign(np.sin(11 * angle)), sawtooth(17 * angle + np.pi)])
    data = (np.eye(3) + 0.6) @ np.pad(waves, [(0, 0), (silence, 0)])
    found = separate(data, statistics=statistics)
    assert found.notes == ()
    np.testing.assert_array_equal(found.sources, separate(data, statistics=statistics, tidy=False).sources)


def test_a_knock_is_left_out_and_the_only_words_are_kept():
    scene = mixture(untidy.brief_talk, 0)
    data = scene.sensors.copy()
    data[:, 50_000:50_500] += 30 * np.random.default_rng(0).standard_normal((3, 500))
    found = separate(data, statistics="auto")
    ((start, stop),) = found.bad_stretches
    assert 49_000 < start <= 50_000 and 50_500 <= stop < 52_000
    assert worst_sir(found.unmixing, scene) > 25


def test_sources_with_one_period_are_no_echoes():
    def hums(rng):
        angle = 0.02 * np.arange(16_000)
        return list([np.sin(angle), np.sign(np.cos(angle))] + 0.1 * rng.standard_normal((2, 16_000)))

    assert not any(separate(mixture(draw, seed).sensors).has_echoes for draw in (pictures, hums) for seed in range(6))


def case(name, statistics):
    """The separation of a reported recording, and its worst SIR."""
    path = SHARED_DATA / "cases" / f"{name}.npz"
    if not path.exists():
        pytest.skip(f"{path.name} is not in ../shared/data/cases")
    stored = np.load(path)
    beside = path.with_name(f"{name}_mixing.txt")
    mixing = stored["true_mixing"] * stored["source_std"] if "true_mixing" in stored else np.loadtxt(beside)
    found = separate(load_signals(path).data, statistics=statistics)
    return found, worst_sir(found.unmixing, Scene((), None, mixing, None))


@pytest.mark.parametrize("statistics", ["lags", "auto"])
@pytest.mark.parametrize(
    ("name", "least_db"), [("hammer_clean", 24), ("hammer_noisy", 27), ("three_waves", 24), ("starts_at_zero", 27)]
)
def test_the_reported_clean_cases(name, least_db, statistics):
    found, sir = case(name, statistics)
    assert round(sir) >= least_db
    assert found.notes == ()


@pytest.mark.parametrize("name", ["bad_stretch", "first_sample_zero", "drift"])
def test_the_reported_faults(name):
    found, sir = case(name, "auto")
    assert sir > 20
    assert len(found.notes) == 1


def test_the_reported_pictures_are_sent_to_auto_and_not_to_the_room():
    (note,) = case("two_pictures", "lags")[0].notes
    assert '"auto"' in note
    assert case("two_pictures", "auto")[0].notes == ()
