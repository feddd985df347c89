"""`--plugin FILE.py`."""

import numpy as np
import pytest

import jdcore
from jdcore.algorithms import ALGORITHMS, TABLE, plugins
from jdcore.cli import main

CLOSED_FORM = """import numpy as np

def sweeps(matrices):
    return np.linalg.inv(np.linalg.eig(matrices[1] @ np.linalg.inv(matrices[0])).eigenvectors)
"""


@pytest.fixture(autouse=True)
def in_a_folder_with_no_plugin_left_behind(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("matrices.npy", jdcore.make_problem(n=4).matrices)
    yield
    for name in list(plugins.INSTALLED):
        del plugins.INSTALLED[name], TABLE[name], ALGORITHMS[name]


def test_solve_takes_the_plugin_under_its_files_name(tmp_path):
    (tmp_path / "Two_Matrices.py").write_text(CLOSED_FORM, encoding="utf-8-sig")
    words = ["solve", "matrices.npy", "--method", "two-matrices", "--plugin", "Two_Matrices.py", "--out", "V.npz"]
    assert main(words) == 0
    assert jdcore.performance_index(np.load("V.npz")["V"] @ jdcore.make_problem(n=4).mixing) < 1e-20


def test_separate_takes_it_too(tmp_path):
    (tmp_path / "pair.py").write_text(CLOSED_FORM)
    sources = np.sin(np.outer([0.3, 1.1], np.arange(2000)))
    np.save("recording.npy", np.array([[1, 0.6], [0.5, 1]]) @ sources)
    assert main(["separate", "recording.npy", "--plugin", "pair.py", "--method", "pair", "--out", "found.npz"]) == 0
    assert np.abs(np.corrcoef(sources, np.load("found.npz")["sources"])[:2, 2:]).max(axis=1).min() > 0.999


@pytest.mark.parametrize(
    ("file_name", "source", "message"),
    [
        ("rule.py", None, "cannot be read"),
        ("rule.txt", CLOSED_FORM, "a Python file"),
        ("cjdi.py", CLOSED_FORM, "built-in"),
        ("rule.py", "x = 1\n", "no function sweeps"),
        ("rule.py", "\ndef sweeps(:\n", "rule.py, line 2"),
        ("rule.py", "\n\nimport no_such_module\n", "rule.py, line 3: ModuleNotFoundError"),
        ("rule.py", "def sweeps(matrices):\n    yield matrices[99]\n", "rule.py, line 2: IndexError"),
        ("rule.py", "def sweeps(matrices):\n    return matrices\n", "shape (5, 4, 4)"),
    ],
)
def test_a_mistake_is_one_line_that_names_it(file_name, source, message, tmp_path, capsys):
    if source:
        (tmp_path / file_name).write_text(source)
    assert main(["solve", "matrices.npy", "--plugin", file_name, "--method", "rule"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
