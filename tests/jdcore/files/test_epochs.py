"""Epochs are joined, and a side table is never taken for the recording."""

import itertools

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_array_equal
from scipy.signal import lfilter

from jdcore.files import AmbiguousFile, load_signals

RANDOM = np.random.default_rng(0)
NAMES = ["Fp1", "Fp2", "C3", "C4"]
DATA = RANDOM.normal(size=(4, 4)) @ lfilter([1], [1, -0.7], RANDOM.normal(size=(4, 1200)))
EPOCHS = DATA.reshape(4, 12, 100)
EVENTS = RANDOM.integers(1, 900, (12, 3))


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
def test_epochs_in_any_order_of_axes_are_joined(make, order):
    for content in (
        make.mat(eeg=EPOCHS.transpose(order), events=EVENTS, fs=250),
        make.npz(data=EPOCHS.transpose(order), ch_names=NAMES, sfreq=250),
    ):
        recording = load_signals("upload", content)
        assert_array_equal(recording.data, DATA)
        assert recording.rate == 250 and "Joined 12 epochs end to end." in recording.notes


def test_bare_epochs_follow_custom_unless_their_values_speak_against_it(make):
    assert_array_equal(load_signals("a.npy", make.npy(EPOCHS.transpose(1, 0, 2))).data, DATA)
    assert_array_equal(load_signals("a.mat", make.mat(x=EPOCHS.transpose(0, 2, 1))).data, DATA)
    assert_array_equal(load_signals("a.mat", make.mat(x=DATA.reshape(4, 60, 20))).data, DATA)
    with pytest.raises(AmbiguousFile, match=r"4 channels \(rows\) or 12"):
        load_signals("a.npy", make.npy(EPOCHS))
    assert_array_equal(load_signals("a.npy", make.npy(EPOCHS), layout="rows").data, DATA)


def test_trials_of_unequal_length_with_the_nearest_rate_and_names(make):
    trials = np.split(DATA, [300, 750], axis=1)
    times = [np.arange(trial.shape[1]) / 250 for trial in trials]
    original = {"Fs": 1000.0, "label": list("abcd")}
    fields = {"hdr": original, "trial": trials, "time": times, "label": NAMES, "sampleinfo": np.ones((3, 2))}
    for content in (make.mat(data=fields | {"fsample": 250.0}), make.mat73(ft=fields | {"fsample": 250.0})):
        recording = load_signals("a.mat", content)
        assert_array_equal(recording.data, DATA)
        assert (recording.names, recording.rate) == (NAMES, 250)
    assert load_signals("a.mat", make.mat(trial=trials, time=times)).rate == 250


@pytest.mark.parametrize("sensors", ["grad", "elec"])
def test_an_average_is_read_and_not_the_larger_description_of_its_sensors(make, sensors):
    average, names = RANDOM.normal(size=(20, 6)), [f"M{number}" for number in range(20)]
    fields = {"avg": average, "var": average**2, "cov": np.eye(20), "time": np.arange(6) / 250, "label": names}
    fields |= {"dimord": "chan_time", sensors: {"tra": RANDOM.normal(size=(20, 300)), "label": names}}
    for content in (make.mat(timelock=fields), make.mat(**fields), make.mat73(data=fields)):
        recording = load_signals("a.mat", content)
        assert_array_equal(recording.data, average)
        assert (recording.names, recording.rate) == (names, 250)


def test_a_larger_variable_does_not_win_over_one_that_fits_the_times(make):
    with pytest.raises(AmbiguousFile, match="'erp', 'leadfield'"):
        load_signals("a.npz", make.npz(erp=DATA[:, :50], times=np.arange(50) / 250, leadfield=DATA))


def test_a_struct_for_each_trial(make):
    trials = np.array([(epoch.T, 1) for epoch in EPOCHS.transpose(1, 0, 2)], [("eeg", "O"), ("cue", "O")])
    assert_array_equal(load_signals("a.mat", make.mat(trials=trials, events=EVENTS)).data, DATA)


@pytest.mark.parametrize("main", [DATA.reshape(4, 3, 4, 100), DATA[0], scipy.sparse.csr_array(DATA)])
def test_a_main_variable_that_cannot_be_taken_is_named(make, main):
    with pytest.raises(AmbiguousFile, match="main variable seems to be 'eeg'"):
        load_signals("a.mat", make.mat(eeg=main, events=EVENTS))


def test_a_small_table_with_a_usual_name_does_not_win(make):
    with pytest.raises(AmbiguousFile, match="main variable seems to be 'eeg'"):
        load_signals("a.npz", make.npz(eeg=DATA, x=EVENTS))


def test_a_stack_of_matrices_is_not_taken_for_epochs(make):
    for content in (make.npy(DATA.reshape(300, 4, 4)), make.mat(C=list(DATA.reshape(300, 4, 4)[:9]))):
        with pytest.raises(ValueError, match="epochs"):
            load_signals("upload", content)
