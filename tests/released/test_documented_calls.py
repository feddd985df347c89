"""Every import, call, keyword and result field that the released README and docs show."""

import io

import numpy as np
import pytest
import soundfile

import jdcore

METHODS = [
    *("cjdi", "jdi", "jdi-basic", "acdc", "als", "qdiag", "fajd"),
    *("uwedge", "just", "cvffdiag", "lucjd", "cjdi-ls", "jade", "pham"),
]
SOLVED = 1e-10


def error(V, problem):
    return jdcore.performance_index(V @ problem.mixing)


def test_the_public_names():
    names = {"ALGORITHMS", "diagonalize", "make_problem", "performance_index", "modulus_of_uniqueness"}
    names |= {"separate", "load_matrices", "load_signals"}
    assert names <= set(jdcore.__all__)
    assert all(getattr(jdcore, name) for name in jdcore.__all__)
    assert all(isinstance(jdcore.ALGORITHMS[method], str) for method in METHODS)


def test_the_readme_example():
    problem = jdcore.make_problem(n=5, k=5, cond_a=150)
    result = jdcore.diagonalize(problem.matrices, method="cjdi")
    assert result.sweeps < 10
    assert error(result.V, problem) < SOLVED


def test_make_problem_meets_its_targets():
    problem = jdcore.make_problem(
        n=5, k=6, mou=0.55, cond_a=4, cond_d=8, pl_db=20, field="complex", seed=0, definite=False
    )
    assert problem.matrices.shape == (6, 5, 5)
    assert np.linalg.cond(problem.mixing) == pytest.approx(4)
    assert jdcore.modulus_of_uniqueness(diagonals=problem.diagonals) == pytest.approx(0.55, abs=0.005)
    assert problem.measured() == pytest.approx({"mou": 0.55, "cond_a": 4, "cond_d": 8, "pl_db": 20}, abs=0.005)
    assert problem.note == ""
    assert jdcore.make_problem(n=20, k=2, mou=0.1).note


def test_arguments_keep_their_order():
    problem = jdcore.make_problem(3, 4, 0.55, 4, 8, None, "real", 1, True)
    named = jdcore.make_problem(n=3, k=4, mou=0.55, cond_a=4, cond_d=8, field="real", seed=1, definite=True)
    np.testing.assert_array_equal(problem.matrices, named.matrices)
    result = jdcore.diagonalize(problem.matrices, "cjdi", 1, 1e-8, None, True)
    assert (result.status, result.sweeps, len(result.history)) == ("max_sweeps", 1, 2)


def test_the_keywords_and_fields_of_diagonalize():
    problem = jdcore.make_problem(n=4, k=5)
    calls = []
    result = jdcore.diagonalize(
        matrices=problem.matrices,
        method="cjdi",
        max_sweeps=100,
        tol=1e-8,
        init=None,
        keep_history=True,
        on_sweep=calls.append,
    )
    assert (result.status, result.rank) == ("converged", 4)
    assert result.message
    assert calls == list(range(result.sweeps + 1))
    assert len(result.history) == result.sweeps + 1
    assert jdcore.performance_index(G=result.V @ problem.mixing) < SOLVED
    np.testing.assert_allclose(np.linalg.norm(np.linalg.inv(result.V), axis=0), 1)
    assert jdcore.diagonalize(problem.matrices, init=result.V).sweeps == 1


@pytest.mark.parametrize("method", METHODS)
def test_each_method_solves_an_easy_problem(method):
    problem = jdcore.make_problem(n=3, k=5, mou=0.6, cond_a=1, field="real", definite=True)
    assert error(jdcore.diagonalize(problem.matrices, method, max_sweeps=500).V, problem) < SOLVED


def test_bad_input_raises_and_a_breakdown_is_a_status():
    with pytest.raises(ValueError):
        jdcore.diagonalize(np.ones((2, 3, 4)))
    assert jdcore.diagonalize(jdcore.make_problem().matrices, "pham").status == "failed"


@pytest.mark.parametrize("statistics", ["lags", "blocks", "cumulants"])
def test_the_keywords_and_fields_of_separate(statistics):
    time = np.arange(4000) / 1000
    tones = np.array([np.sin(2 * np.pi * 31 * time), np.sin(2 * np.pi * 170 * time)])
    mixing = np.array([[1, 0.6], [0.4, 1]])
    data = mixing @ tones + 5
    calls = []
    found = jdcore.separate(
        data=data,
        method="cjdi",
        statistics=statistics,
        max_sweeps=50,
        keep_history=True,
        on_sweep=calls.append,
    )
    assert jdcore.performance_index(found.unmixing @ mixing) < 1e-3
    np.testing.assert_allclose(found.sources, found.unmixing @ (data - data.mean(axis=1, keepdims=True)), atol=1e-9)
    assert found.whitening.shape == found.matrices.shape[1:] == (2, 2)
    assert len(found.history) == found.result.sweeps + 1
    assert calls
    assert all(isinstance(note, str) for note in found.notes)


