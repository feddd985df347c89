"""Bad, degenerate, rank-deficient and oddly stored input."""

import dataclasses
import pickle

import numpy as np
import pytest

import jdcore
from jdcore.arrays import adjoint, congruence
from jdcore.numerics.metrics import off_diagonal_share

pytestmark = pytest.mark.filterwarnings("error")
GOOD = jdcore.make_problem(4, 3, cond_a=3, seed=1).matrices
REAL = jdcore.make_problem(4, 3, cond_a=3, field="real", seed=1).matrices


def read_only(array):
    array = array.copy()
    array.flags.writeable = False
    return array


AWKWARD = {
    "zero": np.zeros((3, 4, 4)),
    "identity": np.stack([np.eye(4)] * 3),
    "diagonal": np.stack([np.diag([1.0, 2, 3]), np.diag([3.0, -1, 2])]),
    "repeated": np.stack([REAL[0]] * 4),
    "proportional": REAL[0] * np.array([1, -0.3, 7.1])[:, None, None],
    "repeated complex": np.stack([GOOD[0]] * 3),
    "one real": REAL[:1],
    "one complex": GOOD[:1],
    "one Hermitian": GOOD[:1] + adjoint(GOOD[:1]),
    "equal diagonal": [[[2, 1], [1, 2]]],
    "zero diagonal": [[[0, 1], [1, 0]]],
    "antisymmetric": [[[0, 1], [-1, 0]]],
    "ones": np.ones((2, 3, 3), dtype=int),
    "integer": [[[2, 1, 0], [1, 2, 1], [0, 1, 2]], [[1, 0, 0], [0, 1, 0], [0, 0, 1]]],
    "unsigned": np.array([[[200, 100], [100, 200]], [[1, 0], [0, 1]]], dtype=np.uint8),
    "a zero among them": np.concatenate([np.zeros((1, 4, 4)), REAL]),
    "float32": REAL.astype(np.float32),
    "complex64": GOOD.astype(np.complex64),
    "read-only": read_only(GOOD),
    "strided": np.repeat(np.asfortranarray(GOOD), 2, axis=2)[::-1, :, ::2],
    "tiny": GOOD * 1e-150,
    "huge": GOOD * 1e150,
}


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("method", jdcore.ALGORITHMS)
def test_awkward_sets_end_well_or_fail_with_a_reason(method, name):
    given = AWKWARD[name]
    before = np.array(given)
    if method == "jdi" and not np.allclose(
        before / (np.abs(before).max() or 1), before.real.mT / (np.abs(before).max() or 1)
    ):
        with pytest.raises(ValueError, match="real symmetric"):
            jdcore.diagonalize(given, method)
        return
    result = jdcore.diagonalize(given, method)
    assert np.array_equal(given, before)
    assert np.isfinite(result.V).all()
    assert np.linalg.matrix_rank(result.V) == len(result.V)
    assert result.message
    if method in ("cjdi", "cjdi-ls", "jdi"):
        assert result.status == "converged"
        assert off_diagonal_share(result.V, before.astype(complex)) < (1e-11 if name[-2:] in ("32", "64") else 1e-20)


@pytest.mark.parametrize("field", ["real", "complex"])
def test_cjdi_diagonalizes_sets_whose_solution_is_not_unique(field):
    stream = np.random.default_rng(0)
    for seed in range(150):
        n, k, kinds = stream.integers(2, 9), stream.integers(1, 5), stream.integers(1, 4)
        problem = jdcore.make_problem(n, k, cond_a=stream.choice([1, 5, 100]), field=field, seed=seed)
        twins = problem.diagonals.real[:, stream.integers(0, min(kinds, n), n)] * stream.choice([1, 1, -1, 0.3], n)
        matrices = (problem.mixing * twins[:, None]) @ adjoint(problem.mixing)
        result = jdcore.diagonalize(matrices)
        assert result.status == "converged", seed
        assert off_diagonal_share(result.V, matrices) < 1e-10, seed


