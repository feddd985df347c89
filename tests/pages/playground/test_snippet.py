import pytest

from jdcore.algorithms import TABLE
from pages.common.plan import watch
from pages.common.settings import Settings
from pages.playground.snippet import snippet

CASES = [
    Settings(),
    Settings(algorithms=tuple(TABLE), max_sweeps=30).but(n=4, mou=1 - 5e-7, pl_db=22.5, field="real", seed=9),
    Settings(algorithms=("pham",), runs=5).but(definite=True, cond_d=2e4),
    *(Settings(max_sweeps=2).but(samples=200, seed=3, start=start) for start in ("identity", "random", "direct")),
]


@pytest.mark.parametrize("settings", CASES)
def test_the_snippet_reproduces_the_run(settings, capsys):
    exec(snippet(settings), {})
    printed = {line.split()[0]: float(line.split()[2]) for line in capsys.readouterr().out.splitlines()}
    runs = {name: watch(settings.recipe, name, settings.max_sweeps, settings.start) for name in settings.algorithms}
    shown = {name: run.trial.final_pi for name, run in runs.items()}
    assert printed == pytest.approx(shown, rel=1e-9, abs=1e-29)
