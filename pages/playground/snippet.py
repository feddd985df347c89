"""A few lines of Python that repeat the runs on screen."""

from collections import defaultdict
from typing import Any

from jdcore.algorithms import lookup
from jdcore.problems import Recipe
from pages.common.settings import Settings
from pages.playground.vary.scan_plan import ScanPlan

_STARTS = {  # what each start imports, and its argument
    "own": ("", ""),
    "identity": ("import numpy as np\n", ", init=np.eye({n})"),
    "random": ("from jdcore.trials import init_for\n", ", init=init_for('random', problem, seed=seed)"),
    "direct": ("", ", init='direct'"),
}
_MEASURES = {  # likewise for what the curves show beside PI
    "pi": ("", ""),
    "estimated": ("", ", result.estimated_pi"),
    "cost": (
        "from jdcore.numerics.estimate import estimate_error\n",
        ", estimate_error(result.V, matrices).off_diagonal",
    ),
}


def snippet(settings: Settings) -> str:
    recipe = settings.recipe
    (start_import, init), (measure_import, measure) = _STARTS[settings.start], _MEASURES[settings.y]
    seeds = f"range({recipe.seed}, {recipe.seed + settings.runs})" if settings.runs > 1 else [recipe.seed]
    return f"""import jdcore
{start_import}{measure_import}
for seed in {seeds}:
    problem = jdcore.make_problem({_arguments(recipe)}, seed=seed)
    matrices = problem.matrices
    for method in {_methods(settings)}:
        result = jdcore.diagonalize(matrices, method, max_sweeps={settings.max_sweeps}{init.format(n=recipe.n)})
        print(method, result.status, jdcore.performance_index(result.V @ problem.mixing){measure})
"""


def scan_snippet(plan: ScanPlan) -> str:
    """A call of `vary` for each row of a map, and for each number of problems."""
    settings, factor = plan.settings, plan.across.factor
    calls: dict[tuple[str, int], list[Any]] = defaultdict(list)
    for recipe in plan.recipes().values():
        row = f"{plan.up.factor}={getattr(recipe, plan.up.factor)!r}" if plan.up else ""
        calls[row, plan.runs(recipe)].append(getattr(recipe, factor))
    scans = "".join(
        f"    jdcore.vary({factor!r}, {values}, runs={runs}, "
        + (f"{row}, **fixed).table.assign({row}),\n" if row else "**fixed).table,\n")
        for (row, runs), values in calls.items()
    )
    problem = _arguments(settings.recipe, *(axis.factor for axis in plan.axes))
    running = f"methods={_methods(settings)}, max_sweeps={settings.max_sweeps}, start={settings.start!r}"
    return f"""import jdcore
import pandas as pd

fixed = dict({running}, {problem})
table = pd.concat([
{scans}])
print(table)
"""


def _arguments(recipe: Recipe, *without: str) -> str:
    defaults = Recipe()._asdict()
    return ", ".join(
        f"{name}={value!r}"
        for name, value in recipe._asdict().items()
        if name not in ("seed", *without) and (name in ("n", "k") or value != defaults[name])
    )


def _methods(settings: Settings) -> list[str]:
    """A user's own rule has no name in a fresh Python."""
    rows = map(lookup, settings.algorithms)
    return [row.name for row in rows if not row.refusal(settings.recipe.field == "complex") and not row.rule]
