"""The cocktail party and the radio receiver, checked from what a page would serve."""

import io
from importlib.resources import files

import numpy as np
import pytest
import soundfile

from jdcore.demos import cocktail, radio
from jdcore.numerics.metrics import off_diagonal_share


def party(count=3, **settings):
    return cocktail.mix({name: cocktail.load_clip(name) for name in list(cocktail.CLIPS)[:count]}, **settings)


def served(signals):
    return np.array([soundfile.read(io.BytesIO(cocktail.wav_bytes(signal)))[0] for signal in signals])


def tone(hertz, rate, seconds):
    return np.sin(2 * np.pi * hertz * np.arange(int(seconds * rate)) / rate)


def test_clips_are_small_and_labelled_as_synthetic():
    contents = [file.read_bytes() for file in (files("jdcore.demos") / "clips").iterdir()]
    assert sum(map(len, contents)) < 1.5e6
    assert all(b"Synthetic sound" in content for content in contents)
    for name, label in cocktail.CLIPS.items():
        assert len(cocktail.load_clip(name)) == 8 * cocktail.RATE
        assert "synthe" in label


@pytest.mark.parametrize(("count", "snr_db", "statistics"), [(2, None, "blocks"), (4, 40, "lags")])
def test_the_served_audio_measures_the_stated_ratios(count, snr_db, statistics):
    scene = party(count, snr_db=snr_db)
    unmixed = scene.unmix("cjdi", statistics)
    clean = served(scene.sources)
    for signals in (scene.mixed(), unmixed.outputs(0), unmixed.outputs(1), unmixed.outputs()):
        for i, heard in enumerate(served(signals.samples)):
            terms = np.linalg.solve(clean @ clean.T, clean @ heard)[:, None] * clean
            wanted, others = np.sum(terms[i] ** 2), np.sum(np.delete(terms, i, 0).sum(axis=0) ** 2)
            assert 10 * np.log10(wanted / others) == pytest.approx(signals.sir_db[i], abs=1e-3)
            noise = np.sum((heard - terms.sum(axis=0)) ** 2)
            assert 10 * np.log10(wanted / noise) == pytest.approx(signals.snr_db[i], abs=1e-3)
    assert scene.mixed().sir_db.max() < 8
    assert unmixed.outputs().sir_db.min() > 20


def test_outputs_and_matrices_come_apart_in_the_sounds_order():
    scene = party()
    unmixed = scene.unmix("cjdi", "lags")
    final = unmixed.outputs(unmixed.sweeps)
    np.testing.assert_allclose(final.global_matrix, np.eye(3), atol=0.05)
    np.testing.assert_allclose(final.samples, final.global_matrix @ scene.sources, atol=1e-9)
    shares = [off_diagonal_share(np.eye(3), unmixed.matrices(sweep)) for sweep in (0, -1)]
    assert shares[1] < shares[0] / 20
    profiles = np.einsum("kii->ik", unmixed.matrices())
    profiles = profiles / np.linalg.norm(profiles, axis=1, keepdims=True)
    assert unmixed.mou == pytest.approx(np.abs(np.triu(profiles @ profiles.T, 1)).max(), abs=0.01)
    with pytest.raises(ValueError, match="no sweep 999"):
        unmixed.outputs(999)


def test_the_sliders_morph_one_scene():
    mixings = np.array([party(4, alike=alike, seed=5).mixing for alike in np.linspace(0, 1, 11)])
    assert (np.diff(np.linalg.cond(mixings)) > 0).all()
    assert np.abs(np.diff(mixings, axis=0)).max() < 0.5
    quiet = party().sensors
    loud, soft = (party(snr_db=level).sensors - quiet for level in (20, 40))
    np.testing.assert_allclose(loud, 10 * soft, atol=1e-12)
    np.testing.assert_allclose(loud.std(axis=1) / quiet.std(axis=1), 0.1, rtol=0.02)


@pytest.mark.parametrize("rate", [8000, 44_100, 48_000])
def test_own_sounds_keep_their_pitch_and_join_the_party(rate):
    sound = cocktail.as_sound(np.rint(9000 * tone(1000, rate, 2) * [[1], [0.5]] + 70).astype(np.int16), rate)
    assert len(sound) == 2 * cocktail.RATE
    assert np.abs(np.fft.rfft(sound)).argmax() == 2000
    scene = cocktail.mix({"mine": sound, "train": cocktail.load_clip("train")})
    assert scene.sensors.shape == (2, 8 * cocktail.RATE)
    assert scene.unmix("cjdi", "blocks").outputs().sir_db.min() > 30


def test_a_long_sound_is_cut():
    assert len(cocktail.as_sound(tone(100, 8000, 25), 8000)) == 20 * cocktail.RATE


def test_wav_is_16_bit_and_never_clips():
    click = np.zeros(1000)
    click[[5, 6]] = 1e9, -5e8
    assert soundfile.info(io.BytesIO(cocktail.wav_bytes(click))).subtype == "PCM_16"
    np.testing.assert_allclose(served([click])[0, 5:7], [0.98, -0.49], atol=1e-4)
    assert not served([0 * click]).any()


def test_plot_data_show_a_tone_where_and_when_it_sounds():
    sound = np.r_[np.zeros(cocktail.RATE), 3 * tone(1000, cocktail.RATE, 1)]
    seconds, low, high = cocktail.waveform(sound)
    np.testing.assert_allclose(high - low, 2 * (seconds >= 1))
    seconds, hertz, levels = cocktail.spectrogram(sound)
    assert hertz[levels[:, -1].argmax()] == 1000
    assert levels.max() == 0
    np.testing.assert_allclose(levels[:, seconds < 0.9], -70)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: cocktail.as_sound(np.zeros(20_000), 8000), "silent"),
        (lambda: cocktail.as_sound(np.ones(100), 8000), "shorter"),
        (lambda: cocktail.as_sound(np.ones(9000), None), "sample rate"),
        (lambda: cocktail.as_sound(np.ones((9000, 2)), 8000), "shaped"),
        (lambda: cocktail.as_sound(np.r_[1, np.nan, np.ones(9000)], 8000), "Sample 2"),
        (lambda: cocktail.load_clip("../tune"), "Unknown clip"),
        (lambda: cocktail.mix(dict.fromkeys("ab", cocktail.load_clip("tune"))), "copy"),
        (lambda: party(1), "two to four"),
        (lambda: party(alike=2), "alike"),
        (lambda: party(snr_db=np.nan), "snr_db"),
        (lambda: radio.receive(spacing_deg=0), "spacing_deg"),
    ],
)
def test_bad_settings_name_their_cause(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt()


@pytest.mark.parametrize("seed", range(5))
def test_smeared_constellations_snap_into_points(seed):
    scene = radio.receive(seed=seed)
    unmixed = scene.unmix("cjdi", radio.STATISTICS)
    assert radio.symbol_error_rates(scene, scene.mixed()).min() > 0.2
    assert radio.symbol_error_rates(scene, unmixed.outputs(0)).max() > 0.2
    assert radio.symbol_error_rates(scene, unmixed.outputs()).max() == 0
    assert np.abs(unmixed.outputs().samples - scene.sources).mean() < 0.07


def test_close_transmitters_drown_in_noise_but_not_without_it():
    for snr_db, readable in ((None, True), (20, False)):
        scene = radio.receive(spacing_deg=3, snr_db=snr_db)
        errors = radio.symbol_error_rates(scene, scene.unmix("cjdi", radio.STATISTICS).outputs())
        assert (errors.max() == 0) == readable
