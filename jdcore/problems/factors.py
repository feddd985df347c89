"""The things that make a problem hard, as charts and sentences name them."""

from collections.abc import Callable
from typing import Any, NamedTuple

from jdcore.wording import decibels, format_mou, short


class Factor(NamedTuple):
    name: str
    meaning: str
    spell: Callable[[Any], str]
    """One of its values, in as few characters as will do."""

    @property
    def title(self) -> str:
        return f"{self.name}: {self.meaning}"


def _condition(value: float | None) -> str:
    return "as drawn" if value is None else short(value, 3)


def _mou(value: float | None) -> str:
    return "as drawn" if value is None else format_mou(value)


def _noise(value: float | None) -> str:
    if value is None:
        return "none"
    return decibels(value) if value == round(value) else f"{value:g} dB"


def _samples(value: int | None) -> str:
    if value is None:
        return "unlimited"
    return f"{value:,.0f}" if value < 1e6 else short(value, 3)


FACTORS = {
    "mou": Factor("MOU", "how alike the sources are", _mou),
    "cond_a": Factor("cond(A)", "how alike the sensors are", _condition),
    "cond_d": Factor("cond(D)", "strongest ÷ weakest source", _condition),
    "n": Factor("N", "number of sources", str),
    "k": Factor("K", "number of matrices", str),
    "pl_db": Factor("Noise", "fewer dB is more noise", _noise),
    "samples": Factor("Samples", "fewer is more noise", _samples),
}
"""By the argument of `make_problem` that sets each."""
