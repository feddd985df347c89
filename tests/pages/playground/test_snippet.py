import numpy as np
import pandas as pd
import pytest

from jdcore.algorithms import TABLE
from pages.common.plan import run_now
from pages.common.settings import MEASURES, Settings
from pages.playground.judging.summary import summary
from pages.playground.snippet import scan_snippet, snippet
from pages.playground.vary import scan_plan
from pages.playground.vary.scan_view import ShownScan

CASES = [
    Settings(),
    Settings(algorithms=tuple(TABLE), max_sweeps=30).but(n=4, mou=1 - 5e-7, pl_db=22.5, field="real", seed=9),
    Settings(algorithms=("pham",), runs=5).but(definite=True, cond_d=2e4),
    *(Settings(runs=2, y=y).but(pl_db=20, seed=4) for y in ("estimated", "cost")),
    *(Settings(max_sweeps=2).but(samples=200, seed=3, start=start) for start in ("identity", "random", "direct")),
]


@pytest.mark.parametrize("settings", CASES)
def test_the_snippet_and_the_csv_hold_every_run_on_screen(settings, capsys):
    exec(snippet(settings), {})
    printed = [float(line.split()[-1]) for line in capsys.readouterr().out.splitlines()]
    results = run_now(settings)
    by_problem = [curves[step].final_pi for step in range(settings.runs) for curves in results.curves.values()]
    assert printed == pytest.approx(by_problem, rel=1e-6, abs=1e-29)
    rows = sorted(summary(settings, results.endings), key=lambda row: row["seed"])
    assert {row["seed"] - settings.recipe.seed for row in rows} == set(range(settings.runs))
    saved = [row[f"final {MEASURES[settings.y]}"] for row in rows]
    assert all(np.isnan(value) or value == shown for value, shown in zip(saved, by_problem, strict=True))


@pytest.mark.parametrize("factors", [("n",), ("samples", "k")])
def test_the_snippet_of_a_scan_gives_the_rows_of_its_csv(factors, monkeypatch):
    monkeypatch.setattr(scan_plan, "affordable_runs", lambda n: 5 if n < 10 else 3)
    plan = scan_plan.ScanPlan.of(
        Settings(algorithms=("cjdi",), max_sweeps=2, start="random").but(n=12, seed=7), *factors
    )
    runs = [(piece, piece.job.function(*piece.job.args)) for piece in plan.pieces()]
    saved = pd.DataFrame(ShownScan(plan, None, runs, True).rows())
    found = {}
    exec(scan_snippet(plan), found)
    repeated = found["table"].sort_values([*factors, "run"])
    columns = [*factors, "run", "pi", "crosstalk"]
    assert repeated[columns].to_numpy() == pytest.approx(saved[columns].to_numpy())
