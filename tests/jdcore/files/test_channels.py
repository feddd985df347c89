"""Columns that are not signals are left out with a note, signals never are, and the user can overrule both."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import sawtooth, square

from jdcore.files import load_signals

RANDOM = np.random.default_rng(0)
ROWS = np.arange(1000)
DATA = RANDOM.normal(0, 30, (3, 1000)).round(2)
EVENTS = np.where(RANDOM.random(1000) < 0.02, RANDOM.integers(1, 200, 1000), 0)


def read(extra, name, position=3, **options):
    names = ["Fp1", "Fp2", "Cz"]
    names.insert(position, name)
    rows = [names] if name else []
    rows += np.insert(DATA, position, extra, axis=0).T.tolist()
    text = "".join(",".join(map(str, row)).replace("nan", "") + "\n" for row in rows)
    return load_signals("a.csv", text.encode(), **options)


NOT_SIGNALS = {
    "event codes": EVENTS,
    "one event": 5.0 * (ROWS == 400),
    "regular trigger in volts": 3.3 * (ROWS % 100 < 4),
    "trigger that rests high": 255 - 255.0 * (EVENTS > 0),
    "codes in otherwise empty cells": np.where(EVENTS, EVENTS, np.nan),
    "codes that start late": np.where(ROWS < 60, np.nan, ROWS // 300),
    "epoch numbers": ROWS // 125 + 1,
    "wrapping counter": (ROWS + 77) % 256,
    "counter that loses packets": np.delete(np.arange(1005), [5, 90, 91, 400, 777]) % 128,
    "counter in twos": 2 * ROWS % 256,
    "packet numbers": ROWS // 12 % 64,
    "row numbers": ROWS + 5000,
    "second clock": 812.5 + ROWS / 250,
    "clock since 1970, in bursts": 1.7e12 + ROWS // 50 * 200,
}
DOUBTFUL = {
    "conditions in blocks": np.repeat([0, 2, 1, 3, 1, 0, 2, 2, 3, 1], 100),
    "eyes open or closed": np.repeat([0, 1, 0, 1, 0], [130, 310, 90, 220, 250]),
    "two square waves": (ROWS % 74 < 37) + 2 * (ROWS % 190 < 95),
    "three square waves": 5 * (ROWS % 74 < 37) + 2 * (ROWS % 190 < 95) + (ROWS % 400 < 90),
}
SIGNALS = DOUBTFUL | {
    "square": square(ROWS / 9),
    "slow square from 0 to 1": 1.0 * (ROWS % 300 < 150),
    "square from 0 to 5, a quarter high": 5.0 * (ROWS % 80 < 20),
    "sign of a sine": np.sign(np.sin(ROWS / 30)),
    "random bits": np.repeat(RANDOM.choice([-1, 1], 40), 25),
    "sawtooth": sawtooth(ROWS / 20),
    "sawtooth from 0 to 1": ROWS % 128 / 128,
    "sawtooth in whole numbers": ROWS % 200 - 100,
    "rounded slow sine": (5 + 5 * np.sin(ROWS / 150)).round(),
    "spikes of any height": np.where(EVENTS, RANDOM.normal(size=1000), 0),
    "oxygen": np.repeat([97, 96, 97, 98, 97], 200),
    "dead electrode": np.zeros(1000),
}


@pytest.mark.parametrize("kind", NOT_SIGNALS)
def test_what_is_not_a_signal_is_left_out_whatever_its_name(kind):
    for name, position in (("", 0), ("", 3), ("aux", 1), ("aux", 3)):
        recording = read(NOT_SIGNALS[kind], name, position)
        assert_array_equal(recording.data, DATA)
        assert any("Left out" in note and (name or f"column {position + 1}") in note for note in recording.notes)


@pytest.mark.parametrize("kind", SIGNALS)
def test_signals_stay(kind):
    for name, position in (("", 3), ("aux", 1), ("ch1", 0)):
        assert_array_equal(read(SIGNALS[kind], name, position).data[position], SIGNALS[kind])


@pytest.mark.parametrize("kind", DOUBTFUL)
def test_held_levels_are_kept_with_a_note_unless_their_name_says_codes(kind):
    assert "Kept 'aux'" in read(DOUBTFUL[kind], "aux").notes[-1]
    assert_array_equal(read(DOUBTFUL[kind], "condition").data, DATA)


@pytest.mark.parametrize("source", [1.0 * (ROWS % 100 < 4), ROWS % 64])
def test_pulses_and_sawteeth_that_other_channels_share_are_signals(make, source):
    mixed = np.vstack([source, source + np.sin(ROWS / 5), np.sin(ROWS / 5) - source])
    assert_array_equal(load_signals("a.csv", make.text(mixed.T, header="a b c")).data, mixed)


def test_a_name_tips_the_balance_but_does_not_decide():
    for name, column in [
        ("Marker0", 0 * ROWS),
        ("Trigger", ROWS % 100 < 50),
        ("Gain", 24 + 0 * ROWS),
        ("class", RANDOM.integers(3, size=1000)),
    ]:
        assert len(read(column, name).data) == 3
    for name, column in [("Stimulus", np.sin(ROWS / 9)), ("sawtooth", ROWS % 64), ("ch4", ROWS % 64)]:
        assert len(read(column, name).data) == 4


def test_a_sound_keeps_every_channel(make):
    data = np.vstack([DATA / 200, 0.5 * (EVENTS > 0)])
    assert_allclose(load_signals("a.wav", make.sound(data, format="WAV")).data, data, atol=1e-4)


def test_channels_are_chosen_by_name_or_number_and_can_be_brought_back():
    assert read(EVENTS, "Marker", 1).available == ["Fp1", "Fp2", "Cz", "Marker"]
    for channels in (["Cz", "Marker"], [3, 4], ["cz", "4"], np.array([3, 4])):
        recording = read(EVENTS, "Marker", 1, channels=channels)
        assert recording.names == ["Cz", "Marker"]
        assert_array_equal(recording.data, [DATA[2], EVENTS])
        assert not any("Left out 'Marker'" in note for note in recording.notes)
    assert read(ROWS / 250, "time", 0, channels=[1, 2]).rate == 250
    assert_array_equal(read(EVENTS, "", 1, channels=["column 2"]).data, [EVENTS])


@pytest.mark.parametrize(
    ("channels", "cause"),
    [(["Oz"], "no channel 'Oz'.*'Fp1'"), ([0], "from 1 to 4"), ([1, "Fp1"], "twice"), ([], "one or more")],
)
def test_a_wrong_choice_of_channels_is_named(channels, cause):
    with pytest.raises(ValueError, match=cause):
        read(EVENTS, "Marker", channels=channels)


def test_a_few_wild_samples_are_warned_of_and_heartbeats_are_not():
    spoilt = RANDOM.normal(size=1000)
    spoilt[[300, 301, 640]] = [90, -200, 70]
    assert "wild samples dominate 'C4', such as sample 302" in read(spoilt, "C4").notes[-1]
    beats = np.exp(-(((ROWS % 200 - 50) / 2) ** 2)) + RANDOM.normal(0, 0.01, 1000)
    assert read(beats, "ECG").notes == []
