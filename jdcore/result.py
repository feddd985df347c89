"""The result of one run."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from jdcore.arrays import Array

Status = Literal["converged", "max_sweeps", "failed"]


@dataclass(frozen=True)
class Result:
    """What `diagonalize` found.

    Attributes
    ----------
    V : ndarray, shape (N, N)
        Rows are filters: V M_k V^H is near diagonal. The columns of V^-1 have unit norm.
    sweeps : int
    status : {"converged", "max_sweeps", "failed"}
        "converged" means that V stopped moving, not that it is right. A failed run keeps its last sound V.
    message : str
        `ending`, and then `warning`.
    ending : str
        Why the run ended, and the rank of the set if that is below N.
    warning : str
        Empty, unless much is left off the diagonals: then how much, and the cause if it is known.
    off_diagonal : ndarray, shape (K,)
        The share of the energy of each V M_k V^H that is off its diagonal, from 0 to 1.
    history : ndarray, shape (sweeps + 1, N, N), or None
        V before the first sweep and after each, when asked for.
    rank : int
        The dimension of the space that the matrices span. Rows of V from this one on give zero.
    """

    V: Array
    sweeps: int
    status: Status
    message: str
    history: Array | None
    rank: int
    off_diagonal: Array = field(default_factory=lambda: np.empty(0), repr=False)
    warning: str = field(default_factory=str, repr=False)

    @cached_property
    def ending(self) -> str:
        return self.message.removesuffix(self.warning).rstrip()

    @classmethod
    def _unmeasured(cls, measure: Callable[[], tuple[Array, str]], **known: object) -> "Result":
        """A result that lacks `off_diagonal`, `warning` and `message` until one of them is read.

        Measuring what is left costs more than the whole direct solution, and many callers want only V.
        """
        result = object.__new__(cls)
        vars(result).update(known, _measure=measure)
        return result

    def _complete(self) -> None:
        if measure := vars(self).get("_measure"):
            shares, warning = measure()
            vars(self).update(off_diagonal=shares, warning=warning, message=f"{self.ending} {warning}".rstrip())
            vars(self).pop("_measure", None)  # which lets go of the set

    if not TYPE_CHECKING:  # or mypy would let any misspelled name pass

        def __getattr__(self, name: str) -> object:
            if name in ("off_diagonal", "warning", "message"):
                self._complete()
            return object.__getattribute__(self, name)
