"""The result of one run."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from jdcore.arrays import Array

if TYPE_CHECKING:  # they load the compiler, which a page that only shows stored results does without
    from jdcore.numerics.causes import Finding
    from jdcore.numerics.leftover import Leftover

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
        `ending`, `verdict` and `warning`.
    ending : str
        Why the run ended, and the rank of the set if that is below N.
    verdict : str
        One sentence on how much is left off the diagonal, how far to trust V, and its worst pair of outputs.
    warning : str
        Empty, unless V is not unique, none exists, much is left off the diagonal, or a matrix is at fault.
    findings : tuple of Finding
        The same, with each cause apart from its cure.
    estimated_pi : float
        The performance index, estimated without the true A. Two Hermitian matrices show no noise, so there it holds
        only what the run left undone.
    estimated_crosstalk : ndarray, shape (N, N)
        Likewise: the power of source j in output i, against that output's own. It is at most 1, and 0 on the diagonal.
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
    verdict: str = field(default_factory=str, repr=False)
    findings: tuple[Finding, ...] = field(default_factory=tuple, repr=False)
    # Factories, since a plain default would answer in place of `__getattr__`.
    estimated_pi: float = field(default_factory=lambda: math.nan, repr=False)
    estimated_crosstalk: Array = field(default_factory=lambda: np.empty((0, 0)), repr=False)

    @cached_property
    def ending(self) -> str:
        return self.message.removesuffix(self.warning).rstrip().removesuffix(self.verdict).rstrip()

    def without_estimate(self) -> Result:
        """For matrices that share their errors, as those of one recording do, which the estimate cannot see."""
        message = f"{self.ending} {self.warning}".rstrip()
        unknown = np.full(self.V.shape, math.nan)
        return replace(self, message=message, verdict="", estimated_pi=math.nan, estimated_crosstalk=unknown)

    @classmethod
    def _unmeasured(cls, measure: Callable[[], Leftover], **known: object) -> Result:
        """A result that lacks `message` and the fields of `Leftover` until one of them is read.

        Measuring costs more than the whole direct solution, and many callers want only V.
        """
        result = object.__new__(cls)
        vars(result).update(known, _measure=measure)
        return result

    def _complete(self) -> None:
        if measure := vars(self).get("_measure"):
            left = measure()
            vars(self).update(left._asdict(), message=f"{self.ending} {left.verdict} {left.warning}".rstrip())
            vars(self).pop("_measure", None)  # which lets go of the set

    def __getstate__(self) -> dict[str, object]:
        self._complete()  # so that a pickle holds the answers, and not the set
        return vars(self)

    if not TYPE_CHECKING:  # or mypy would let any misspelled name pass

        def __getattr__(self, name: str) -> object:
            if name in self.__dataclass_fields__:
                self._complete()
            return object.__getattribute__(self, name)
