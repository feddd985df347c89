"""The one table of algorithms. A new line here appears on every page and in every study."""

from collections.abc import Callable, Iterator, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from jdcore.algorithms.task import Task
    from jdcore.arrays import Array


class Algorithm(NamedTuple):
    name: str
    """Also the name of its file, with _ for -."""
    label: str
    origin: Literal["compared", "derived", "ours", "classic"]
    """One of the nine that the paper compares, a step of its derivation, our own, or a classic."""
    description: str
    real_only: bool = False

    @property
    def sweeps(self) -> "Callable[[Task], Iterator[Array]]":
        # Imported on first use, so that listing the algorithms does not load Numba.
        return import_module(f"{__name__}.{self.name.replace('-', '_')}").sweeps


TABLE = {
    row.name: row
    for row in (
        Algorithm("cjdi", "CJDi", "compared", "Complex shear and Givens rotations, one pair at a time"),
        Algorithm("jdi-basic", "JDi-basic", "derived", "JDi on the real embedding of size 2N"),
        Algorithm("jdi", "JDi", "derived", "The modified JDi, for real symmetric sets", real_only=True),
        Algorithm("acdc", "ACDC", "compared", "Direct least squares, one column of A at a time"),
        Algorithm("als", "ALS", "compared", "Alternating least squares with two free factors"),
        Algorithm("qdiag", "QDiag", "compared", "One unit row of V at a time, as an eigenvector"),
        Algorithm("fajd", "FAJD", "compared", "One row of V at a time, with a log-determinant penalty"),
        Algorithm("uwedge", "UWEDGE", "compared", "Gauss steps that undo the residual mixing"),
        Algorithm("just", "JUST", "compared", "Shears and rotations on the ratios M_k M_1^-1"),
        Algorithm("cvffdiag", "CVFFDiag", "compared", "Bounded first-order steps I + W"),
        Algorithm("lucjd", "LUCJD", "compared", "Triangular updates, one entry at a time"),
        Algorithm("cjdi-ls", "CJDi-LS (ours)", "ours", "CJDi, then a least-squares fit; ours, not the paper's"),
        Algorithm("jade", "JADE", "classic", "Givens rotations only, so V stays orthogonal"),
        Algorithm("pham", "Pham", "classic", "Maximum likelihood, for positive-definite sets"),
    )
}

ALGORITHMS: Mapping[str, str] = {name: row.description for name, row in TABLE.items()}
PAPER_NINE = tuple(name for name, row in TABLE.items() if row.origin == "compared")


def lookup(method: str) -> Algorithm:
    if not isinstance(method, str) or method not in TABLE:
        raise ValueError(f"unknown method {method!r}; choose one of {', '.join(TABLE)}")
    return TABLE[method]
