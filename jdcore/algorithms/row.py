"""What the table knows about one algorithm."""

from collections.abc import Callable, Iterator
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from jdcore.algorithms.task import Task
    from jdcore.arrays import Array

Rule = Callable[["Array"], "Array | Iterator[Array]"]
"""A user's own algorithm. It takes the matrices (K, N, N), and yields V after each sweep or returns one V."""
Method = str | Rule


class Look(NamedTuple):
    """How an algorithm is drawn everywhere, in Plotly's words."""

    colour: str
    dash: str
    marker: str
    width: float = 2.0


class Algorithm(NamedTuple):
    name: str
    """Also the name of its file, with _ for -."""
    label: str
    origin: Literal["compared", "derived", "ours", "classic", "variant", "yours"]
    """One of the nine that the paper compares, a step of its derivation, our own, a classic, a variant of a
    rival, or a user's."""
    description: str
    look: Look
    real_only: bool = False
    needs_definite: bool = False
    rule: Rule | None = None
    """The function of a user's algorithm. The others have a file here."""
    closed_form: bool = False
    """Whether it gives its answer in one step, whatever the start."""

    @property
    def short_label(self) -> str:
        """The label without its remark, as buttons and URLs show it."""
        return self.label.split(" (")[0]

    def refusal(self, is_complex: bool) -> str | None:
        """Why it cannot be given this input at all, or None if it can."""
        if self.real_only and is_complex:
            return f"{self.label} works on real numbers only (real symmetric matrices). CJDi takes complex ones too."
        return None

    def sweeps(self, task: "Task") -> "Iterator[Array]":
        # Imported on first use, so that listing the algorithms does not load Numba.
        if self.rule:
            from jdcore.algorithms.own_rule import sweeps_of

            return sweeps_of(self.rule, self.name, task)
        return _module(self.name).sweeps(task)


@cache
def _module(name: str) -> ModuleType:
    return import_module(f"jdcore.algorithms.{name.replace('-', '_')}")
