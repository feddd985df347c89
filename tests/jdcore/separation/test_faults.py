"""Bad stretches and drift: what is left out, what is said, and what must be left alone."""

from functools import partial

import numpy as np
import pytest
from scipy.signal import butter, sawtooth, sosfilt

from benchmarks import sources, untidy
from benchmarks.separation import worst_sir
from benchmarks.sources import mixture
from jdcore import load_signals, separate
from jdcore.cli import main


def breathing(rng):
    return [np.sin(np.arange(untidy.SAMPLES) / 200), *untidy.rhythms(rng, 2)]


def slow_shapes(rng):
    time = np.linspace(0, 8, 2000)
    return [np.sin(2 * time), np.sign(np.sin(3 * time)), sawtooth(2 * np.pi * time)]


def voices(rng):
    return sources.excerpts(rng, 2, 8000)


def left_out(found):
    mask = np.zeros(found.sources.shape[1], dtype=bool)
    for start, stop in found.bad_stretches:
        mask[start:stop] = True
    return mask


@pytest.mark.parametrize("draw", [untidy.rhythms, untidy.blinks])
@pytest.mark.parametrize("fault", untidy.STRETCHES)
def test_a_bad_stretch_is_left_out_and_named(fault, draw):
    scene = mixture(draw, 1)
    data = untidy.STRETCHES[fault](scene.sensors, np.random.default_rng(1))
    change = data - scene.sensors
    is_spoilt = (np.abs(change - np.median(change, axis=1, keepdims=True)) > 1e-6).any(axis=0)
    found = separate(data, statistics="auto")
    assert worst_sir(found.unmixing, scene) > 20
    assert left_out(found)[is_spoilt].all()
    assert left_out(found).mean() < is_spoilt.mean() + 0.09  # a blink right after a fault goes with it
    assert f" {found.bad_stretches[0][0] + 1}" in found.notes[0]
    assert found.notes[0].startswith("Channel 2 alone") == ("one channel" in fault)


@pytest.mark.parametrize("draw", [voices, untidy.heartbeats, sources.radio_symbols])
def test_a_burst_is_found_among_loud_or_complex_sources(draw):
    scene = mixture(draw, 0)
    found = separate(untidy.burst(scene.sensors, np.random.default_rng(0)), statistics="auto")
    assert len(found.bad_stretches) == 1
    clean = separate(scene.sensors, statistics="auto")
    assert worst_sir(found.unmixing, scene) > min(worst_sir(clean.unmixing, scene) - 5, 30)


def test_a_low_thump_is_left_out_though_voices_are_heard_through_it():
    data = mixture(voices, 0).sensors
    thump = sosfilt(butter(4, 0.05, output="sos"), np.random.default_rng(0).standard_normal((3, 1500)))
    data[:, 8000:9500] += 100 * thump
    assert left_out(separate(data, rate=8000))[8100:9400].all()


@pytest.mark.parametrize("fill", [0, -9999, "the last value"])
def test_a_gap_is_named_to_the_sample_whatever_fills_it(fill):
    data = mixture(untidy.rhythms, 0).sensors
    data[:, 500:750] = data[:, [500]] if isinstance(fill, str) else fill
    found = separate(data, rate=250)
    assert found.bad_stretches == ((500, 750),)
    assert "samples 501 to 750 (2 to 3 s)" in found.notes[0]


def test_many_lost_samples_are_all_left_out():
    scene = mixture(untidy.rhythms, 0)
    data = scene.sensors + np.array([[500], [-300], [800], [40]])
    data[:, ::50] = 0
    found = separate(data, statistics="auto")
    assert len(found.bad_stretches) == 150
    assert "146 more" in found.notes[0]
    assert worst_sir(found.unmixing, scene) > 20


NOISE = np.random.default_rng(0).standard_normal((4, 250))
OTHER_FAULTS = {
    "a mild burst": 5 * NOISE,
    "a burst in half the channels": 30 * NOISE * [[1], [1], [0], [0]],
    "a level that jumps and returns": 100 * NOISE[:, :1],
    "a slow movement": 10 * NOISE.cumsum(axis=1) * np.hanning(250),
    "an electrode's pop": np.outer([0, 100, 0, 0], np.exp(-np.arange(250) / 40)),
}


@pytest.mark.parametrize("fault", OTHER_FAULTS)
def test_blinks_do_not_hide_a_lesser_fault(fault):
    scene = mixture(untidy.blinks, 4)
    data = scene.sensors.copy()
    data[:, 3000:3250] += OTHER_FAULTS[fault]
    found = separate(data, statistics="auto")
    assert left_out(found)[3050:3100].all()
    assert worst_sir(found.unmixing, scene) > 20


def test_a_single_event_that_could_be_a_source_is_kept_and_named():
    data = mixture(untidy.rhythms, 0).sensors
    data[:, 3000:3250] += np.outer([90, -60, 70, 40], np.hanning(250))
    found = separate(data)
    assert found.bad_stretches == ()
    assert "It was kept" in found.notes[0]


def test_single_zeros_in_one_channel_are_left_out():
    data = mixture(untidy.rhythms, 0).sensors + 500
    data[1, [100, 2000, 5000]] = 0
    found = separate(data)
    assert found.bad_stretches == ((100, 101), (2000, 2001), (5000, 5001))
    assert found.notes[0].startswith("Channel 2 alone")


def test_a_clipped_channel_is_named():
    data = mixture(untidy.rhythms, 0).sensors
    data[2] = data[2].clip(*np.quantile(data[2], [0.02, 0.98]))
    assert separate(data).notes[0].startswith("Channel 3 is clipped")


