"""A few lines of Python that reproduce a playground run."""

from jdcore.algorithms import lookup
from jdcore.problems import Recipe
from pages.common.settings import Settings

_STARTS = {  # what each start imports, and its argument
    "own": ("", ""),
    "identity": ("import numpy as np\n", ", init=np.eye({n})"),
    "random": ("from jdcore.trials import init_for\n", ", init=init_for('random', problem, seed={seed})"),
    "direct": ("", ", init='direct'"),
}


def snippet(settings: Settings) -> str:
    defaults = Recipe()._asdict()
    arguments = ", ".join(
        f"{name}={value!r}"
        for name, value in settings.recipe._asdict().items()
        if name in ("n", "k", "seed") or value != defaults[name]
    )
    is_complex = settings.recipe.field == "complex"
    # A user's own rule has no name in a fresh Python.
    rows = [lookup(name) for name in settings.algorithms]
    methods = [row.name for row in rows if not row.refusal(is_complex) and not row.rule]
    imports, start = _STARTS[settings.start]
    init = start.format(n=settings.recipe.n, seed=settings.recipe.seed)
    return (
        f"import jdcore\n{imports}\n"
        f"problem = jdcore.make_problem({arguments})\n"
        f"for method in {methods!r}:\n"
        f"    result = jdcore.diagonalize(problem.matrices, method, max_sweeps={settings.max_sweeps}{init})\n"
        "    print(method, result.status, jdcore.performance_index(result.V @ problem.mixing))\n"
    )