def test_the_keywords_and_fields_of_load_signals(stored):
    path = stored / "recording.csv"
    recording = jdcore.load_signals(path)
    assert recording.data.shape == (2, 200)
    assert recording.rate == pytest.approx(100)
    assert list(recording.names) == ["left", "right"]
    assert "time" in " ".join(recording.notes)

    options = {"variable": None, "layout": "columns", "decimal": ".", "encoding": "cp1251", "time": "none", "rate": 50}
    upload = jdcore.load_signals("upload.csv", path.read_bytes(), **options)
    assert upload.rate == 50
    np.testing.assert_array_equal(upload.data[1:], recording.data)


def test_an_ambiguous_file_says_what_to_ask(tmp_path):
    from jdcore.files import AmbiguousFile

    path = tmp_path / "two.npz"
    stack = np.arange(18.0).reshape(2, 3, 3)
    np.savez(path, first=stack, second=-stack)
    with pytest.raises(AmbiguousFile) as raised:
        jdcore.load_matrices(path)
    assert isinstance(raised.value, ValueError)
    assert raised.value.option == "variable"
    assert list(raised.value.choices) == ["first", "second"]
    chosen = jdcore.load_matrices(path, variable="second", layout="KNN", decimal=None, encoding=None)
    np.testing.assert_array_equal(chosen, -stack)


def test_figures_in_a_notebook():
    from jdcore.figures.curves import convergence
    from jdcore.trials import run_trial

    problem = jdcore.make_problem(n=5, k=5, mou=0.55, cond_a=4, cond_d=8, pl_db=20, seed=0)
    trials = {method: [run_trial(problem, method)[0]] for method in ("cjdi", "cjdi-ls", "acdc")}
    figure = convergence(trials, noisy=True)
    ends = [trace["y"][-1] for trace in figure.data if trace["y"] is not None and len(trace["y"])]
    for method in trials:
        final_pi = error(jdcore.diagonalize(problem.matrices, method).V, problem)
        assert pytest.approx(final_pi, rel=0.01) in ends


def test_the_plain_cjdi():
    from jdcore.stepwise import cjdi_steps

    problem = jdcore.make_problem(n=3, k=4)
    steps = list(cjdi_steps(problem.matrices, max_sweeps=100, tol=1e-8, shear=True))
    first, last = steps[0], steps[-1]
    assert (first.sweep, first.i, first.j, first.imaginary, first.rule) == (1, 0, 1, False, "pencil")
    assert steps[1].imaginary
    assert 0 < abs(first.theta) <= np.pi / 4
    assert first.y != 0
    assert 3 in first.W.shape
    np.testing.assert_array_equal(first.after, steps[1].before)
    assert np.linalg.det(last.V) == pytest.approx(1)
    assert error(last.V, problem) < SOLVED
    assert {step.y for step in cjdi_steps(problem.matrices, max_sweeps=1, shear=False)} == {0}


def test_the_cocktail_party():
    from jdcore.demos import cocktail

    sounds = {name: cocktail.load_clip(name) for name in ("recipe", "train", "tune")}
    scene = cocktail.mix(sounds, alike=0.3, snr_db=None, seed=0)
    unmixed = scene.unmix("cjdi", "lags")
    outputs = unmixed.outputs()
    assert max(scene.mixed().sir_db) < 10
    assert min(outputs.sir_db) > 20
    assert len(unmixed.outputs(sweep=1).sir_db) == len(outputs.snr_db) == 3
    assert jdcore.performance_index(outputs.global_matrix) < 0.01
    assert unmixed.matrices(sweep=1).shape[1:] == (3, 3)
    assert 0 < unmixed.mou < 1

    samples, rate = soundfile.read(io.BytesIO(cocktail.wav_bytes(outputs.samples[0])))
    assert (len(samples), rate) == (8 * 16_000, 16_000)
    one_second = np.sin(np.arange(8000.0))[np.newaxis]
    assert cocktail.as_sound(one_second, 8000).shape == (16_000,)


def test_the_radio_array():
    from jdcore.demos import radio

    scene = radio.receive(spacing_deg=25, snr_db=30)
    assert max(scene.mixed().sir_db) < 10
    assert min(scene.unmix("cjdi", "cumulants").outputs().sir_db) > 20
