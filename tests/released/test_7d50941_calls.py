"""The calls, flags and result fields that the README and docs of release 7d50941 add to the earlier ones."""

import inspect

import numpy as np
import pytest

import jdcore
from jdcore.cli import main
from jdcore.demos import cocktail

MIXING = np.array([[1, 0.6], [0.4, 1]])
PARAMETERS = {
    "diagonalize": "matrices method max_sweeps tol init keep_history on_sweep weights",
    "make_problem": "n k mou cond_a cond_d pl_db field seed definite samples",
    "compare": "problem methods max_sweeps start seed",
    "separate": "data method statistics max_sweeps keep_history on_sweep refine n_sources rate tidy",
    "separate_room": "data rate method on_progress",
}


@pytest.fixture
def recording():
    rng = np.random.default_rng(0)
    return MIXING @ np.array([np.sin(np.arange(5000)), rng.laplace(size=5000)])


@pytest.mark.parametrize("name", PARAMETERS)
def test_new_parameters_come_after_the_released_ones(name):
    released = PARAMETERS[name].split()
    assert list(inspect.signature(getattr(jdcore, name)).parameters)[: len(released)] == released


def test_the_direct_solution_as_a_method_and_as_a_start():
    problem = jdcore.make_problem(seed=1)
    for result in jdcore.diagonalize(problem.matrices, "gevd"), jdcore.diagonalize(problem.matrices, init="direct"):
        assert jdcore.performance_index(result.V @ problem.mixing) < 1e-10
        assert result.rank == 5 and not result.warning
        assert result.off_diagonal.shape == (5,) and result.off_diagonal.max() < 1e-10


def test_weights_leave_a_matrix_out_or_make_all_alike():
    problem = jdcore.make_problem(n=3, k=3, seed=1)
    spoilt = np.array([*problem.matrices[:2], jdcore.make_problem(n=3, seed=2).matrices[0]])
    for matrices, weights in ((spoilt, [2, 1, 0]), (problem.matrices, "equal")):
        V = jdcore.diagonalize(matrices, weights=weights).V
        assert jdcore.performance_index(V @ problem.mixing) < 1e-10


def test_the_warning_is_part_of_the_message():
    P = np.array([[1, 2, 0], [0, 1, 3], [1, 0, 1.0]])
    result = jdcore.diagonalize([P @ np.diag(d) @ np.linalg.inv(P) for d in ([1, 2, 3], [3, -1, 2], [0, 4, 1])])
    assert result.warning and result.warning in result.message


def test_samples_and_starts_in_the_notebook_helpers():
    problem = jdcore.make_problem(n=3, samples=1000)
    race = jdcore.compare(problem, ["cjdi", "jade"], start="random", seed=3)
    assert race.curves().data and race.heatmaps().data and len(race.table) == 2
    scan = jdcore.vary("samples", [100, 1000], methods=["cjdi"], runs=2, n=3, start="direct")
    assert {"samples", "algorithm", "run", "pi", "sweeps", "status", "leak", "crosstalk", "success"} <= {*scan.table}
    assert scan.figure("success").data and scan.figure().data


def test_plain_jade_does_not_whiten():
    V = jdcore.diagonalize(jdcore.make_problem(definite=True, cond_a=4).matrices, "jade").V
    assert np.allclose(V @ V.conj().T, np.eye(5))


def test_a_separation_applies_to_new_data_and_tells_its_doubts(recording):
    found = jdcore.separate(recording, statistics="auto", n_sources=2, tidy=False, rate=250)
    assert np.allclose(found.transform(recording[:, :100]), found.sources[:, :100])
    assert np.allclose(found.without([0], data=recording[:, :100]), found.without([0])[:, :100])
    assert np.allclose(found.unmixing @ (recording - found.means), found.sources)
    assert not found.has_echoes and not len(found.bad_stretches) and not any(found.still_mixed)


def test_a_gap_is_listed(recording):
    recording = recording + 50
    recording[:, 2000:2200] = 0
    ((start, end),) = jdcore.separate(recording, statistics="auto").bad_stretches
    assert start <= 2000 and end >= 2200


def test_a_sound_of_ones_own_joins_the_party():
    own = cocktail.as_sound(np.random.default_rng(0).laplace(size=(1, 16000)), 8000)
    scene = cocktail.mix({"own": own, "tune": cocktail.load_clip("tune")})
    assert scene.unmix("cjdi", "lags").outputs().snr_db.shape == (2,)


def test_the_commands_take_the_new_flags(stored, tmp_path):
    solve = ["solve", stored / "problem.npz", "--weights", "equal", "--init", "direct", "--out", tmp_path / "V.csv"]
    separate = ["separate", stored / "recording.csv", "--n-sources", "2", "--no-tidy", "--out", tmp_path / "s.npz"]
    for words in solve, separate:
        assert main([str(word) for word in words]) == 0
        assert words[-1].exists()


@pytest.mark.parametrize(("command", "flag"), [("app", "--base-path"), ("export", "--out"), ("export", "--plugin")])
def test_the_server_and_the_export_keep_their_flags(command, flag, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert flag in capsys.readouterr().out
