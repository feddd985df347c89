import pytest

from jdcore.study.measure import measure
from jdcore.study.plan import make_plan
from jdcore.study.results import assemble


@pytest.fixture(scope="session")
def small():
    """A real study of a moment's work, in which pham fails every run."""
    plan = make_plan(["cjdi", "uwedge", "pham"], ["reference", "mou"], [3, 5], [3, 2], seed=7)
    return assemble(plan, ((case, measure(case, plan.algorithms, 7)) for case in plan.cases()))
