"""`jdcore solve` always says how far to trust V, and words each cure as a flag."""

import numpy as np
import pytest

import jdcore
from jdcore.cli import main


@pytest.fixture
def printed(tmp_path, capsys):
    def run(command, array, *flags):
        np.save(tmp_path / "input.npy", array)
        assert main([command, str(tmp_path / "input.npy"), "--out", str(tmp_path / "out.npz"), *flags]) == 0
        (tmp_path / "out.npz").unlink()
        return capsys.readouterr().out

    return run


def test_a_sound_set_gets_the_verdict_and_no_warning(printed):
    matrices = jdcore.make_problem(3, 6, cond_a=3, pl_db=20).matrices
    text = printed("solve", matrices)
    assert jdcore.diagonalize(matrices).verdict in text and "can be trusted" in text and "Warning" not in text


def test_the_flag_that_a_warning_names_cures_it(printed):
    matrices = jdcore.make_problem(3, 6, cond_a=3, field="real").matrices
    matrices[1] = np.ones((3, 3))
    text = printed("solve", matrices)
    assert "Matrix 2 of 6 is foreign" in text and "--weights" in text
    assert "Warning" not in printed("solve", matrices, "--weights", "1,0,1,1,1,1")


def test_a_recording_gets_no_estimate(printed):
    times = np.arange(2000)
    assert "estimated" not in printed("separate", [[1, 0.5], [0.3, 1]] @ np.sin([times / 3, times / 11]))
