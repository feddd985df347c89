"""The tuned code paths against the plain ones."""

import numpy as np
import pytest

import jdcore
from jdcore.numerics.stopping import normalized


@pytest.mark.parametrize("n", [2, 3, 4, 5, 7, 8, 9, 13, 33, 38, 70])
def test_tiles_give_the_sweeps_of_the_plain_order(n, monkeypatch):
    matrices = jdcore.make_problem(n, 11, cond_a=3, pl_db=20, field="real").matrices
    plain = jdcore.diagonalize(matrices, max_sweeps=3, tol=0, keep_history=True).history
    monkeypatch.setattr("jdcore.kernels.jdi.TILED_FROM", 0)
    assert np.allclose(jdcore.diagonalize(matrices, max_sweeps=3, tol=0, keep_history=True).history, plain, atol=1e-7)


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("n", [2, 8, 9, 50, 130])
def test_the_common_scaling_inverts_as_numpy_does(n, field):
    V = jdcore.make_problem(n, 1, field=field).mixing
    V[0, 0] = 0  # needs a pivot
    scaled, A = normalized(V)
    expected = np.linalg.inv(V)
    assert np.allclose(A, expected / np.linalg.norm(expected, axis=0))
    assert np.allclose(scaled @ A, np.eye(n))
    V[1] = V[0]
    with pytest.raises(np.linalg.LinAlgError, match="singular"):
        normalized(V)
