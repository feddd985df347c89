"""The writers, and the two commands that use them."""

import argparse
import csv
import io
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from numpy.testing import assert_allclose, assert_array_equal

from jdcore.cli import separate, solve
from jdcore.files import load_matrices, load_signals, matrix_csv, problem_file, separation_file
from jdcore.files.writers import recording_file

RANDOM = np.random.default_rng(0)
MIXING = RANDOM.normal(size=(3, 3))
SOURCES = np.sin(np.outer([0.05, 0.31, 0.9], np.arange(2000)))


def run(command, *words):
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    return command.run(parser.parse_args(map(str, words)))


@pytest.fixture
def problem(tmp_path):
    diagonals = np.random.default_rng(1).normal(size=(5, 3))
    matrices = np.einsum("in,kn,jn->kij", MIXING, diagonals, MIXING)
    (tmp_path / "p.mat").write_bytes(problem_file(matrices, MIXING, diagonals, "mat"))
    return tmp_path / "p.mat"


@pytest.fixture
def mixture(tmp_path, make):
    (tmp_path / "sources.csv").write_bytes(make.text((MIXING @ SOURCES).T, delimiter=",", header="=a,b,c"))
    return tmp_path / "sources.csv"


@pytest.mark.parametrize("kind", ["npz", "mat", "csv"])
@pytest.mark.parametrize(("sources", "rate"), [(SOURCES, 44100), (SOURCES * (1 - 2j), None)])
def test_sources_come_back_exactly(kind, sources, rate):
    recording = load_signals(f"a.{kind}", separation_file(sources, MIXING, rate, ["a", "b", "c"], kind))
    assert_array_equal(recording.data, sources)
    assert recording.rate == rate


def test_wav_is_scaled_and_needs_real_signals_and_a_rate():
    recording = load_signals("a.wav", separation_file(SOURCES * 50, MIXING, 8000, [], "wav"))
    assert_allclose(recording.data, 0.9 * SOURCES, atol=1e-3)
    for sources, rate, cause in ((SOURCES, None, "rate"), (SOURCES * 1j, 8000, "complex")):
        with pytest.raises(ValueError, match=cause):
            separation_file(sources, MIXING, rate, [], "wav")


def test_names_stay_text_in_a_spreadsheet():
    names = ["=1+1", " @x", "-2", "+3", 'a,"b"', "x;=1", "é"]
    header = next(csv.reader(io.StringIO(matrix_csv(np.eye(7), names).decode("utf-8-sig"))))
    assert header == ["'=1+1", "' @x", "'-2", "'+3", 'a,"b"', "x;=1", "é"]


def test_solve_reports_and_writes(problem, tmp_path, capsys):
    assert run(solve, problem, "--out", tmp_path / "out", "--method", "uwedge") == 0
    assert float(capsys.readouterr().out.split("(PI): ")[1].split()[0]) < 1e-20
    stored = np.load(tmp_path / "out" / "solution.npz")
    V = stored["V"]
    assert (np.abs(V @ MIXING) > 1e-8).sum() == 3
    assert_allclose(stored["diagonalized"], V @ load_matrices(problem) @ V.T, atol=1e-12)
    assert_array_equal(load_matrices(tmp_path / "out" / "V.csv")[0], V)
    assert_array_equal(load_matrices(tmp_path / "out" / "diagonalized.csv"), stored["diagonalized"])
    run(solve, problem, "--out", tmp_path / "R.MAT", "--method", "uwedge")
    assert_array_equal(scipy.io.loadmat(tmp_path / "R.MAT")["V"], V)


def test_separate_reports_and_writes(mixture, tmp_path, capsys):
    assert run(separate, mixture, "--out", tmp_path / "out", "--rate", 8000, "--method", "uwedge") == 0
    assert "3 channels of 2000 samples at 8000 Hz" in capsys.readouterr().out
    for name in ("sources.wav", "sources.csv", "separation.npz"):
        match = np.corrcoef(SOURCES, load_signals(tmp_path / "out" / name).data)[:3, 3:]
        assert np.abs(match).max(axis=1).min() > 0.999
    assert (tmp_path / "out" / "unmixing.csv").read_text(encoding="utf-8").startswith("'=a,b,c\n")


def test_a_folder_gets_no_wav_without_a_rate(mixture, tmp_path, capsys):
    run(separate, mixture, "--out", tmp_path / "out", "--method", "uwedge")
    assert "Not writing sources.wav" in capsys.readouterr().out
    assert len(list((tmp_path / "out").iterdir())) == 3


def test_the_input_is_never_overwritten(problem, mixture, tmp_path):
    (tmp_path / "alias.mat").hardlink_to(problem)
    before = problem.read_bytes(), mixture.read_bytes()
    for command, file, out in (
        (solve, problem, problem),
        (solve, problem, tmp_path / "alias.mat"),
        (solve, problem, tmp_path / "new" / ".." / "p.mat"),
        (separate, mixture, tmp_path),
    ):
        with pytest.raises(ValueError, match="never overwritten"):
            run(command, file, "--out", out)
    assert (problem.read_bytes(), mixture.read_bytes()) == before


def test_a_locked_file_is_named_and_kept_and_the_others_are_written(problem, tmp_path, monkeypatch):
    out = tmp_path / "out"
    out.mkdir()
    (out / "V.csv").write_text("earlier")
    replace = Path.replace

    def as_on_windows(path, target):
        if target.name == "V.csv":
            raise PermissionError(13, "Access is denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(OSError, match=r"V\.csv is open in another program.*Close it"):
        run(solve, problem, "--out", out, "--method", "uwedge")
    assert sorted(path.name for path in out.iterdir()) == ["V.csv", "diagonalized.csv", "solution.npz"]
    assert (out / "V.csv").read_text() == "earlier"


@pytest.mark.parametrize("words", [["c,b"], ["c", "2"], ["3, b"]])
def test_channels_on_the_command_line(mixture, capsys, words):
    run(separate, mixture, "--method", "uwedge", "--channels", *words)
    assert "2 channels of 2000 samples at an unknown rate: 'c', 'b'." in capsys.readouterr().out


@pytest.mark.parametrize("kind", ["npz", "mat", "csv"])
def test_named_channels_come_back_exactly(kind):
    recording = load_signals(f"a.{kind}", recording_file(50 * SOURCES, 250, ["Fp1", "Cz", "Öz"], kind))
    assert_array_equal(recording.data, 50 * SOURCES)
    assert (recording.rate, recording.names) == (250, ["Fp1", "Cz", "Öz"])


def test_failures_write_nothing(problem, tmp_path):
    with pytest.raises(ValueError, match=r"\.npz, \.mat, \.csv"):
        run(solve, problem, "--out", tmp_path / "a.pdf")
    with pytest.raises(ValueError, match="Try another"):
        run(solve, problem, "--out", tmp_path / "a.npz", "--method", "pham")  # The set is not definite.
    assert list(tmp_path.iterdir()) == [problem]
