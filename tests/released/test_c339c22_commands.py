"""The flags that release c339c22 adds, and the files that it wrote."""

import csv
import subprocess
import sys

import numpy as np
import pytest

import jdcore
from jdcore.cli import main

STUDY = "study --algorithms cjdi uwedge-half lucjd two-matrices --scenarios reference mou --sizes 5 --runs 2 --seed 7"
TABLES = ("results.csv", "curves.csv", "timings.csv")
KEY_COLUMNS = ("scenario", "n", "pl_db", "algorithm", "run", "sweep")


@pytest.fixture
def folder(stored):
    return stored / "c339c22"


def run_apart(command, *words):
    """In a process of its own, so that a plugin is not left among the algorithms of later tests."""
    arguments = [sys.executable, "-m", "jdcore", *command.split(), *map(str, words)]
    done = subprocess.run(arguments, capture_output=True, encoding="utf-8", errors="replace")
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def read_table(path):
    rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines())
    return {tuple(row.get(column) for column in KEY_COLUMNS): row for row in rows}


def test_app_offers_plugins(capsys):
    with pytest.raises(SystemExit):
        main(["app", "--help"])
    assert "--plugin" in capsys.readouterr().out


def test_solve_with_two_plugins(stored, folder):
    plugins = ["--plugin", folder / "plugins/two_matrices.py", "--plugin", folder / "plugins/row_by_row.py"]
    run_apart("solve --method two-matrices", stored / "problem.npz", *plugins, "--out", folder / "solution.npz")
    V = np.load(folder / "solution.npz")["V"]
    assert jdcore.performance_index(V @ np.load(stored / "problem.npz")["mixing"]) < 1e-10


def test_separate_with_a_plugin_auto_and_chosen_channels(stored, folder):
    flags = "separate --method row-by-row --statistics auto --channels right,1-1 --plugin"
    run_apart(flags, folder / "plugins/row_by_row.py", stored / "recording.csv", "--out", folder / "separation.npz")
    written = np.load(folder / "separation.npz")
    mixing = {"left": [1, 0.6], "right": [0.4, 1]}
    assert jdcore.performance_index(written["unmixing"] @ [mixing[name] for name in written["unmixing_columns"]]) < 1e-2


def test_separate_in_a_room(folder):
    out = folder / "voices"
    assert main(["separate", str(folder / "talk.flac"), "--room", "--out", str(out)]) == 0
    assert {path.name for path in out.iterdir()} >= {"separation.npz", "sources.csv", "sources.wav"}
    assert not (out / "unmixing.csv").exists()
    assert np.load(out / "separation.npz")["sources"].shape == (2, 24_000)


def test_the_sources_of_a_room_open(folder):
    recording = jdcore.load_signals(folder / "room.npz")
    assert recording.rate == 2000
    np.testing.assert_array_equal(recording.data, np.load(folder / "room.npz")["sources"])


def test_a_finished_study_gives_back_every_row(folder):
    study = folder / "finished_study"
    released = {name: read_table(study / name) for name in TABLES}
    for name in TABLES:
        (study / name).unlink()

    run_apart(f"{STUDY} --jobs 1 --plugin", folder / "plugins/two_matrices.py", "--out", study)

    for name in TABLES:
        rewritten = read_table(study / name)
        assert rewritten.keys() == released[name].keys()
        for key, row in released[name].items():
            row.pop("format", None)  # a later release may write a later format
            assert row.items() <= rewritten[key].items()
    assert "two-matrices" in (study / "report.html").read_text(encoding="utf-8")


def test_a_stopped_study_resumes(folder):
    study = folder / "stopped_study"
    said = run_apart(f"{STUDY} --jobs 1 --plugin", folder / "plugins/two_matrices.py", "--out", study)
    assert "Resuming" in said
    assert not (study / "progress.sqlite").exists()

    released, resumed = read_table(folder / "finished_study/results.csv"), read_table(study / "results.csv")
    assert resumed.keys() == released.keys()
    for key, row in released.items():
        if row["algorithm"] == "cjdi" and row["status"] == "converged":
            assert float(resumed[key]["pi"]) == pytest.approx(float(row["pi"]), rel=1e-3, abs=1e-15)

    # No run takes the same time twice, so this one was kept and not repeated.
    timing = read_table(study / "timings.csv")["reference", "5", "", "two-matrices", "0", None]
    assert float(timing["seconds"]) == pytest.approx(0.0006036, rel=0.005)
