"""The calls, keywords and result fields that the README and docs of release c339c22 add to those of 3825d74."""

import inspect
import runpy

import numpy as np
import pytest
import soundfile

import jdcore
from jdcore.demos import cocktail, radio
from jdcore.figures.curves import convergence
from jdcore.files import load_matrix_set
from jdcore.stepwise import cjdi_steps
from jdcore.trials import run_trial

SOLVED = 1e-10
MIXING = np.array([[1, 0.6], [0.4, 1]])
RUN_COLUMNS = {"algorithm", "pi", "sweeps", "status", "leak", "success"}
SIGNATURES = {
    "diagonalize": (
        jdcore.diagonalize,
        ["matrices"],
        {"method": "cjdi", "max_sweeps": 100, "tol": 1e-8, "init": None, "keep_history": False},
    ),
    "make_problem": (
        jdcore.make_problem,
        [],
        {"n": 5, "k": 5, "mou": None, "cond_a": None, "cond_d": None, "pl_db": None}
        | {"field": "complex", "seed": 0, "definite": False},
    ),
    "compare": (jdcore.compare, ["problem", "methods"], {"max_sweeps": 100}),
    "vary": (jdcore.vary, ["factor", "values"], {"methods": ("cjdi",), "runs": 20, "max_sweeps": 100, "seed": 0}),
    "separate": (jdcore.separate, ["data"], {"method": "cjdi", "statistics": "lags"}),
    "separate_room": (jdcore.separate_room, ["data", "rate"], {"method": "cjdi"}),
    "load_matrices": (jdcore.load_matrices, ["path"], {"content": None}),
    "load_signals": (jdcore.load_signals, ["path"], {"content": None}),
    "load_matrix_set": (load_matrix_set, ["path"], {"content": None}),
    "cjdi_steps": (cjdi_steps, ["matrices"], {"max_sweeps": 100, "tol": 1e-8, "shear": True}),
    "run_trial": (run_trial, ["problem", "method"], {"max_sweeps": 100}),
    "convergence": (convergence, ["trials", "noisy"], {}),
    "mix": (cocktail.mix, ["sounds"], {"alike": 0.3, "snr_db": None, "seed": 0}),
    "as_sound": (cocktail.as_sound, ["data", "rate"], {}),
    "receive": (radio.receive, [], {"spacing_deg": 25, "snr_db": 30, "seed": 0}),
}


def two_tones():
    time = np.arange(4000) / 1000
    return np.array([np.sin(2 * np.pi * 31 * time), np.sin(2 * np.pi * 170 * time)])


def plugin(stored, name):
    return runpy.run_path(str(stored / "c339c22" / "plugins" / f"{name}.py"))["sweeps"]


@pytest.mark.parametrize("name", SIGNATURES)
def test_arguments_keep_their_place_and_their_default(name):
    function, required, optional = SIGNATURES[name]
    released = [*required, *optional]
    signature = inspect.signature(function)
    bound = signature.bind(*released).arguments
    assert list(bound.items()) == [(argument, argument) for argument in released]
    assert {argument: signature.parameters[argument].default for argument in optional} == optional


def test_the_public_names():
    assert {"compare", "vary", "separate_room"} <= set(jdcore.__all__)


@pytest.mark.parametrize("method", ["uwedge-start", "uwedge-half"])
def test_the_variants_of_uwedge(method):
    problem = jdcore.make_problem(n=3, k=5, mou=0.6, cond_a=2)
    assert jdcore.ALGORITHMS[method]
    assert jdcore.performance_index(jdcore.diagonalize(problem.matrices, method).V @ problem.mixing) < SOLVED


def test_compare_races_names_and_functions(stored):
    problem = jdcore.make_problem(n=5, k=5, mou=0.55, cond_a=4)
    race = jdcore.compare(problem, ["cjdi", "jade", plugin(stored, "row_by_row")], max_sweeps=200)
    assert set(race.table.columns) >= RUN_COLUMNS
    assert list(race.table.algorithm[:2]) == ["cjdi", "jade"]
    assert list(race.table.pi < SOLVED) == [True, False, True]
    assert len(race.curves().data) >= 3
    assert race.heatmaps().data[0].type == "heatmap"


