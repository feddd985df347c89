"""The forms in which people hold a set of matrices, and weights for them."""

import io
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import loadmat, savemat

import jdcore
from jdcore.arrays import congruence
from jdcore.cli import main

pytestmark = pytest.mark.filterwarnings("error")
SET = jdcore.make_problem(3, 4, cond_a=3, pl_db=20, field="real").matrices


def cells(matrices, shape=(1, -1)):
    array = np.empty(len(matrices), object)
    for k, matrix in enumerate(matrices):
        array[k] = matrix
    return array.reshape(shape, order="F")


def through_matlab(**variables):
    file = io.BytesIO()
    savemat(file, variables)
    return loadmat(file)


HOLDERS = {
    "sparse arrays": lambda: [sparse.csr_array(M) for M in SET],
    "sparse and dense": lambda: (sparse.lil_matrix(SET[0]), *SET[1:]),
    "generator": lambda: (M for M in SET),
    "map of sparse": lambda: map(sparse.coo_matrix, SET),
    "values": lambda: dict(enumerate(SET)).values(),
    "dictionary": lambda: dict(zip("abcd", SET, strict=True)),
    "row of cells": lambda: through_matlab(C=cells(SET))["C"],
    "column of cells": lambda: through_matlab(C=cells(SET, (-1, 1)))["C"],
    "table of cells": lambda: through_matlab(C=cells(SET, (2, 2)))["C"],
    "sparse cells": lambda: through_matlab(C=cells([sparse.csc_array(M) for M in SET]))["C"],
    "all of loadmat, cells": lambda: through_matlab(C=cells(SET)),
    "all of loadmat, variables": lambda: through_matlab(**dict(zip("abcd", SET, strict=True))),
    "frames": lambda: [pd.DataFrame(M) for M in SET],
    "series": lambda: pd.Series(list(SET)),
    "fractions": lambda: np.vectorize(Fraction)(SET),
    "other byte order": lambda: SET.astype(SET.dtype.newbyteorder()),
}


@pytest.mark.parametrize("holder", HOLDERS)
def test_every_holder_gives_what_the_stack_does(holder):
    ours, plain = (jdcore.diagonalize(held, weights=[1, 2, 3, 4]) for held in (HOLDERS[holder](), SET))
    assert np.array_equal(ours.V, plain.V)
    assert np.array_equal(jdcore.diagonalize(HOLDERS[holder]()).V, jdcore.diagonalize(SET).V)


@pytest.mark.parametrize(
    ("matrices", "cause"),
    [
        (np.hstack(SET), "4 matrices of 3×3 side by side"),
        (sparse.csr_array(np.hstack(SET)), "side by side"),
        ([np.hstack(SET)], "side by side"),
        (np.vstack(SET), "4 matrices of 3×3 one under another"),
        (np.moveaxis(SET, 0, -1), "N×N×K"),
        (SET.reshape(2, 2, 3, 3), "one set"),
    ],
)
def test_another_arrangement_gets_its_cause_and_a_line_that_cures_it(matrices, cause):
    with pytest.raises(ValueError, match=cause) as refusal:
        jdcore.diagonalize(matrices)
    cured = eval(str(refusal.value).split(" use ")[1])
    assert np.array_equal(jdcore.diagonalize(cured).V, jdcore.diagonalize(SET).V)


@pytest.mark.parametrize(
    ("matrices", "cause"),
    [
        (sparse.eye_array(3), r"as \[M\]"),
        (np.ones((3, 1000)), "jdcore.separate"),
        (np.ones((4, 1000)), "jdcore.separate"),
        ({"M": SET[0], "rate": 250}, r"matrices\['rate'\] has shape \(\)"),
        (cells([SET[0], np.eye(2)]), r"matrices\[1\] has shape \(2, 2\)"),
        ([SET[0], np.ma.masked_less(SET[1], 0)], "masked"),
        (iter([]), "empty"),
        ("matrices.npy", "numbers"),
    ],
)
def test_what_is_no_set_names_its_cause(matrices, cause):
    with pytest.raises(ValueError, match=cause):
        jdcore.diagonalize(matrices)


def disagreement(first, second):
    return jdcore.performance_index(first.V @ np.linalg.inv(second.V))


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("method", ["cjdi", "uwedge", "acdc", "jade", "pham", "cjdi-ls"])
def test_a_weight_counts_a_matrix_that_many_times(method, field):
    matrices = jdcore.make_problem(3, 4, 0.7, 2, 8, field=field, samples=200).matrices
    options = {"method": method, "tol": 1e-11, "max_sweeps": 2000, "init": None if method == "jade" else "direct"}
    weighted = jdcore.diagonalize([*matrices, -np.ones((3, 3))], weights=[3, 1, 2, 1, 0], **options)
    assert disagreement(weighted, jdcore.diagonalize(matrices[[0, 0, 0, 1, 2, 2, 3]], **options)) < 1e-12
    assert disagreement(weighted, jdcore.diagonalize(matrices, **options)) > 1e-6


@pytest.mark.parametrize("method", ["pham", "cjdi-ls"])
def test_weights_hold_in_a_subspace(method):
    sensors = np.eye(4, 3)
    matrices = jdcore.make_problem(3, 4, field="real", samples=200).matrices
    inside, plain = (
        jdcore.diagonalize(M, method, weights=[9, 1, 1, 1]) for M in (congruence(sensors, matrices), matrices)
    )
    assert jdcore.performance_index(inside.V[:3] @ sensors @ np.linalg.inv(plain.V)) < 1e-12


def test_equal_weights_forget_the_sizes():
    scaled = jdcore.diagonalize(SET * np.array([1e200, 1, 1e-200, 5])[:, None, None], weights="equal")
    assert disagreement(scaled, jdcore.diagonalize(SET / np.linalg.norm(SET, axis=(1, 2), keepdims=True))) < 1e-20


@pytest.mark.parametrize(
    "weights", ["same", [1, 2], 1, np.ones((2, 2)), [1, 1, 1, -1], [0] * 4, [1, 1, 1, np.nan], [1j] * 4, ["a"] * 4]
)
def test_bad_weights_are_refused(weights):
    with pytest.raises(ValueError, match="weights"):
        jdcore.diagonalize(SET, weights=weights)


def test_the_command_warns_and_takes_weights(tmp_path, capsys):
    pair = np.array([np.diag([1, 2, 1.5]), 1e11 * np.array([[2, -1, 0], [-1, 2, -1], [0, -1, 1]])])
    np.save(file := str(tmp_path / "pair.npy"), pair)
    assert main(["solve", file]) == 0
    assert "Add --weights equal" in capsys.readouterr().out
    for weights in (["equal"], ["1,1e-22"], ["1", "1e-22", "--init", "direct"]):
        out = str(tmp_path / f"{len(weights[0])}.npz")
        assert main(["solve", file, "--out", out, "--weights", *weights]) == 0
        assert "Warning" not in capsys.readouterr().out
        small = congruence(np.load(out)["V"], pair[0])
        assert np.allclose(small, np.diag(small.diagonal()))
    assert main(["solve", file, "--weights", "heavy"]) == 1
    assert "--weights takes equal" in capsys.readouterr().err
