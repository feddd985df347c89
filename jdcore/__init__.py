"""Joint diagonalization: find one V that makes every V M_k V^H nearly diagonal.

Start with `diagonalize` for a set of matrices, `separate` for a recording, and `make_problem` and `compare` to race
the methods.

>>> import jdcore
>>> problem = jdcore.make_problem(n=5, k=5)
>>> result = jdcore.diagonalize(problem.matrices)
>>> jdcore.performance_index(result.V @ problem.mixing) < 1e-10
True
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from jdcore.algorithms import ALGORITHMS
    from jdcore.driver import diagonalize
    from jdcore.evaluation.race import compare
    from jdcore.evaluation.scan import vary
    from jdcore.files import load_matrices, load_signals
    from jdcore.numerics.metrics import modulus_of_uniqueness, performance_index
    from jdcore.problems import make_problem
    from jdcore.separation import separate
    from jdcore.separation.room import separate_room

__version__ = "0.1.0"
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
    "compare": "evaluation.race",
    "diagonalize": "driver",
    "load_matrices": "files",
    "load_signals": "files",
    "make_problem": "problems",
    "modulus_of_uniqueness": "numerics.metrics",
    "performance_index": "numerics.metrics",
    "separate": "separation",
    "separate_room": "separation.room",
    "vary": "evaluation.scan",
}


def __getattr__(name: str) -> Any:
    # On first use, so that the command line and the dashboard start without loading all of them.
    if name in _HOMES:
        globals()[name] = value = getattr(import_module(f"jdcore.{_HOMES[name]}"), name)
        return value
    if name.isidentifier() and not name.startswith("_") and find_spec(f"jdcore.{name}"):
        return import_module(f"jdcore.{name}")  # as in jdcore.files.AmbiguousFile
    raise AttributeError(f"module 'jdcore' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