@pytest.mark.parametrize("scale", [1e-150, 1e150])
@pytest.mark.parametrize("method", ["cjdi", "uwedge", "lucjd", "just", "als", "cjdi-ls"])
def test_the_scale_of_the_set_changes_nothing(method, scale):
    plain, scaled = (jdcore.diagonalize(GOOD * factor, method, max_sweeps=20).V for factor in (1, scale))
    assert jdcore.performance_index(plain @ np.linalg.inv(scaled)) < 1e-15


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("fault", ["average reference", "duplicate", "flat"])
@pytest.mark.parametrize("units", [1, 1e6])
def test_rank_deficient_sets_are_solved_in_their_subspace(fault, field, units):
    problem = jdcore.make_problem(4, 5, cond_a=3, field=field, seed=2)
    extra = {"average reference": -np.ones(4), "duplicate": np.eye(4)[1], "flat": np.zeros(4)}[fault]
    sensors = np.vstack([np.eye(4), extra]) * np.array([units, 1, 1, 1, 1])[:, None]
    for init in (None, np.eye(5)):
        result = jdcore.diagonalize(congruence(sensors, problem.matrices), init=init)
        assert (result.status, result.rank, result.V.shape) == ("converged", 4, (5, 5))
        assert "rank 4 of 5" in result.message
        G = result.V @ sensors @ problem.mixing
        assert jdcore.performance_index(G[:4]) < 1e-15
        assert np.abs(G[4]).max() < 1e-7


def test_channels_in_very_different_units_are_not_taken_for_missing():
    problem = jdcore.make_problem(5, 5, seed=3)
    units = np.diag([1e6, 1, 1e-2, 1, 1e3])
    result = jdcore.diagonalize(congruence(units, problem.matrices))
    assert (result.status, result.rank) == ("converged", 5)
    assert jdcore.performance_index(result.V @ units @ problem.mixing) < 1e-12


@pytest.mark.parametrize(
    ("matrices", "options", "cause"),
    [
        (np.eye(3), {}, r"shape \(K, N, N\)"),
        (np.ones((3, 3, 5)), {}, "square.*moveaxis"),
        (np.ones((2, 1, 1)), {}, "N >= 2"),
        ([], {}, "empty"),
        (np.ones((0, 3, 3)), {}, "empty"),
        ([[[1, 2], [3]]], {}, "ragged"),
        ([[["a", "b"], ["c", "d"]]], {}, "numbers"),
        (None, {}, "numbers"),
        ([[[1, 0], [0, np.nan]]], {}, r"NaN.*\(0, 1, 1\)"),
        ([[[1, np.inf], [0, 1]]], {}, "infinite"),
        (GOOD, {"method": "magic"}, "unknown method 'magic'.*cjdi"),
        (GOOD, {"max_sweeps": -1}, "max_sweeps"),
        (GOOD, {"max_sweeps": 2.5}, "max_sweeps"),
        (GOOD, {"tol": np.nan}, "tol"),
        (GOOD, {"init": np.eye(3)}, "init must have shape"),
        (GOOD, {"init": np.ones((4, 4))}, "init is singular"),
        (REAL, {"init": 1j * np.eye(4)}, "real init"),
    ],
)
def test_bad_input_names_its_cause(matrices, options, cause):
    with pytest.raises(ValueError, match=cause):
        jdcore.diagonalize(matrices, **options)


def test_the_sweep_limit_is_kept():
    for limit in (0, 1, 2):
        result = jdcore.diagonalize(GOOD, max_sweeps=limit)
        assert (result.status, result.sweeps, result.history) == ("max_sweeps", limit, None)


def test_a_result_is_still_a_plain_dataclass_with_a_message():
    def fresh():
        return jdcore.diagonalize([[[2, 1], [1, 2]], [[1, 0], [0, 3]]])

    message = fresh().message
    assert dataclasses.asdict(fresh())["message"] == message
    assert dataclasses.replace(fresh(), message="mine").message == "mine"
    assert pickle.loads(pickle.dumps(fresh())).off_diagonal.shape == (2,)
