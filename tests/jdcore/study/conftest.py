import pytest

from jdcore.study.measure import measure
from jdcore.study.plan import make_settings
from jdcore.study.results import assemble


@pytest.fixture(scope="session")
def small():
    """A real study of a moment's work, in which pham fails every run."""
    settings = make_settings(["cjdi", "uwedge", "pham"], ["reference", "mou"], [3, 5], [3, 2], seed=7)
    return assemble(settings, ((case, measure(case, settings.algorithms, 7)) for case in settings.cases()))
