"""Every command and flag that the released README and docs show."""

import csv
import subprocess
import sys

import numpy as np
import pytest

import jdcore
from jdcore.cli import main


def run(command, *words):
    return main([*command.split(), *map(str, words)])


def names_in(folder):
    return {path.name for path in folder.iterdir()}


@pytest.mark.parametrize(("command", "flags"), [("app", ["--host", "--port"]), ("study", ["--scheduler"])])
def test_the_flags_that_need_a_server_are_offered(command, flags):
    shown = subprocess.run([sys.executable, "-m", "jdcore", command, "--help"], capture_output=True, check=True)
    for flag in flags:
        assert flag.encode() in shown.stdout


def test_solve_with_every_flag(stored, tmp_path):
    out = tmp_path / "results"
    solving = "--method uwedge --max-sweeps 50 --tol 1e-9"
    reading = "--variable matrices --layout NNK --decimal . --encoding utf-8"
    assert run(f"solve {solving} {reading}", stored / "problem.mat", "--out", out) == 0
    assert names_in(out) >= {"solution.npz", "V.csv", "diagonalized.csv"}
    V = np.loadtxt(out / "V.csv", complex, delimiter=",")
    assert jdcore.performance_index(V @ np.load(stored / "problem.npz")["mixing"]) < 1e-10


def test_separate_with_every_flag(stored, tmp_path):
    out = tmp_path / "results"
    solving = "--method jade --max-sweeps 50 --statistics cumulants"
    reading = "--layout columns --time time --rate 8000 --decimal . --encoding cp1251"
    assert run(f"separate {solving} {reading}", stored / "recording.csv", "--out", out) == 0
    assert names_in(out) >= {"separation.npz", "unmixing.csv", "sources.csv", "sources.wav"}
    written = np.load(out / "separation.npz")
    assert written["rate"] == 8000
    assert list(written["unmixing_columns"]) == ["left", "right"]
    assert jdcore.performance_index(written["unmixing"] @ [[1, 0.6], [0.4, 1]]) < 1e-3
    assert run("separate --variable sources", out / "separation.npz") == 0


def test_a_failure_is_one_line_and_status_1(tmp_path, capsys):
    assert run("solve", tmp_path / "absent.mat") == 1
    assert len(capsys.readouterr().err.splitlines()) == 1


def test_study_with_every_flag(tmp_path):
    flags = "--quick --algorithms cjdi uwedge --scenarios cond_a cond_d --sizes 2 3 --runs 2 1 --seed 3 --jobs 1"
    assert run(f"study {flags} --out", tmp_path) == 0
    outputs = {"report.html", "results.csv", "curves.csv", "timings.csv", "results.npz", "study.json"}
    assert names_in(tmp_path) >= outputs
    rows = list(csv.DictReader((tmp_path / "results.csv").read_text(encoding="utf-8").splitlines()))
    assert len(rows) == 2 * 2 * (2 + 1) * 6  # algorithms, scenarios, runs, noise levels
    assert {(row["n"], row["run"], row["seed"]) for row in rows} == {("2", "0", "3"), ("2", "1", "3"), ("3", "0", "3")}
