"""What the driver hands to an update rule.

A built-in update rule is a generator `sweeps(task)`. It yields its starting V, then V after each sweep, without
end unless it is a closed form. It raises LinAlgError, with the reason, when it cannot go on.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array, congruence
from jdcore.numerics.checked_set import CheckedSet

_identity = lru_cache(maxsize=4)(np.eye)


class Task(NamedTuple):
    data: CheckedSet
    init: Array | None
    max_sweeps: int
    tol: float
    notes: list[str]
    """Sentences that the update rule adds to the result's message."""

    def start(self) -> Array:
        """A fresh copy of the caller's starting V, or the identity."""
        return (_identity(self.data.n) if self.init is None else self.init).astype(self.data.parts.dtype)

    def started_parts(self) -> Array:
        """The Hermitian parts after the congruence by the starting V."""
        return self.data.parts if self.init is None else congruence(self.init, self.data.parts)
