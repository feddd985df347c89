"""`statistics="auto"`, the warning of outputs that are still mixed, and cleaning."""

import numpy as np
import pytest
import soundfile

from benchmarks import sources
from benchmarks.separation import FIXED, SEEDS, worst_sir
from benchmarks.sources import SHARED_DATA, mixture
from jdcore import load_signals, separate
from jdcore.cli import main
from jdcore.demos.cocktail import RATE, load_clip
from jdcore.separation.checking.doubts import named_sources
from jdcore.separation.checking.leaks import estimate_leaks
from jdcore.separation.whitening import whiten


def median_sir(draw, statistics, snr_db=None, **options):
    scenes = [mixture(draw, seed, snr_db) for seed in range(7)]
    return np.median([worst_sir(separate(s.sensors, "cjdi", statistics, **options).unmixing, s) for s in scenes])


def three_clips(rng):
    return sources.excerpts(rng, 2, 8000)


def two_talkers_with_delays():
    first, second = (load_clip(name)[: 3 * RATE] for name in ("train", "weather"))
    return np.array([first + 0.8 * np.roll(second, 9), 0.8 * np.roll(first, 7) + second]), [first, np.roll(second, 9)]


@pytest.mark.parametrize(
    ("draw", "best"),
    [
        (three_clips, "blocks"),
        (sources.resonances, "lags"),
        (sources.white, "cumulants"),
        (sources.radio_symbols, "cumulants"),
    ],
)
def test_auto_keeps_up_with_the_statistics_that_suit_the_sources(draw, best):
    assert median_sir(draw, "auto") > median_sir(draw, best) - 2


@pytest.mark.parametrize("draw", [sources.mixed_kinds, sources.complex_mixed_kinds])
def test_only_auto_separates_sources_of_different_kinds(draw):
    assert median_sir(draw, "auto") > 20
    assert max(median_sir(draw, name) for name in FIXED) < 15


@pytest.mark.parametrize("snr_db", [30, 20])
def test_the_refinement_does_not_take_noise_in_the_pauses_for_leaks(snr_db):
    assert median_sir(three_clips, "auto", snr_db) > median_sir(three_clips, "auto", snr_db, refine=False)


def test_the_refinement_seldom_spoils_noisy_sources_that_differ_only_in_spectrum():
    losses = []
    for seed in range(100, 130):
        scene = mixture(sources.resonances, seed, 15)
        found = separate(scene.sensors, statistics="auto", keep_history=True)
        losses.append(worst_sir(found.history[-1], scene) - worst_sir(found.unmixing, scene))
    assert np.percentile(losses, 90) < 3


@pytest.mark.parametrize(("snr_db", "least_lead"), [(None, -2), (25, 0)])
def test_auto_keeps_up_with_lags_on_gaussian_resonances(snr_db, least_lead):
    scenes = [mixture(sources.resonances, seed, snr_db) for seed in SEEDS]
    auto, lags = (
        np.median([worst_sir(separate(s.sensors, statistics=name).unmixing, s) for s in scenes])
        for name in ("auto", "lags")
    )
    assert auto > lags + least_lead


def test_spectra_that_are_no_resonances_are_not_fitted_as_such():
    def combs(rng):
        noises = {lag: rng.standard_normal(6000) for lag in (7, 11, 30)}
        return [noise + 0.8 * np.roll(noise, lag) for lag, noise in noises.items()]

    assert median_sir(combs, "auto") > 25


def test_the_history_is_the_algorithms_own_work():
    scene = mixture(sources.white, 0)
    found = separate(scene.sensors, statistics="auto", keep_history=True)
    swept = separate(scene.sensors, statistics="auto", refine=False)
    assert found.refinement_rounds > swept.refinement_rounds == 0
    assert worst_sir(found.history[-1], scene) == pytest.approx(worst_sir(swept.unmixing, scene))
    unmixed = scene.unmix("cjdi", "auto")
    assert unmixed.last_step == unmixed.sweeps + 1
    assert unmixed.outputs().sir_db.min() > unmixed.outputs(unmixed.sweeps).sir_db.min()


@pytest.mark.parametrize(("draw", "leak"), [(sources.mixed_kinds, 0.1), (sources.complex_mixed_kinds, 0.1j)])
def test_a_known_leak_is_measured(draw, leak):
    white = whiten(mixture(draw, 0).sources)
    truth = np.zeros((6, 6), type(leak))
    truth[2, 4] = leak
    V = (np.eye(6) + truth) @ np.linalg.inv(white.matrix)
    np.testing.assert_allclose(estimate_leaks(V, white, [white.signals]).sizes[2:, 2:], truth[2:, 2:], atol=0.04)


