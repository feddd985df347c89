"""The playground's settings, and their spelling in a URL."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

import numpy as np

from jdcore.algorithms import TABLE
from jdcore.problems import Recipe
from jdcore.problems.scenarios import REFERENCE

RANGES: dict[str, tuple[float, float]] = {
    "n": (2, 50),
    "k": (1, 50),
    "mou": (0, 1 - 1e-8),
    "cond_a": (1, 1000),
    "cond_d": (1, 100_000),
    "pl_db": (0, 100),
    "seed": (0, 2**32 - 1),
    "max_sweeps": (1, 500),
    "runs": (1, 100),
}


class Settings(NamedTuple):
    recipe: Recipe = REFERENCE[5]
    algorithms: tuple[str, ...] = ("cjdi", "acdc", "uwedge", "lucjd")
    max_sweeps: int = 100
    runs: int = 1

    def values(self) -> dict[str, Any]:
        """Every setting by the name of its URL parameter."""
        return self.recipe._asdict() | {name: getattr(self, name) for name in self._fields[1:]}

    def but(self, **changes: Any) -> "Settings":
        """These settings with some changed, each by the name of its URL parameter."""
        own = {name: changes.pop(name) for name in self._fields[1:] if name in changes}
        return self._replace(recipe=self.recipe.but(**changes), **own)

    def query(self, **more: Any) -> str:
        """The URL query that opens these settings; defaults are left out."""
        defaults = Settings().values()
        changed = {name: value for name, value in self.values().items() if value != defaults[name]}
        if "algorithms" in changed:
            changed["algorithms"] = [short_label(method) for method in self.algorithms] or ""
        return urlencode({name: spell(value) for name, value in (changed | more).items()}, doseq=True)

    @classmethod
    def parse(cls, texts: Mapping[str, str]) -> "Settings":
        """Settings from text; what is not given keeps its default."""
        return cls().but(**{name: parse_setting(name, text) for name, text in texts.items()})


def short_label(method: str) -> str:
    """An algorithm's name in its usual capitals, as buttons and URLs show it."""
    return TABLE[method].label.split(" (")[0]


def spell(value: Any) -> Any:
    """A value as a URL and a slider show it."""
    if isinstance(value, float):
        return np.format_float_positional(value, precision=12, trim="-")
    return str(value).lower() if value is None or isinstance(value, bool) else value


def number_parser(low: float, high: float, whole: bool = False) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = np.nan
        if not low <= value <= high or (whole and not value.is_integer()):
            raise ValueError(f"a {'whole ' if whole else ''}number from {spell(low)} to {spell(high)}")
        return int(value) if whole else value

    return parse


def choice_parser(choices: Mapping[str, Any]) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        for name, value in choices.items():
            if name.lower() == text.strip().lower():
                return value
        raise ValueError(f"one of {', '.join(choices)}")

    return parse


parse_switch = choice_parser({"true": True, "false": False, "1": True, "0": False})


def _algorithms(text: str) -> tuple[str, ...]:
    chosen = set(map(choice_parser({name: name for name in TABLE}), text.replace(",", " ").split()))
    return tuple(name for name in TABLE if name in chosen)


def _noise(text: str) -> float | None:
    return None if text.strip().lower() in ("none", "") else number_parser(*RANGES["pl_db"])(text)


# Each raises a ValueError that completes "… must be".
PARSERS: dict[str, Callable[[str], Any]] = {
    **{name: number_parser(*RANGES[name], whole=True) for name in ("n", "k", "seed", "max_sweeps", "runs")},
    **{name: number_parser(*RANGES[name]) for name in ("mou", "cond_a", "cond_d")},
    "pl_db": _noise,
    "field": choice_parser({"complex": "complex", "real": "real"}),
    "definite": parse_switch,
    "algorithms": _algorithms,
}


def parse_setting(name: str, text: str) -> Any:
    if name not in PARSERS:
        raise ValueError(f"there is no setting {name!r}; the settings are {', '.join(PARSERS)}")
    try:
        return PARSERS[name](text)
    except ValueError as expected:
        raise ValueError(f"{name} must be {expected}, not {text!r}") from None
