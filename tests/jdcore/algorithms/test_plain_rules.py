"""Each compiled sweep against the plain rule in its algorithm's file. CJDi's turn is in test_stepwise.py."""

import numpy as np
import pytest

from jdcore import diagonalize, make_problem
from jdcore.algorithms import acdc, jade, just, lucjd, pham
from jdcore.arrays import congruence
from jdcore.numerics.checked_set import CheckedSet
from jdcore.numerics.stopping import normalized


def next_plain_v(method, matrices, V):
    if method == "just":
        return just.plain_sweep(V @ matrices[1:] @ np.linalg.inv(V @ matrices[0])) @ V
    if method == "lucjd":
        return lucjd.plain_sweep(congruence(V, matrices)) @ V
    rule = {"jade": jade, "pham": pham}[method]
    return rule.plain_sweep(congruence(V, CheckedSet.of(matrices).parts)) @ V


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize(("n", "k"), [(2, 3), (4, 9), (9, 5)])
@pytest.mark.parametrize("method", ["jade", "just", "lucjd", "pham"])
def test_the_kernel_follows_the_plain_rule_sweep_by_sweep(method, n, k, field):
    matrices = make_problem(n, k, cond_a=3, cond_d=5, pl_db=25, field=field, definite=method == "pham").matrices
    history = diagonalize(matrices, method, max_sweeps=3, tol=0, keep_history=True).history
    assert len(history) > 1
    V = np.eye(n)
    for compiled in history[1:]:
        V = next_plain_v(method, matrices, V)
        assert np.abs(compiled - normalized(V)[0]).max() < 1e-8 * np.abs(compiled).max()


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("hard", [{}, {"cond_a": 150}, {"cond_d": 2e4}, {"pl_db": 5}])
@pytest.mark.parametrize(("n", "k"), [(2, 3), (5, 5), (16, 4)])
def test_compiled_acdc_follows_the_plain_rule_up_to_each_rows_phase(n, k, hard, field, monkeypatch):
    matrices = make_problem(n, k, field=field, **hard).matrices
    compiled = diagonalize(matrices, "acdc", max_sweeps=5, tol=0, keep_history=True).history
    monkeypatch.setattr(acdc, "COMPILED_UP_TO", 0)
    plain = diagonalize(matrices, "acdc", max_sweeps=5, tol=0, keep_history=True).history
    assert len(plain) > 1
    for ours, reference in zip(compiled, plain, strict=True):
        np.testing.assert_allclose(np.abs(ours @ np.linalg.inv(reference)), np.eye(n), atol=1e-6)
