"""A user's algorithm in a study."""

import pandas as pd
import pytest
from distributed import LocalCluster

from jdcore.algorithms import ALGORITHMS, TABLE, plugins
from jdcore.cli import main
from jdcore.study import runner
from jdcore.study.csv_format import open_results
from jdcore.study.plan import Setup, make_plan

FLAGS = ["--algorithms", "uwedge", "--scenarios", "reference", "--sizes", "3", "--runs", "2"]
CLOSED_FORM = """import numpy as np

def sweeps(matrices):
    return np.linalg.inv(np.linalg.eig(matrices[0] @ np.linalg.inv(matrices[1]))[1])
"""
BROKEN = "def sweeps(matrices):\n    return matrices.shape[7]\n"


def unload():
    for table in (TABLE, ALGORITHMS, plugins.INSTALLED):
        table.pop("two-matrices", None)


@pytest.fixture
def plugin(tmp_path):
    path = tmp_path / "two_matrices.py"
    path.write_text(CLOSED_FORM)
    yield path
    unload()


@pytest.fixture
def without_report(monkeypatch):
    monkeypatch.setattr(runner, "report", lambda results: "")


def study(folder, *more):
    return main(["study", "--out", str(folder), *FLAGS, *map(str, more)])


def plan():
    return make_plan(["uwedge", "two-matrices"], ["reference"], [3], [2])


def solved(results):
    return results.scores(Setup(3, "reference"), "two-matrices").solved_count


def test_it_runs_on_workers_and_the_study_opens_without_it(plugin, tmp_path):
    out = tmp_path / "out"
    assert study(out, "--plugin", plugin, "--jobs", 2) == 0
    unload()
    for name in ("results.npz", "results.csv"):
        assert solved(open_results((out / name).read_bytes())) == 2
    (out / "report.html").unlink()
    assert study(out, "--algorithms", "two-matrices") == 0
    report = (out / "report.html").read_text(encoding="utf-8")
    assert '"name":"two-matrices"' in report and "--plugin two_matrices.py" in report
    assert "two-matrices" not in TABLE


def test_a_cluster_needs_no_copy_of_the_file_and_names_its_mistakes(plugin, tmp_path, without_report, capsys):
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    options |= {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=1, threads_per_worker=1, local_directory=tmp_path, **options) as cluster:
        plugins.load([plugin])
        plugin.unlink()
        assert solved(runner.run_study(plan(), tmp_path / "good", scheduler=cluster.scheduler_address)) == 2
        plugin.write_text(BROKEN)
        assert study(tmp_path / "bad", "--plugin", plugin, "--scheduler", cluster.scheduler_address) == 1
    assert "jdcore: two_matrices.py, line 2: IndexError" in capsys.readouterr().err


def test_resuming_needs_the_plugin_and_redoes_its_runs_if_it_was_edited(plugin, tmp_path, without_report, capsys):
    def stop_halfway(done, total):
        if done > total / 2:
            raise KeyboardInterrupt

    out = tmp_path / "out"
    plugin.write_text("def sweeps(matrices):\n    return matrices[0]\n")
    plugins.load([plugin])
    with pytest.raises(KeyboardInterrupt):
        runner.run_study(plan(), out, on_progress=stop_halfway)
    unload()
    assert study(out, "--algorithms", "two-matrices") == 1
    assert "Add its --plugin" in capsys.readouterr().err

    plugin.write_text(CLOSED_FORM)
    assert study(out, "--plugin", plugin, "--jobs", 1) == 0
    assert "Resuming" in capsys.readouterr().err
    assert study(tmp_path / "fresh", "--plugin", plugin, "--jobs", 1) == 0
    pd.testing.assert_frame_equal(pd.read_csv(out / "results.csv"), pd.read_csv(tmp_path / "fresh/results.csv"))

    plugin.write_text(BROKEN)
    assert study(out, "--plugin", plugin) == 0
    assert "predates the last edit of two-matrices" in capsys.readouterr().out
