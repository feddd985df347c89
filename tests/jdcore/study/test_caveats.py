"""What the verdicts say was tried apart from the study, tried again on the study's problems."""

import numpy as np

import jdcore
from jdcore.study.archive import shipped
from jdcore.study.paper_problems import paper_problem
from jdcore.study.plan import Case, Setup


def test_uwedge_half_at_its_own_row_scale_is_behind_just():
    setup = Setup(5, "reference", 40)
    pis = []
    for run in range(200):
        problem = paper_problem(Case(setup, run), 0)
        V = jdcore.diagonalize(problem.matrices, "uwedge-half").V
        first = np.diag(V @ problem.matrices[0] @ V.conj().T).real  # its program makes this diagonal ±1
        pis.append(jdcore.performance_index(V / np.sqrt(np.abs(first))[:, None] @ problem.mixing))
    assert shipped().scores(setup, "uwedge-half").mean_pi < shipped().scores(setup, "just").mean_pi < np.mean(pis)


def test_als_from_the_direct_start_has_a_median_far_below_cjdis():
    setup = Setup(5, "cond_a", 40)
    problems = [paper_problem(Case(setup, run), 0) for run in range(20)]
    found = [jdcore.diagonalize(problem.matrices, "als", init="direct").V @ problem.mixing for problem in problems]
    cjdi, als = (shipped().scores(setup, name, 20).median_pi for name in ("cjdi", "als"))
    assert 10 * np.median([jdcore.performance_index(G) for G in found]) < cjdi < als
