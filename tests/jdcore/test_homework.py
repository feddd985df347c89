"""The notebook runs from top to bottom, and shows what its text says."""

import json
from pathlib import Path

import jdcore

NOTEBOOK = Path(__file__).parents[2] / "docs" / "homework.ipynb"


def test_the_notebook_runs_and_its_text_is_true():
    names = {}
    for cell in json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)

    assert jdcore.performance_index(names["G"]) < 1e-10
    sweeps = {method: trial.sweeps_to_solve for method, trial in names["race"].trials.items()}
    assert sweeps["gevd"] == 1 < sweeps["cjdi"] < (sweeps["lucjd"] or 100) / 3
    assert names["scan"].table.groupby("algorithm").pi.median().idxmax() == "gevd"
    assert names["own_race"].trials["row_by_row"].sweeps_to_solve
    assert names["likeness"].max(axis=0).min() > 0.99
