"""Studies that were made before LUCJD and CVFFDiag were corrected."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from benchmarks.study import disassemble
from jdcore.cli import main
from jdcore.study import runner, workers
from jdcore.study.archive import to_archive
from jdcore.study.csv_format import csv_files, open_results
from jdcore.study.journal import stored_plan
from jdcore.study.measure import measure
from jdcore.study.results import assemble
from jdcore.study.revisions import outdated_note

STORED = Path(__file__).parents[2] / "released" / "stored"
NOTE = "predates the correction of CVFFDiag and LUCJD"


def test_a_finished_study_stays_as_it_is_and_says_that_it_is_older(tmp_path, capsys):
    folder = shutil.copytree(STORED / "finished_study", tmp_path / "study")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    flags = " ".join(map(" ".join, stored_plan(folder).flags().items()))
    assert main(["study", "--out", str(folder), *flags.split()]) == 0
    assert NOTE in capsys.readouterr().out
    assert NOTE in (folder / "report.html").read_text(encoding="utf-8")
    assert {path: path.read_bytes() for path in before} == before
    for name in ("results.npz", "results.csv"):
        assert NOTE in outdated_note(open_results((folder / name).read_bytes()))


@pytest.fixture
def resumed(tmp_path, monkeypatch):
    """The released half-finished study run to its end, and the algorithms that each case needed."""
    folder = shutil.copytree(STORED / "stopped_study", tmp_path / "study")
    asked = {}

    def watched(case, methods, seed):
        asked[case] = set(methods)
        return measure(case, methods, seed)

    monkeypatch.setattr(workers, "measure", watched)
    monkeypatch.setattr(runner, "report", lambda results: "")
    return folder, runner.run_study(stored_plan(folder), folder), asked


def test_an_unfinished_study_redoes_only_the_corrected_rules(resumed):
    folder, results, asked = resumed
    plan = results.plan
    assert set(asked) == set(plan.cases())
    assert all(asked[case] == {"lucjd", "cvffdiag"} for case in asked if case.setup.scenario == "reference")
    assert set(plan.algorithms) in asked.values()
    for case in plan.cases():
        today = measure(case, ["lucjd"], plan.seed)["runs"]["lucjd"]
        assert results.runs(case.setup, "lucjd")["pi"][case.run] == pytest.approx(today["pi"], rel=1e-3, abs=1e-15)

    assert json.loads((folder / "study.json").read_text())["format"] == 2
    through_pandas = pd.read_csv(folder / "results.csv").to_csv().encode()
    for content in ((folder / "results.npz").read_bytes(), (folder / "results.csv").read_bytes(), through_pandas):
        assert outdated_note(open_results(content)) == ""


def test_results_go_back_into_a_journal_without_loss(small):
    again = assemble(small.plan, disassemble(small, small.plan.algorithms))
    assert dict(csv_files(again)) == dict(csv_files(small))
    assert open_results(to_archive(again)).made_with == small.made_with
