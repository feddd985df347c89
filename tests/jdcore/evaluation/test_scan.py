import numpy as np
import pytest

import jdcore
from jdcore import vary
from jdcore.numerics.metrics import leaks
from jdcore.problems.bound import pi_bound


def two_matrices(matrices):
    return np.linalg.inv(np.linalg.eig(matrices[0] @ np.linalg.inv(matrices[1])).eigenvectors)


def test_each_row_is_the_run_that_the_library_gives():
    scan = vary("mou", np.array([0.5, 0.999]), methods=["lucjd", two_matrices], runs=3, n=4, cond_a=4, seed=7)
    assert len(scan.table) == 12
    assert list(scan.table)[:6] == ["mou", "algorithm", "run", "pi", "sweeps", "status"]
    for row in scan.table.itertuples():
        problem = jdcore.make_problem(n=4, cond_a=4, mou=row.mou, seed=7 + row.run)
        result = jdcore.diagonalize(problem.matrices, "lucjd" if row.algorithm == "lucjd" else two_matrices)
        assert (row.sweeps, row.status) == (result.sweeps, result.status)
        assert row.pi == pytest.approx(jdcore.performance_index(result.V @ problem.mixing), abs=1e-28)
        assert row.success == (row.pi < 1e-10)
    shares = {trace.name: list(trace.y) for trace in scan.figure("success").data}
    assert shares == {"LUCJD": [1, 0], "two_matrices": [1, 1]}
    assert "two_matrices" in repr(scan)


def test_the_figure_shows_the_medians_and_the_bound_where_there_is_noise():
    scan = vary("pl_db", [None, 40, 20], runs=5, cond_a=4)
    drawn = {trace.name: trace for trace in scan.figure().data}
    medians = scan.table.groupby("pl_db", sort=False).pi.median()
    assert list(drawn["CJDi"].y[1:]) == pytest.approx(list(medians))
    bounds = [pi_bound(jdcore.make_problem(cond_a=4, pl_db=20, seed=seed)) for seed in range(5)]
    assert list(drawn["Cramér–Rao bound"].x) == [1, 2]
    assert drawn["Cramér–Rao bound"].y[-1] == pytest.approx(np.median(bounds))
    assert "none" in scan.figure().to_html(include_plotlyjs=False)
    assert "Median PI" in repr(scan)


def test_what_did_not_run_has_no_score_and_no_curve():
    scan = vary("k", [1, 3], methods=["jdi", "just"], runs=2)
    assert scan.table.dropna(subset="pi")[["k", "algorithm"]].drop_duplicates().values.tolist() == [[3, "just"]]
    assert [(trace.name, list(trace.x)) for trace in scan.figure("success").data] == [("JUST", [1])]


@pytest.mark.parametrize(
    ("arguments", "keywords", "cause"),
    [
        (("noise", [1]), {}, "unknown factor 'noise'"),
        (("mou", []), {}, "one or more values"),
        (("mou", 0.5), {}, "must be a list"),
        (("mou", [0.5, 2]), {}, "mou must be a number from 0 to 1"),
        (("n", [3]), {"n": 4}, "cannot also be fixed"),
        (("n", [3]), {"size": 4}, "no setting 'size'"),
        (("n", [3]), {"runs": 0}, "runs must be a whole number"),
        (("n", [3]), {"methods": ["best"]}, "unknown method"),
    ],
)
def test_bad_input_is_explained(arguments, keywords, cause):
    with pytest.raises(ValueError, match=cause):
        vary(*arguments, **keywords)


def test_a_leak_is_the_share_from_other_sources_in_any_order_and_scale():
    G = np.array([[0, 30j, 10], [-9, 1, 0], [0, 0, 1e-5]])
    assert leaks(G) == pytest.approx([0.1, 0.25, 0])
