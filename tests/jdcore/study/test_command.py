import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from distributed import LocalCluster

from jdcore.cli import main
from jdcore.study import runner, workers
from jdcore.study.journal import claimed
from jdcore.study.plan import make_plan

FLAGS = ["--algorithms", "uwedge,als", "--scenarios", "mou", "--sizes", "4", "--runs", "25", "--seed", "3"]
PLAN = make_plan(["uwedge", "als"], ["mou"], [4], [25], seed=3)


def study(folder, *more):
    return main(["study", "--out", str(folder), *FLAGS, *more])


def outcome(folder):
    return [(folder / name).read_bytes() for name in ("results.csv", "curves.csv")]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    assert study(folder, "--jobs", "1") == 0
    return folder


@pytest.fixture(autouse=True)
def without_report(monkeypatch, finished):
    """The report takes longer than these small studies, so only the first one makes it."""
    monkeypatch.setattr(runner, "report", lambda results: "")


def test_it_writes_the_tables_and_the_report(finished):
    files = contents(finished)
    assert set(files) == {"study.json", "results.npz", "results.csv", "curves.csv", "timings.csv", "report.html"}
    assert files["results.csv"].startswith(b"scenario,n,pl_db,algorithm,run,pi,sweeps,status,")
    assert files["results.csv"].count(b"\n") == 1 + 2 * 6 * 25
    assert PLAN.command().encode() in files["report.html"]


def test_a_run_is_the_same_in_any_study_that_has_it(finished, tmp_path):
    flags = ["--algorithms", "als", "--scenarios", "cond_a", "mou", "--sizes", "3", "4", "--runs", "2", "--seed", "3"]
    assert main(["study", "--out", str(tmp_path), "--jobs", "1", *flags]) == 0
    shared = {line for line in outcome(tmp_path)[0].splitlines() if line.startswith(b"mou,4,")}
    assert len(shared) == 12 and shared <= set(outcome(finished)[0].splitlines())


def test_killed_on_two_workers_it_resumes_to_the_same_results(finished, tmp_path, capsys):
    command = [sys.executable, "-m", "jdcore", "study", "--out", str(tmp_path), *FLAGS, "--jobs", "2"]
    log, deadline = tmp_path / "progress.sqlite-wal", time.monotonic() + 120
    with subprocess.Popen(command, cwd=Path(__file__).parents[3], stderr=subprocess.DEVNULL) as process:
        while not (log.exists() and log.stat().st_size > 200_000):  # about twenty cases
            assert process.poll() is None and time.monotonic() < deadline
            time.sleep(0.002)
        children = psutil.Process(process.pid).children(recursive=True)
        process.kill()
    assert not (tmp_path / "results.csv").exists()
    assert study(tmp_path, "--jobs", "1") == 0
    assert "Resuming" in capsys.readouterr().err
    assert outcome(tmp_path) == outcome(finished)
    while not all(map(has_ended, children)):
        assert time.monotonic() < deadline, "the workers outlived the command"
        time.sleep(0.1)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_stopped_while_writing_it_finishes_without_computing_again(finished, tmp_path, monkeypatch):
    for name in ("study.json", "results.npz"):
        (tmp_path / name).write_bytes((finished / name).read_bytes())
    (tmp_path / ".results.csv.unfinished").write_text("scenario,n")
    monkeypatch.setattr(workers, "measure", None)
    assert study(tmp_path, "--jobs", "1") == 0
    assert outcome(tmp_path) == outcome(finished) and set(contents(tmp_path)) == set(contents(finished))


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        (["--seed", "4"], "--seed 3, not 4"),
        (["--algorithms", "cjdi"], "--algorithms als uwedge, not cjdi als uwedge"),
        (["--algorithms", "jdi"], "real numbers only"),
        (["--scenarios", "hard"], "choose among reference"),
        (["--sizes", "1"], "at least 2"),
        (["--sizes", "101"], "at most 100"),
        (["--runs", "1", "2"], "one for each size"),
        (["--runs", "many"], "whole numbers"),
        (["--seed", "-1"], "at least 0"),
        (["--jobs", "0"], "--jobs"),
    ],
)
def test_other_or_bad_settings_are_refused_and_change_nothing(finished, capsys, more, reason):
    before = contents(finished)
    assert study(finished, *more) == 1
    assert reason in capsys.readouterr().err
    assert contents(finished) == before


@pytest.mark.parametrize("name", ["results.csv", "report.html", "study.json", "progress.sqlite"])
def test_files_that_are_not_its_own_are_left_alone(tmp_path, capsys, name):
    (tmp_path / name).write_text("mine " * 200)
    assert study(tmp_path) == 1
    assert name in capsys.readouterr().err
    assert contents(tmp_path) == {name: b"mine " * 200}


def test_a_table_that_is_open_in_excel_costs_one_line_and_nothing_else(finished, tmp_path, monkeypatch, capsys):
    folder = shutil.copytree(finished, tmp_path / "out")
    rename = os.replace

    def as_on_windows(source, target):
        if Path(target).name == "results.csv":
            raise PermissionError(13, "Access is denied")
        rename(source, target)

    with monkeypatch.context() as excel:
        excel.setattr(os, "replace", as_on_windows)
        assert study(folder) == 0  # the file needs no change
        (folder / "results.csv").write_text("an older table")
        (folder / "curves.csv").unlink()
        capsys.readouterr()
        assert study(folder) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "cannot replace results.csv" in line and "Close it" in line
    assert set(contents(folder)) == set(contents(finished))
    assert (folder / "results.csv").read_text() == "an older table"
    assert study(folder) == 0
    assert outcome(folder) == outcome(finished)


def test_two_commands_cannot_share_a_folder(tmp_path, capsys):
    with claimed(tmp_path, PLAN):
        assert study(tmp_path) == 1
    assert "already running" in capsys.readouterr().err


def test_a_cluster_that_loses_a_worker_gives_the_same_results(finished, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "IN_FLIGHT", 60)
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    options |= {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, local_directory=tmp_path, **options) as cluster:
        victim, killed = psutil.Process(cluster.workers[0].pid), []

        def lose_a_worker(done, total):
            if done > total / 4 and not killed:
                victim.kill()
                killed.append(done)

        runner.run_study(PLAN, tmp_path / "out", 1, cluster.scheduler_address, lose_a_worker)
        assert killed and has_ended(victim)
    assert outcome(tmp_path / "out") == outcome(finished)


def test_a_scheduler_that_does_not_answer_is_reported(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        assert study(tmp_path, "--scheduler", f"tcp://127.0.0.1:{reserved.getsockname()[1]}") == 1
    assert "no Dask scheduler answers" in capsys.readouterr().err