def test_vary_gives_a_row_a_run():
    scan = jdcore.vary("mou", [0.5, 0.9], methods=["cjdi", "lucjd"], runs=2, n=4, cond_a=4, pl_db=30, seed=3)
    assert set(scan.table.columns) >= RUN_COLUMNS | {"mou", "run"}
    assert len(scan.table) == 2 * 2 * 2
    problem = jdcore.make_problem(n=4, mou=0.9, cond_a=4, pl_db=30, seed=3 + 1)
    expected = jdcore.performance_index(jdcore.diagonalize(problem.matrices).V @ problem.mixing)
    assert scan.table.query("mou == 0.9 and algorithm == 'cjdi' and run == 1").pi.item() == pytest.approx(expected)
    assert scan.figure().data
    assert scan.figure("success").data


@pytest.mark.parametrize(("factor", "value"), {"cond_a": 3, "cond_d": 9, "n": 3, "k": 4, "pl_db": 40}.items())
def test_vary_takes_every_factor(factor, value):
    table = jdcore.vary(factor, [value], methods=["cjdi", "pham"], runs=1).table
    assert list(table[factor]) == [value, value]
    assert list(table.pi.isna()) == [False, True]  # pham cannot start on an indefinite set


def test_a_function_is_taken_wherever_a_name_is(stored):
    closed_form = plugin(stored, "two_matrices")
    problem = jdcore.make_problem(n=4, k=5)
    result = jdcore.diagonalize(problem.matrices, closed_form)
    assert result.status == "converged"
    assert jdcore.performance_index(result.V @ problem.mixing) < SOLVED
    assert jdcore.vary("n", [3], methods=[closed_form], runs=2).table.success.all()
    found = jdcore.separate(MIXING @ two_tones(), plugin(stored, "row_by_row"))
    assert jdcore.performance_index(found.unmixing @ MIXING) < 1e-3


def test_what_becomes_of_a_faulty_function():
    matrices = jdcore.make_problem(n=3).matrices

    def not_finite(matrices):
        yield np.full((3, 3), np.nan)

    def wrong_shape(matrices):
        yield np.eye(2)

    assert jdcore.diagonalize(matrices, not_finite).status == "failed"
    with pytest.raises(ValueError):
        jdcore.diagonalize(matrices, wrong_shape)


@pytest.mark.parametrize("refine", [True, False])
def test_the_new_keywords_and_fields_of_separate(refine):
    tones = two_tones()
    data = MIXING @ tones + [[5], [-2]]
    found = jdcore.separate(data, method="cjdi", statistics="auto", refine=refine)
    assert jdcore.performance_index(found.unmixing @ MIXING) < 1e-3
    np.testing.assert_allclose(found.sources, found.unmixing @ (data - found.means), atol=1e-9)
    np.testing.assert_allclose(found.mixing @ found.sources + found.means, data, atol=1e-9)
    kept = 1 - np.abs(found.unmixing @ MIXING)[0].argmax()
    np.testing.assert_allclose(found.without([0]), np.outer(MIXING[:, kept], tones[kept]) + found.means, atol=0.05)
    assert set(found.still_mixed) <= {0, 1}


def test_separate_room(stored):
    data, rate = soundfile.read(stored / "c339c22" / "talk.flac")
    sources = jdcore.separate_room(data=data.T, rate=rate, method="cjdi").sources
    assert sources.shape == data.T.shape
    assert np.corrcoef(sources.sum(axis=0), data[:, 0])[0, 1] > 0.99
    assert abs(np.corrcoef(sources)[0, 1]) < 0.1


def test_load_signals_picks_channels(stored):
    whole = jdcore.load_signals(stored / "recording.csv")
    assert {"left", "right", "time"} <= set(whole.available)
    for channels in (["right"], [2]):
        np.testing.assert_array_equal(
            jdcore.load_signals(stored / "recording.csv", channels=channels).data, whole.data[1:]
        )


def test_an_upload_brings_its_companions():
    header = """Brain Vision Data Exchange Header File Version 1.0
[Common Infos]
DataFile=a.eeg
DataFormat=BINARY
DataOrientation=MULTIPLEXED
NumberOfChannels=2
SamplingInterval=1000
[Binary Infos]
BinaryFormat=IEEE_FLOAT_32
[Channel Infos]
Ch1=Fp1,,1,µV
Ch2=Fp2,,1,µV
"""
    samples = two_tones().T.astype("<f4").tobytes()
    recording = jdcore.load_signals("a.vhdr", header.encode(), companions={"a.eeg": samples})
    assert (list(recording.names), recording.rate) == (["Fp1", "Fp2"], 1000)
    np.testing.assert_allclose(recording.data, two_tones(), atol=1e-6)


def test_the_demos_take_auto():
    assert cocktail.load_clip("weather").shape == (8 * 16_000,)
    outputs = radio.receive(spacing_deg=25, snr_db=30).unmix("cjdi", "auto").outputs()
    assert min(outputs.sir_db) > 20
