"""The playground's settings: one row of facts for each, and their spelling in a URL."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

from jdcore.algorithms import STARTS, lookup
from jdcore.problems import Recipe
from jdcore.problems.scenarios import REFERENCE
from pages.common.parsers import Number, choice_parser, parse_algorithms, parse_switch, spell


class Setting(NamedTuple):
    label: str
    """On its control."""
    symbol: str
    """In a sentence."""
    term: str
    """The glossary's entry, which is its tooltip."""
    parse: Callable[[str], Any]
    """Reads a value, or raises a ValueError that completes "… must be". A `Number` also holds the range."""
    stops: tuple[float | None, ...] = ()
    """Where its slider rests, if not at every whole number."""
    none: str = "none"
    """What its slider calls None."""

    def spell(self, value: Any) -> str:
        """A value as its slider shows it."""
        return self.none if value is None else str(spell(value))

    @property
    def range(self) -> Number:
        if not isinstance(self.parse, Number):
            raise ValueError(f"{self.symbol} is not a number")
        return self.parse


MEASURES = {"pi": "PI", "estimated": "estimated PI", "cost": "cost"}
"""What the curves can show, each as a sentence calls it."""
_NEAR_ONE = [round(1 - lead * 10.0**-power, 10) for power in range(2, 9) for lead in (5, 2, 1)]

SETTINGS = {
    "n": Setting("Sources, N", "N", "n", Number(2, 50, whole=True)),
    "k": Setting("Matrices, K", "K", "k", Number(1, 50, whole=True)),
    "mou": Setting(
        "Alike sources, MOU",
        "MOU",
        "mou",
        Number(0, 1 - 1e-8),
        (*(step / 20 for step in range(1, 19)), *_NEAR_ONE),
    ),
    "cond_a": Setting(
        "Alike sensors, cond(A)",
        "cond(A)",
        "cond-a",
        Number(1, 1000),
        (1, 1.2, 1.5, 2, 3, 4, 6, 8, 10, 15, 20, 30, 40, 60, 100, 150, 250, 500, 1000),
    ),
    "cond_d": Setting(
        "Weak source, cond(D)",
        "cond(D)",
        "cond-d",
        Number(1, 100_000),
        (1, 1.5, 2, 3, 5, 8, 12, 20, 40, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000),
    ),
    "pl_db": Setting(
        "Noise: PL in dB (20\u00a0dB\u00a0=\u00a01\u00a0%)",
        "PL",
        "pl-db",
        Number(0, 100, optional=True),
        (None, 80, 70, 60, 50, 45, 40, 35, 30, 25, 20, 15, 10, 5, 0),
    ),
    "samples": Setting(
        "Noise: samples for each matrix",
        "samples",
        "samples",
        Number(2, 1_000_000, whole=True, optional=True),
        (None, 1_000_000, 300_000, 100_000, 30_000, 10_000, 5000, 2000, 1000, 500, 200, 100, 50, 30, 20, 10, 5),
        none="∞",
    ),
    "max_sweeps": Setting(
        "Sweep limit",
        "sweep limit",
        "sweep",
        Number(1, 500, whole=True),
        (1, 2, 3, 5, 10, 15, 20, 30, 50, 100, 200, 300, 500),
    ),
    "runs": Setting("Problems: one, or many", "problems", "runs", Number(1, 100, whole=True), (1, 5, 10, 20, 50, 100)),
    "seed": Setting("Seed", "seed", "seed", Number(0, 2**32 - 1, whole=True)),
    "field": Setting("Numbers", "field", "field", choice_parser({"complex": "complex", "real": "real"})),
    "definite": Setting("Positive definite", "definite", "definite", parse_switch),
    "start": Setting("Start", "start", "start", choice_parser({start: start for start in STARTS})),
    "algorithms": Setting("Algorithms", "algorithms", "joint-diagonalization", parse_algorithms),
    "y": Setting("The curves show", "y", "estimated-pi", choice_parser({name: name for name in MEASURES})),
}
"""By the name of each one's URL parameter."""
NOISE_SLIDERS = ("pl_db", "samples")
FACTOR_SLIDERS = ("n", "k", "mou", "cond_a", "cond_d", *NOISE_SLIDERS)


class Settings(NamedTuple):
    recipe: Recipe = REFERENCE[5]
    algorithms: tuple[str, ...] = ("cjdi", "acdc", "uwedge", "lucjd")
    max_sweeps: int = 100
    runs: int = 1
    start: str = "own"
    y: str = "pi"

    @property
    def fault(self) -> str:
        """Why these settings make no problem, or nothing if they do."""
        n, samples = self.recipe.n, self.recipe.samples
        if samples is None or samples >= n:
            return ""
        return f"Too few samples: {samples} cannot tell {n} sources apart. Take at least {n} samples, or fewer sources."

    def values(self) -> dict[str, Any]:
        """Every setting by the name of its URL parameter."""
        own = self._asdict()
        return own.pop("recipe")._asdict() | own

    def but(self, **changes: Any) -> "Settings":
        """These settings with some changed, each by the name of its URL parameter."""
        of_recipe = {name: value for name, value in changes.items() if name in Recipe._fields}
        own = {name: value for name, value in changes.items() if name not in Recipe._fields}
        return self._replace(recipe=self.recipe.but(**of_recipe), **own)

    def line(self, *without: str) -> str:
        """The problem and the run in one line, for a saved picture. The lesser settings are named only if changed."""
        usual = Settings().values()
        return " · ".join(
            f"{SETTINGS[name].symbol} = {SETTINGS[name].spell(value)}{' dB' if name == 'pl_db' else ''}"
            for name, value in self.values().items()
            if name not in ("algorithms", "y", *without)
            and (name in ("n", "k", "mou", "cond_a", "cond_d", "seed") or value != usual[name])
        )

    def query(self, **more: Any) -> str:
        """The URL query that opens these settings; defaults are left out."""
        defaults = Settings().values()
        changed = {name: value for name, value in self.values().items() if value != defaults[name]}
        if "algorithms" in changed:
            changed["algorithms"] = [lookup(method).short_label for method in self.algorithms] or ""
        return urlencode({name: spell(value) for name, value in (changed | more).items()}, doseq=True)

    @classmethod
    def parse(cls, texts: Mapping[str, str]) -> "Settings":
        """Settings from text; what is not given keeps its default."""
        return cls().but(**{name: parse_setting(name, text) for name, text in texts.items()})


def stops_of(name: str, *also: float | None, table: Mapping[str, Setting] = SETTINGS) -> list[float | None]:
    """Where a setting's slider rests, from left to right. Each of `also` becomes a stop too."""
    row = table[name]
    if not row.stops:
        return list(range(int(row.range.low), int(row.range.high) + 1))
    usual = [stop for stop in row.stops if stop is not None]
    numbers = sorted({*usual, *(stop for stop in also if stop is not None)}, reverse=usual[0] > usual[-1])
    return [None, *numbers] if None in row.stops else [*numbers]


def parse_setting(name: str, text: str, table: Mapping[str, Setting] = SETTINGS) -> Any:
    if name not in table:
        raise ValueError(f"there is no setting {name!r}; the settings are {', '.join(table)}")
    try:
        return table[name].parse(text)
    except ValueError as expected:
        raise ValueError(f"{name} must be {expected}, not {text!r}") from None
