"""The one rule for how long runs may take. It is a formula, so that all machines agree."""

from jdcore.algorithms import lookup
from pages.common.settings import Settings

_LIGHT_SECONDS = 0.25
"""Work up to this is light: the server does it, also while a slider is held. A worker would only delay it."""


def seconds_at_worst(settings: Settings, method: str) -> float:
    """Roughly, for one problem on one core, if the run went on to the sweep limit."""
    n, k = settings.recipe.n, settings.recipe.k
    a_sweep = 2e-5 + 2e-9 * max(k, 8) * n**3 if method == "cjdi" else 1.7e-4 + 1.7e-6 * n**2 * (1 + k / 25)
    if settings.y != "pi":
        a_sweep += 1e-5 + 1e-7 * k * n**2
    return a_sweep * settings.max_sweeps


def is_light(settings: Settings) -> bool:
    """Whether all the runs together are light. Nobody knows how long a user's own rule takes, so it never is."""
    if settings.runs > 1 or any(lookup(method).rule for method in settings.algorithms):
        return False
    return sum(seconds_at_worst(settings, method) for method in settings.algorithms) <= _LIGHT_SECONDS