def test_only_the_sources_that_nothing_can_tell_apart_are_named():
    rng = np.random.default_rng(0)
    signals = np.array([*sources.white(rng, 1), *rng.standard_normal((2, sources.SAMPLES))])
    mixing = rng.standard_normal((4, 4))
    found = separate(mixing @ signals, statistics="auto")
    gaussian = np.flatnonzero(np.abs(found.unmixing @ mixing).argmax(axis=1) >= 2)
    assert found.still_mixed == tuple(gaussian)
    assert found.notes[0].startswith(f"Sources {gaussian[0] + 1} and {gaussian[1] + 1} may still be mixed")


def test_an_even_mixture_is_not_taken_for_a_separation():
    signals = np.random.default_rng(0).uniform(-1, 1, (2, 8000))
    found = separate([[1, 1], [1, -0.99]] @ signals, lambda matrices: np.array([[1.0, 1], [1, -1]]))
    assert np.abs(np.corrcoef(found.sources, signals)[:2, 2:]).max() < 0.8
    assert found.still_mixed == (0, 1)


@pytest.mark.parametrize("statistics", ["lags", "auto"])
def test_delays_leave_the_outputs_mixed_and_say_so(statistics):
    found = separate(two_talkers_with_delays()[0], statistics=statistics)
    assert found.still_mixed == (0, 1)
    assert found.has_echoes
    assert "--room" in found.notes[-1]


def test_the_room_is_suggested_only_for_sound_with_delays():
    assert not separate(two_talkers_with_delays()[0], rate=250).has_echoes
    assert not any(separate(mixture(three_clips, seed, 20).sensors, rate=8000).has_echoes for seed in range(5))


def test_long_runs_of_sources_are_named_by_their_ends():
    assert named_sources((1,)) == "source 2"
    assert named_sources((0, 1, 4, 5, 6, 7)) == "sources 1, 2 and 5 to 8"


def test_auto_settles_on_real_eeg_and_running_out_names_the_option():
    if not (SHARED_DATA / "eeg_64.edf").exists():
        pytest.skip("the EEG is not in ../shared/data")
    eeg = load_signals(SHARED_DATA / "eeg_64.edf").data
    assert separate(eeg, statistics="auto", refine=False).result.status == "converged"
    assert "max_sweeps, or --max-sweeps" in " ".join(separate(eeg[:8], max_sweeps=1).notes)


def test_a_long_silence_does_not_disturb_the_refinement():
    scene = mixture(three_clips, 0)
    found = separate(np.pad(scene.sensors, [(0, 0), (0, 36_000)]), statistics="auto")
    assert worst_sir(found.unmixing, scene) > 30


def test_cleaning_takes_out_one_source_and_keeps_units_offsets_and_flat_channels():
    scene = mixture(sources.radio_symbols, 0)
    units = np.array([[1e-6], [1], [1e3]])
    data = np.vstack([units * (scene.sensors + 5), np.full(sources.SAMPLES, 7)])
    found = separate(data, statistics="auto")
    row = np.abs(found.sources @ scene.sources[0].conj()).argmax()
    cleaned = found.without(row)
    np.testing.assert_allclose(cleaned[:3] / units, scene.mixing[:, 1:] @ scene.sources[1:] + 5, atol=0.1)
    np.testing.assert_allclose(cleaned[3], 7)
    np.testing.assert_allclose(found.without([]), data)
    for bad in (3, -1, [0.5], "1"):
        with pytest.raises(ValueError, match="row"):
            found.without(bad)


def test_the_command_separates_a_room(tmp_path, capsys):
    heard, talkers = two_talkers_with_delays()
    soundfile.write(tmp_path / "room.wav", heard.T / 2, RATE)
    assert main(["separate", str(tmp_path / "room.wav")]) == 0
    assert "--room" in capsys.readouterr().out
    assert main(["separate", str(tmp_path / "room.wav"), "--room", "--out", str(tmp_path / "out")]) == 0
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == [
        "separation.npz",
        "sources.csv",
        "sources.wav",
    ]
    found = np.load(tmp_path / "out" / "separation.npz")["sources"]
    assert np.abs(np.corrcoef(talkers, found)[:2, 2:]).max(axis=1).min() > 0.97

    np.save(tmp_path / "no_rate.npy", heard)
    assert main(["separate", str(tmp_path / "no_rate.npy"), "--room"]) == 1
    assert "--rate" in capsys.readouterr().err
