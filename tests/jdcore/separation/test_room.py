"""`separate_room`, on echoes made here by plain convolution."""

import tracemalloc

import numpy as np
import pytest
from scipy import signal

from benchmarks.room_mixtures import HAS_OFFICE, office_responses, output_sirs, speaker, through_responses
from jdcore.demos.cocktail import RATE, equally_loud, load_clip
from jdcore.separation.room import separate_room, spectra
from jdcore.separation.room.filters import filter_in_place
from jdcore.separation.room.ordering import in_order, talker_order

LOW_RATE = 2000  # few frequencies, so quick


def voices_at_microphones(count, rate=LOW_RATE, seed=0):
    """(talkers, microphones, samples): each path is a delay and a tail of random echoes."""
    rng = np.random.default_rng(seed)
    clips = [signal.resample_poly(load_clip(name), rate, RATE) for name in ("recipe", "train", "weather")[:count]]
    taps = int(0.12 * rate)
    paths = rng.standard_normal((count, count, taps)) * np.exp(-7 * np.arange(taps) / taps) * 3 / np.sqrt(taps)
    for path in paths.reshape(-1, taps):
        path[rng.integers(taps // 30)] += 1
    voices = np.array([signal.fftconvolve([clip / clip.std()], ways) for clip, ways in zip(clips, paths, strict=True)])
    return voices - voices.mean(axis=2, keepdims=True)


def errors_db(sources, voices):
    """How far below each talker, as the first microphone hears it, is the error of the nearest source."""
    return [10 * np.log10(voice.var() / (sources - voice).var(axis=1).min()) for voice in voices[:, 0]]


@pytest.fixture(scope="module")
def pair():
    voices = voices_at_microphones(2)
    return voices, separate_room(voices.sum(axis=0), LOW_RATE)


@pytest.mark.parametrize(("count", "rate", "least_db"), [(2, 11_025, 15), (3, LOW_RATE, 12)])
def test_each_talker_comes_back_as_the_first_microphone_hears_it(count, rate, least_db):
    voices = voices_at_microphones(count, rate)
    data = voices.sum(axis=0)
    progress = []
    found = separate_room(data, rate, on_progress=progress.append)
    assert min(errors_db(found.sources, voices)) > least_db
    assert np.array_equal(data, voices.sum(axis=0))
    assert np.allclose(found.sources.sum(axis=0), data[0])
    assert (np.diff(found.sources.var(axis=1)) < 0).all()
    assert found.notes == ()
    assert not found.still_mixed
    assert progress == sorted(progress)
    assert (progress[0], progress[-1]) == (0, 1)


def test_the_filters_are_what_made_the_sources(pair):
    voices, found = pair
    data = voices.sum(axis=0)
    by_hand = [signal.fftconvolve(data, filters, "same", axes=1).sum(axis=0) for filters in found.filters]
    assert np.allclose(by_hand, found.sources)
    assert np.allclose(found.apply(data), found.sources)
    with pytest.raises(ValueError, match="for 2 microphones"):
        found.apply(np.vstack([data, data]))


@pytest.mark.parametrize("samples", [3, 40, 41, 500])
def test_filtering_in_stretches_is_one_convolution(samples):
    rng = np.random.default_rng(samples)
    filters = rng.standard_normal((2, 3, 15))
    data = rng.standard_normal((3, samples))
    whole = [signal.fftconvolve(data, row, axes=1).sum(axis=0)[7:-7] for row in filters]
    assert np.allclose(filter_in_place(filters, data), whole)


def test_units_and_offsets_change_nothing(pair):
    voices, found = pair
    scaled = separate_room((voices.sum(axis=0) + 40) * [[1e200], [-1e-9]], LOW_RATE)
    assert np.allclose(scaled.sources / 1e200, found.sources, atol=0.02)


def test_shuffled_frequencies_are_sorted():
    rng = np.random.default_rng(0)
    talkers = rng.standard_normal((301, 4, 200)) * rng.exponential(size=(4, 200))
    shuffles = np.array([rng.permutation(4) for _ in talkers])
    order = talker_order(np.eye(4)[shuffles], talkers)
    assert len(np.unique(in_order(shuffles, order), axis=0)) == 1


def two_matrices(matrices):
    return np.linalg.eigh(matrices[1::2].sum(axis=0))[1].conj().T


@pytest.mark.parametrize("method", ["pham", "uwedge", two_matrices])
def test_any_method_solves_the_frequencies(method, pair):
    voices, by_cjdi = pair
    found = separate_room(voices.sum(axis=0), LOW_RATE, method)
    assert min(errors_db(found.sources, voices)) > 10
    assert not np.allclose(found.unmixing, by_cjdi.unmixing)


def test_a_method_that_fails_is_reported(pair):
    found = separate_room(pair[0].sum(axis=0), LOW_RATE, lambda matrices: np.zeros((2, 2)))
    assert not found.solved.any()
    assert "failed at 100" in found.notes[0]
    assert np.isfinite(found.sources).all()


def test_a_long_recording_needs_one_copy_and_is_heard_throughout(monkeypatch):
    monkeypatch.setattr(spectra, "MOST_CELLS", 100_000)
    voices = np.tile(voices_at_microphones(2), 60)
    half = voices.shape[2] // 2
    voices[0, :, :half] = 0  # the first talker joins late
    data = voices.sum(axis=0)
    separate_room(data[:, -LOW_RATE:], LOW_RATE)  # loads the solver
    tracemalloc.start()
    found = separate_room(data, LOW_RATE)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert min(errors_db(found.sources, voices)) > 15
    assert peak < 2 * data.nbytes


def test_channels_that_are_the_same_are_named(pair):
    left, right = pair[0].sum(axis=0)
    mono = separate_room([left, 0.5 * left], LOW_RATE)
    assert "Channels 1 and 2 are the same" in mono.notes[0]
    assert "mono recording" in mono.notes[1]
    assert len(mono.notes) == 2
    assert np.allclose(mono.sources, [left])

    data = [0 * left, left, right, left - right]
    found = separate_room(data, LOW_RATE)
    assert ["silent" in found.notes[0], "mix of" in found.notes[1]] == [True, True]
    assert np.allclose(found.sources, pair[1].sources)
    assert np.allclose(found.apply(data), found.sources)


@pytest.mark.parametrize("hiss", [0, 0.01, 0.2])
@pytest.mark.parametrize("talker", [0, 1])
def test_one_talker_alone_is_named(talker, hiss, pair):
    voice = pair[0][talker]
    noise = hiss * np.random.default_rng(0).standard_normal(voice.shape)
    assert "one talker alone" in separate_room(voice + noise, LOW_RATE).notes[0]


def test_more_talkers_than_microphones_are_mostly_flagged():
    runs = [separate_room(voices_at_microphones(3, 4000, seed).sum(axis=0)[:2], 4000) for seed in range(5)]
    flagged = [found for found in runs if found.still_mixed]
    assert len(flagged) >= 4
    assert all("more of them than microphones" in found.notes[0] for found in flagged)


@pytest.mark.skipif(not HAS_OFFICE, reason="the office or the speech is not in ../shared/data")
def test_in_a_measured_office_two_talkers_come_apart_and_three_are_flagged():
    sounds = equally_loud({"aew": speaker("aew"), "axb": speaker("axb"), "clip": load_clip("train")})[:, : 6 * RATE]
    two = through_responses(sounds[:2], office_responses([1, 5]))
    found = separate_room(two.samples, RATE)
    assert output_sirs(found, two).mean() > 15
    assert not found.still_mixed
    assert separate_room(through_responses(sounds, office_responses([0, 3, 6])).samples, RATE).still_mixed


def test_a_spare_microphone_is_named():
    (note,) = separate_room(voices_at_microphones(3)[:2].sum(axis=0), LOW_RATE).notes
    assert "2 talkers at 3 microphones" in note


NOISE = np.random.default_rng(0).standard_normal((5, 3000))


@pytest.mark.parametrize(
    ("data", "rate", "method", "cause"),
    [
        (NOISE, 2000, "cjdi", "2 to 4 microphones, not 5"),
        (NOISE[0], 2000, "cjdi", "two or more channels"),
        (NOISE[:2].T, 2000, "cjdi", "Transpose"),
        (NOISE[:2] * 1j, 2000, "cjdi", "complex"),
        (NOISE[:2] * np.nan, 2000, "cjdi", "NaN"),
        (NOISE[:2] * 0, 2000, "cjdi", "silent"),
        (NOISE[:2], 8000, "cjdi", "less than 1 second"),
        (NOISE[:2], None, "cjdi", "sample rate"),
        (NOISE[:2], -1, "cjdi", "sample rate"),
        (NOISE[:2], 2000, "jdi", "real numbers only"),
        (NOISE[:2], 2000, "magic", "unknown method"),
    ],
)
def test_bad_input_names_its_cause(data, rate, method, cause):
    with pytest.raises(ValueError, match=cause):
        separate_room(data, rate, method)


def test_missing_values_are_silence_and_channels_go_by_their_names(pair):
    voices, _ = pair
    data = np.vstack([voices.sum(axis=0), np.zeros(voices.shape[2])])
    data[1, 3000:3200] = np.nan
    found = separate_room(data, LOW_RATE, names=["left", "right", "spare"])
    assert found.notes[0].startswith("Values are missing")
    assert found.notes[1] == 'Channel "spare" is silent and was left out.'
    assert min(errors_db(found.sources[:, 4000:], voices[:, :, 4000:])) > 10


def test_jade_whitened_separates_a_room(pair):
    voices, _ = pair
    found = separate_room(voices.sum(axis=0), LOW_RATE, "jade-whitened")
    assert found.solved.all()
    assert min(errors_db(found.sources, voices)) > 10
