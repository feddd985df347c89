"""A few lines of Python that reproduce a playground run."""

from jdcore.problems import Recipe
from pages.common.settings import Settings


def snippet(settings: Settings) -> str:
    defaults = Recipe()._asdict()
    arguments = ", ".join(
        f"{name}={value!r}"
        for name, value in settings.recipe._asdict().items()
        if name in ("n", "k", "seed") or value != defaults[name]
    )
    methods = [name for name in settings.algorithms if name != "jdi" or settings.recipe.field == "real"]
    return (
        "import jdcore\n\n"
        f"problem = jdcore.make_problem({arguments})\n"
        f"for method in {methods!r}:\n"
        f"    result = jdcore.diagonalize(problem.matrices, method, max_sweeps={settings.max_sweeps})\n"
        "    print(method, result.status, jdcore.performance_index(result.V @ problem.mixing))\n"
    )
