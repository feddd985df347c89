"""Values as a URL spells them. A parser raises a ValueError that completes "… must be"."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from jdcore.algorithms import TABLE


def spell(value: Any) -> Any:
    """A value as a URL and a slider show it."""
    if isinstance(value, float):
        return np.format_float_positional(value, precision=12, trim="-")
    if value is None or isinstance(value, bool):
        return str(value).lower()
    return value


@dataclass(frozen=True)
class Number:
    """A range of numbers, and its parser."""

    low: float
    high: float
    whole: bool = False
    optional: bool = False
    """Whether "none" is a value too."""

    def __call__(self, text: str) -> Any:
        if self.optional and text.strip().lower() in ("none", "∞", ""):
            return None
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not self.low <= value <= self.high or (self.whole and not value.is_integer()):
            kind = "a whole number" if self.whole else "a number"
            raise ValueError(f"{kind} from {spell(self.low)} to {spell(self.high)}")
        return int(value) if self.whole else value


def choice_parser(choices: Mapping[str, Any]) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        for name, value in choices.items():
            if name.lower() == text.strip().lower():
                return value
        raise ValueError(f"one of {', '.join(choices)}")

    return parse


parse_switch = choice_parser({"true": True, "false": False, "1": True, "0": False})


def parse_algorithms(text: str) -> tuple[str, ...]:
    """Names in any case, separated by commas or spaces. They come back in the order of the table."""
    parse_one = choice_parser({name: name for name in TABLE})
    text = re.sub(r"whiten[\s+]*jade", "jade-whitened", text, flags=re.IGNORECASE)  # its label has spaces
    chosen = {parse_one(word) for word in text.replace(",", " ").split()}
    return tuple(name for name in TABLE if name in chosen)
