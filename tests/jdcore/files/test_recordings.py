import io
import wave

import edfio
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from jdcore.files import AmbiguousFile, load_signals

DATA = np.random.default_rng(0).uniform(-0.9, 0.9, (3, 200))


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_wav_from_the_standard_library(width):
    full_scale = 1 << 8 * width - 1
    whole = (DATA * full_scale).astype("<i8")
    out = io.BytesIO()
    with wave.open(out, "wb") as file:
        file.setparams((3, width, 22050, 0, "NONE", ""))
        file.writeframes((whole.T + 128 * (width == 1)).ravel().view("u1").reshape(-1, 8)[:, :width].tobytes())
    recording = load_signals("A.WAV", out.getvalue())
    assert_array_equal(recording.data, whole / full_scale)
    assert recording.rate == 22050


@pytest.mark.parametrize(
    ("form", "subtype"),
    [("WAV", "FLOAT"), ("WAV", "DOUBLE"), ("WAVEX", "PCM_24"), ("RF64", "PCM_24"), ("FLAC", "PCM_24")],
)
def test_other_sound_forms(make, form, subtype):
    assert_allclose(load_signals("x", make.sound(DATA, format=form, subtype=subtype)).data, DATA, atol=3e-7)


def test_wav_written_to_a_pipe_has_no_length(make):
    content = make.sound(DATA, format="WAV")
    assert_allclose(load_signals("a.wav", content[:40] + b"\xff" * 4 + content[44:]).data, DATA, atol=1e-4)


def test_edf_keeps_the_commonest_rate_and_drops_annotations(make):
    content = make.edf(
        ("Fp1", 100, DATA[0] * 50 + 7),
        ("Pulse", 10, DATA[2, :20]),
        ("Fp2", 100, DATA[1]),
        annotations=[edfio.EdfAnnotation(0.5, None, "blink")],
    )
    recording = load_signals("a.edf", content)
    assert_allclose(recording.data, [DATA[0] * 50 + 7, DATA[1]], atol=2e-3)
    assert (recording.rate, recording.names) == (100, ["Fp1", "Fp2"])
    assert "'Pulse'" in recording.notes[0] and "annotations" in recording.notes[1]
    assert load_signals("a.edf", content, rate=10).names == ["Pulse"]
    unfinished = content[:236] + b"-1      " + content[244:]
    assert_array_equal(load_signals("a.edf", unfinished).data, recording.data)
    with pytest.raises(AmbiguousFile, match="'100', '10'"):
        load_signals("a.edf", content, rate=50)


def test_arrays_lie_either_way(make):
    for array in (DATA, DATA.T, (DATA * 1j + 1).T, (DATA * 999).astype("i2")):
        for name, content in (("a.npy", make.npy(array)), ("a.mat", make.mat(eeg=array))):
            recording = load_signals(name, content)
            assert_array_equal(recording.data, array if len(array) == 3 else array.T)
            assert recording.rate is None and recording.data.flags.writeable
    square = make.npy(DATA[:, :3])
    with pytest.raises(AmbiguousFile, match="layout"):
        load_signals("a.npy", square)
    assert_array_equal(load_signals("a.npy", square, layout="columns").data, DATA[:, :3].T)


def test_rate_and_names_beside_the_array(make):
    names, times = ["C3", "Cz", "Öz"], np.arange(200) / 128
    for content in (
        make.mat(data=DATA.T, Fs=128, labels=names),
        make.mat(EEG={"data": DATA, "srate": 128.0, "icaweights": np.eye(3)}, names=np.array(names)),
        make.mat(x1=DATA[0], x2=DATA[1], x3=DATA[2], t=times, labels=names),
        make.mat73(signals=DATA.T, fs=128.0, channels=names),
        make.npz(eeg=DATA, rate=128, names=names),
    ):
        recording = load_signals("upload", content)
        assert_array_equal(recording.data, DATA)
        assert (recording.rate, recording.names) == (128, names)


def test_a_time_column_in_an_array(make):
    recording = load_signals("a.npy", make.npy(np.c_[np.arange(200) / 50, DATA.T]))
    assert_array_equal(recording.data, DATA)
    assert recording.rate == 50


@pytest.mark.parametrize(
    "option", [{"layout": "wide"}, {"decimal": ";"}, {"rate": 0}, {"encoding": "morse"}, {"time": "clock"}]
)
def test_wrong_options_are_named(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        load_signals("a.csv", b"a,b\n1,2\n3,4\n", **option)
