"""Joint diagonalization: find one V that makes every V M_k V^H nearly diagonal."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from jdcore.algorithms import ALGORITHMS
    from jdcore.driver import diagonalize
    from jdcore.files import load_matrices, load_signals
    from jdcore.numerics.metrics import modulus_of_uniqueness, performance_index
    from jdcore.problems import make_problem
    from jdcore.race import compare
    from jdcore.scan import vary
    from jdcore.separation import separate
    from jdcore.separation.room import separate_room

__all__ = [
    "ALGORITHMS",
    "compare",
    "diagonalize",
    "load_matrices",
    "load_signals",
    "make_problem",
    "modulus_of_uniqueness",
    "performance_index",
    "separate",
    "separate_room",
    "vary",
]
_HOMES = {
    "ALGORITHMS": "algorithms",
    "compare": "race",
    "diagonalize": "driver",
    "load_matrices": "files",
    "load_signals": "files",
    "make_problem": "problems",
    "modulus_of_uniqueness": "numerics.metrics",
    "performance_index": "numerics.metrics",
    "separate": "separation",
    "separate_room": "separation.room",
    "vary": "scan",
}


def __getattr__(name: str) -> Any:
    # On first use, so that the command line and the dashboard start without loading all of them.
    if name not in __all__:
        raise AttributeError(f"module 'jdcore' has no attribute {name!r}")
    globals()[name] = value = getattr(import_module(f"jdcore.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
