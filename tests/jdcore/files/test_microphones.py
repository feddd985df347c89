"""`jdcore separate` with one file for each microphone."""

import numpy as np
import pytest
import soundfile

from jdcore.cli import main

SOURCES = np.sin(np.outer([0.05, 0.31], np.arange(2000)))
HEARD = [[0.4, 0.3], [0.1, -0.5]] @ SOURCES


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    soundfile.write("a.wav", HEARD[0], 8000)
    soundfile.write("b.wav", HEARD[1, :1900], 8000)


def test_two_files_are_separated_and_the_longer_is_cut(capsys):
    assert main(["separate", "a.wav", "b.wav", "--out", "out.npz"]) == 0
    found = np.load("out.npz")
    assert found["unmixing_columns"].tolist() == ["a", "b"] and found["rate"] == 8000
    assert np.abs(np.corrcoef(SOURCES[:, :1900], found["sources"])[:2, 2:]).max(axis=1).min() > 0.999
    assert "'a.wav' is longer than the shortest file: its last 100 samples" in capsys.readouterr().out


def test_unequal_rates_are_refused(capsys):
    soundfile.write("c.flac", HEARD[1], 16000)
    assert main(["separate", "a.wav", "c.flac"]) == 1
    assert "'a.wav' has 8000 Hz, 'c.flac' has 16000 Hz" in capsys.readouterr().err


@pytest.mark.parametrize("out", ["a.wav", "b.wav", "new/../b.wav", "."])
def test_no_input_is_replaced(out, capsys, tmp_path):
    soundfile.write("sources.wav", HEARD[1], 8000)
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    assert main(["separate", "a.wav", "b.wav", "sources.wav", "--out", out]) == 1
    assert "never overwritten" in capsys.readouterr().err
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_channels_are_chosen_among_all_files_and_blamed_by_name(capsys):
    soundfile.write("pair.wav", np.transpose([HEARD[0], np.zeros(2000)]), 8000)
    assert main(["separate", "pair.wav", "a.wav", "b.wav", "--channels", "2,a,b"]) == 0
    assert 'hannel "pair channel 2"' in capsys.readouterr().out


def test_a_companion_is_no_microphone(make, tmp_path, capsys):
    header, samples = make.brainvision(HEARD, ["x", "y"], "rest.eeg")
    (tmp_path / "rest.vhdr").write_bytes(header)
    (tmp_path / "rest.eeg").write_bytes(samples)
    assert main(["separate", "rest.eeg", "rest.vhdr"]) == 0
    assert "Read 2 channels" in capsys.readouterr().out
