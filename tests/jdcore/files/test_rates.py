"""A stated rate wins; otherwise the whole clock is fitted, however a computer stamped it."""

import numpy as np
import pytest

from jdcore.files import load_signals

RANDOM = np.random.default_rng(0)
ROWS = np.arange(2000)
TRUE = ROWS / 250


def read(times, above=""):
    rows = (f"{time:.6f},{np.sin(row):.3f},{np.cos(row):.3f}\n" for row, time in enumerate(times))
    return load_signals("a.csv", f"{above}timestamp,a,b\n{''.join(rows)}".encode())


def in_packets(sizes, spacing):
    """Each packet is stamped when its last sample has been taken."""
    ends = np.cumsum(sizes)
    return np.concatenate([end / 250 + spacing * np.arange(size) for end, size in zip(ends, sizes, strict=True)])


def dated_back(size, tick, spacing=1 / 250):
    """A coarse clock stamps each packet, and its samples are spaced from there."""
    return np.floor((ROWS // size * size / 250 + 0.003) / tick) * tick + spacing * (ROWS % size)


CLOCKS = {
    **{f"packets of {size} by a coarse clock": dated_back(size, 1 / 64) for size in (1, 3, 5, 10, 12, 32)},
    "packets by a clock of 10 ms": dated_back(7, 0.01),
    "packets whose samples are spaced too closely": dated_back(32, 1e-6, 0.0038),
    "packets by a coarse clock, and a pause": dated_back(10, 0.016) + 5 * (ROWS >= 1200),
    "lost samples, and jitter": np.sort(RANDOM.choice(TRUE, 1940, replace=False)) + RANDOM.normal(0, 3e-4, 1940),
    "bursts": in_packets([120] * 9, 1e-5)[:1000],
    "bursts of one time": in_packets([12] * 100, 0),
    "slow bursts": in_packets([10] * 100, 1e-3),
    "bursts of any size": in_packets(RANDOM.integers(5, 30, 150), 1e-5),
    "bursts and a pause": in_packets([20] * 100, 1e-5) + 30 * (ROWS >= 1000),
    "whole seconds": np.floor(TRUE + 0.3),
    "jitter beyond a step": TRUE + RANDOM.normal(0, 0.006, 2000),
    "single steps back": TRUE - 0.02 * (ROWS % 170 == 99),
    "lasting steps back": TRUE - 0.015 * (ROWS // 450),
    "lost samples": np.sort(RANDOM.choice(TRUE, 1940, replace=False)),
    "a long pause": TRUE + 600 * (ROWS > 700),
    "pauses between trials": TRUE + 2 * (ROWS // 250),
    "restarts with each epoch": ROWS % 100 / 250,
    "one time of zero": np.where(ROWS == 500, -1.7e9, TRUE),
}


@pytest.mark.parametrize("kind", CLOCKS)
def test_the_rate_of_an_untidy_clock(kind):
    recording = read(1.7e9 + CLOCKS[kind])
    assert recording.rate == pytest.approx(250, rel=2e-3)
    assert recording.data.shape == (2, len(CLOCKS[kind]))


@pytest.mark.parametrize(
    "line",
    [
        "%Sample Rate = 500 Hz",
        "# sampling_frequency: 0.5 kHz",
        "Sampling Rate (Hz):,500,",
        '# {"device": "x", "sampling rate": 500, "resolution": [4, 1]}',
        "title:a, sampling rate:eeg_500;mot_64, samples:9",
        "Sampled at 500 Hz",
        "500 samples/sec",
        "Rate: 500.0 Hz",
        "Interval= 2 ms",
        "Sampling period (s): 0.002",
        "Delta_X,2.0E-3",
        "2 msec/sample",
    ],
)
def test_a_stated_rate_wins_with_a_note(line):
    recording = read(TRUE[:100], line + "\n")
    assert recording.rate == 500
    assert "gives 250 Hz and disagrees with the stated 500 Hz" in recording.notes[-1]


@pytest.mark.parametrize(
    "line", ["Heart rate: 72", "Notch frequency: 50 Hz", "Baud rate: 9600", "Stimulus interval: 2 s", "Samples: 100"]
)
def test_other_numbers_above_the_data_are_not_the_rate(line):
    assert read(TRUE[:100], line + "\n").rate == 250


def test_the_clock_picks_among_stated_rates_and_may_count_milliseconds():
    assert read(TRUE[:100], "Motion sample rate: 50 Hz\nEEG sample rate: 250 Hz\n").rate == 250
    assert "disagrees" not in " ".join(read(4 * ROWS[:100], "fs = 250\n").notes)


def test_a_rounded_interval_gives_its_whole_rate():
    assert read(ROWS[:100] / 1024, "Delta_X,0.000977\n").rate == 1024
    assert read(ROWS[:100] * 0.003, "dt = 3 ms\n").rate == pytest.approx(1000 / 3)


@pytest.mark.parametrize(
    ("start", "per_second"),
    [(0, 1e3), (5e4, 1e6), (1.7e9, 1e3), (1.7e9, 1e6), (7.3e11, 1e6), (1.5e12, 1e6), (1.5e12, 1e9), (2e15, 1e9)],
)
def test_a_clock_without_a_unit_gives_no_absurd_rate_and_asks(start, per_second):
    recording = read(start + per_second * TRUE[:300])
    assert recording.rate is None and recording.data.shape == (2, 300)
    assert "set the rate option to 250." in recording.notes[-1] and "250" in recording.notes[-1].choices


def test_the_rate_option_answers_the_question():
    recording = load_signals("a.csv", b"time,a\n0,1.5\n4,0.5\n8,2.5", rate="250")
    assert recording.rate == 250 and "names no unit" not in " ".join(recording.notes)


def test_a_slow_clock_that_names_its_unit_is_believed():
    assert load_signals("a.csv", b"time (s),a\n0,1.5\n4,0.5\n8,2.5").rate == 0.25


def test_matlab_counts_days(make):
    assert load_signals("a.npy", make.npy(np.c_[739000.5 + TRUE / 86400, np.sin(ROWS)])).rate == 250