@pytest.mark.parametrize("snr_db", [None, 30])
@pytest.mark.parametrize(
    "draw",
    [
        untidy.blinks,
        partial(untidy.blinks, others=1),
        untidy.heartbeats,
        untidy.brief_talk,
        voices,
        breathing,
        slow_shapes,
    ],
)
def test_clean_data_are_fitted_as_they_are(draw, snr_db):
    for seed in range(2):
        data = mixture(draw, seed, snr_db).sensors
        found, as_it_is = separate(data), separate(data, tidy=False)
        assert found.bad_stretches == ()
        assert not any("drift slowly" in note or "louder" in note for note in found.notes)
        np.testing.assert_array_equal(found.sources, as_it_is.sources)


@pytest.mark.parametrize("hiss", [0, 1e-3])
def test_a_few_words_in_a_long_silence_are_no_fault(hiss):
    rng = np.random.default_rng(0)
    talk = np.zeros((3, 200_000))
    for row, words, start in zip(talk, sources.excerpts(rng, 1.5), (20_000, 30_000, 150_000), strict=True):
        row[start : start + len(words)] = words * np.hanning(len(words)) ** 0.2
    data = (np.eye(3) + 0.3) @ talk + hiss * rng.standard_normal(talk.shape)
    assert separate(data).bad_stretches == ()


def test_silence_is_no_gap():
    fade = np.hanning(16_000)
    data = np.pad(mixture(voices, 0).sensors * fade, [(0, 0), (3000, 3000)])
    assert separate(np.rint(3000 * data)).bad_stretches == ()


def test_a_real_heartbeat_is_no_fault(foetal_ecg_path):
    ecg = load_signals(foetal_ecg_path).data
    for rows in (slice(None), slice(0, 2), slice(5, 8), slice(2, 6)):
        assert separate(ecg[rows]).bad_stretches == ()


@pytest.mark.parametrize("drift", untidy.DRIFTS)
def test_auto_fits_without_drift_and_other_statistics_name_it(drift):
    scene = mixture(untidy.rhythms, 2)
    data = untidy.DRIFTS[drift](scene.sensors, np.random.default_rng(2))
    found = separate(data, statistics="auto")
    assert worst_sir(found.unmixing, scene) > 20
    assert "fitted without the drift" in found.notes[0]
    by_lags = separate(data)
    assert "drift" in by_lags.notes[0]
    assert by_lags.still_mixed


@pytest.mark.parametrize(
    ("draw", "least_db"), [(untidy.rhythms, 20), (voices, 20), (partial(sources.white, each=2), 15)]
)
def test_sources_come_apart_under_a_random_walk(draw, least_db):
    sirs = []
    for seed in range(5):
        scene = mixture(draw, seed)
        data = untidy.random_walk(scene.sensors, np.random.default_rng(seed))
        sirs.append(worst_sir(separate(data, statistics="auto").unmixing, scene))
    assert np.median(sirs) > least_db


@pytest.mark.parametrize("snr_db", [15, 25])
@pytest.mark.parametrize("draw", [breathing, slow_shapes])
def test_a_slow_source_in_noise_is_not_taken_for_drift(draw, snr_db):
    for seed in range(8):
        data = mixture(draw, seed, snr_db).sensors
        found, as_it_is = (separate(data, statistics="auto", tidy=tidy) for tidy in (True, False))
        np.testing.assert_array_equal(found.unmixing, as_it_is.unmixing)


@pytest.mark.parametrize("method", ["uwedge", "pham", "jade", "gevd"])
def test_other_methods_can_fit_on_the_statistics_that_a_random_walk_needs(method):
    scene = mixture(untidy.rhythms, 1)
    found = separate(untidy.random_walk(scene.sensors, np.random.default_rng(1)), method, "auto")
    assert found.result.status != "failed"
    assert worst_sir(found.unmixing, scene) > 10 or found.still_mixed


def test_with_drift_and_a_burst_the_fields_still_fit_together():
    scene = mixture(untidy.rhythms, 2)
    rng = np.random.default_rng(0)
    data = untidy.wander(untidy.burst(scene.sensors, rng), rng)
    found = separate(data, statistics="auto", keep_history=True, refine=False)
    assert worst_sir(found.unmixing, scene) > 20
    kept = found.sources[:, ~left_out(found)]
    np.testing.assert_allclose([kept.mean(axis=1), kept.std(axis=1)], [[0] * 4, [1] * 4], atol=1e-9)
    np.testing.assert_allclose(found.transform(data), found.sources, atol=1e-9)
    np.testing.assert_allclose(found.without([]), data, atol=1e-9)
    np.testing.assert_allclose(found.history[-1], found.unmixing)


def test_the_command_names_a_gap_in_seconds_unless_told_not_to_look(tmp_path, capsys):
    data = mixture(untidy.rhythms, 0).sensors
    data[:, 500:750] = 0
    np.savez(tmp_path / "gap.npz", data=data, fs=250)
    assert main(["separate", str(tmp_path / "gap.npz")]) == 0
    assert "(2 to 3 s)" in capsys.readouterr().out
    assert main(["separate", str(tmp_path / "gap.npz"), "--no-tidy"]) == 0
    assert "(2 to 3 s)" not in capsys.readouterr().out


@pytest.mark.parametrize("hiss", [0, 0.02])
@pytest.mark.parametrize("sensors", [5, 12])
def test_a_burst_is_no_source_where_there_are_sensors_to_spare(sensors, hiss):
    rng = np.random.default_rng(0)
    data = rng.standard_normal((sensors, 4)) @ mixture(untidy.rhythms, 0).sources
    data += hiss * rng.standard_normal(data.shape)
    assert all(len(separate(untidy.burst(data, rng)).bad_stretches) == 1 for _ in range(3))
