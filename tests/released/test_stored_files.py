"""Studies, problems and results that the release wrote open whole."""

import csv
from collections import Counter

import numpy as np
import pytest
import scipy.io

import jdcore
from jdcore.cli import main
from jdcore.files import load_matrix_set

STUDY = "study --algorithms cjdi acdc uwedge lucjd cvffdiag --scenarios reference mou --sizes 5 --runs 2 --seed 7"
TABLES = ("results.csv", "curves.csv", "timings.csv")
KEY_COLUMNS = ("scenario", "n", "pl_db", "algorithm", "run", "sweep")


def run_study(folder):
    assert main([*STUDY.split(), "--jobs", "1", "--out", str(folder)]) == 0


def read_table(path):
    """The rows by what they describe, so that their order does not matter."""
    rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines())
    return {tuple(row.get(column) for column in KEY_COLUMNS): row for row in rows}


def test_a_finished_study_gives_back_every_row(stored):
    folder = stored / "finished_study"
    released = {name: read_table(folder / name) for name in TABLES}
    for name in TABLES:
        (folder / name).unlink()

    run_study(folder)

    for name in TABLES:
        rewritten = read_table(folder / name)
        assert rewritten.keys() == released[name].keys()
        for key, row in released[name].items():
            row.pop("format", None)  # a later release may write a later format
            assert row.items() <= rewritten[key].items()
    exact = [row for row in read_table(folder / "results.csv").values() if not row["pl_db"]]
    solved = Counter(row["algorithm"] for row in exact if float(row["pi"]) < 1e-10)
    assert solved == {"cjdi": 4, "acdc": 2, "uwedge": 4, "lucjd": 2, "cvffdiag": 4}
    assert "CVFFDiag" in (folder / "report.html").read_text(encoding="utf-8")


def test_a_stopped_study_resumes(stored, capsys):
    folder = stored / "stopped_study"
    run_study(folder)
    assert "Resuming" in capsys.readouterr().err
    assert not (folder / "progress.sqlite").exists()

    released = read_table(stored / "finished_study" / "results.csv")
    resumed = read_table(folder / "results.csv")
    assert resumed.keys() == released.keys()
    for key, row in released.items():
        # These were finished before the stop. Two rules have been corrected since, and are run again.
        if row["scenario"] == "reference" and row["algorithm"] not in ("lucjd", "cvffdiag"):
            assert (resumed[key]["pi"], resumed[key]["sweeps"]) == (row["pi"], row["sweeps"])
        elif row["algorithm"] == "cjdi" and row["status"] == "converged":
            assert float(resumed[key]["pi"]) == pytest.approx(float(row["pi"]), rel=1e-3, abs=1e-15)

    # No run takes the same time twice, so this one was kept and not repeated.
    timing = read_table(folder / "timings.csv")["reference", "5", "", "acdc", "1", None]
    assert float(timing["seconds"]) == pytest.approx(0.01676, abs=5e-5)


@pytest.mark.parametrize("name", ["problem.npz", "problem.mat"])
def test_an_exported_problem_opens_with_its_mixing(stored, name):
    """The stack is 3×3×3, so only the kind of file tells which axis counts the matrices."""
    found = load_matrix_set(stored / name)
    exported = np.load(stored / "problem.npz")
    np.testing.assert_array_equal(found.matrices, exported["matrices"])
    np.testing.assert_array_equal(found.mixing, exported["mixing"])
    np.testing.assert_array_equal(jdcore.load_matrices(stored / name), exported["matrices"])
    assert found.notes
    assert jdcore.performance_index(jdcore.diagonalize(found.matrices).V @ found.mixing) < 1e-10


def test_a_seed_still_gives_the_exported_problem(stored):
    problem = jdcore.make_problem(n=3, k=3, mou=0.55, cond_a=4, cond_d=8, seed=7)
    exported = np.load(stored / "problem.npz")
    for name in ("matrices", "mixing", "diagonals"):
        np.testing.assert_allclose(getattr(problem, name), exported[name], atol=1e-6)


@pytest.mark.parametrize("name", ["solution.npz", "solution.mat"])
def test_an_exported_solution_opens(stored, name):
    V = np.loadtxt(stored / "solution.csv", complex, delimiter=",")
    expected = V @ np.load(stored / "problem.npz")["matrices"] @ V.conj().T
    np.testing.assert_allclose(jdcore.load_matrices(stored / name, variable="diagonalized"), expected, atol=1e-12)


@pytest.mark.parametrize("kind", ["npz", "mat", "csv", "wav"])
def test_exported_sources_open(stored, kind):
    expected = np.load(stored / "separation.npz")["sources"]
    if kind == "wav":
        expected = 0.9 * expected / np.abs(expected).max(axis=1, keepdims=True)
    recording = jdcore.load_signals(stored / f"separation.{kind}")
    assert recording.rate == pytest.approx(100)
    np.testing.assert_allclose(recording.data, expected, atol=1e-6)


@pytest.mark.parametrize(
    ("command", "source", "result"),
    [("solve", "problem.npz", "solution.mat"), ("separate", "recording.csv", "separation.mat")],
)
def test_new_results_keep_the_released_variables(stored, tmp_path, command, source, result):
    assert main([command, str(stored / source), "--out", str(tmp_path / result)]) == 0
    assert set(scipy.io.whosmat(stored / result)) <= set(scipy.io.whosmat(tmp_path / result))
