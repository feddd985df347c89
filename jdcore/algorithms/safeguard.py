"""Our one addition to the JDi family: start again with damped shears when the published ones diverge.

Each step clears one entry and ignores the rest of its two rows. With few matrices for their size (one complex
matrix from N = 8, four real ones at N = 50), large shears inflate those rows faster than the sweep clears them.
Charging a shear for that inflation leaves the fixed points and the final quadratic convergence as they are.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from jdcore.arrays import Array
from jdcore.kernels.packed import packed_sweeps

DIVERGED = 1e3
"""Growth of the matrices' energy over its lowest value so far. det V stays 1, so a sound run shrinks it."""
DAMPING = 0.2


def guarded_sweeps(sweep: Callable[..., float], parts: Array, start: Array, notes: list[str]) -> Iterator[Array]:
    """`sweep` takes the packed set and a damping, and returns the factor by which the energy grew."""
    growth = 1.0

    def published(*packed: Any) -> None:
        nonlocal growth
        growth = max(growth * sweep(*packed, 0.0), 1.0)

    for count, V in enumerate(packed_sweeps(published, parts, start)):
        if not growth < DIVERGED:
            notes.append(f"The published shears diverged, so sweep {count} started again with damped ones.")
            break
        yield V
    yield from islice(packed_sweeps(lambda *packed: sweep(*packed, DAMPING * len(start)), parts, start), 1, None)
