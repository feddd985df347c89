"""Everything that a landscape depends on, and its spelling in a URL."""

from collections.abc import Mapping
from typing import NamedTuple

from jdcore.landscape import Place
from pages.common.parsers import Number
from pages.common.settings import SETTINGS, Settings, parse_setting
from pages.pictures.map.typed import Entries, parse_matrices, spell_matrices

DEFAULT = Settings().but(n=2, k=3, field="real", definite=True, seed=4)
"""With this seed the three curves lie well apart, and both sensors hear both sources."""
NAMES = ("k", "mou", "cond_a", "cond_d", "pl_db", "samples", "seed", "definite", "max_sweeps", "algorithms")
"""The playground's settings that apply to two real sources."""
START = {"turn": Number(-90, 90), "shear": Number(-10, 10)}


class MapSettings(NamedTuple):
    settings: Settings = DEFAULT
    start: Place = Place()
    typed: tuple[Entries, ...] = ()
    """A visitor's own matrices, which take the place of the sliders' problem."""

    def line(self) -> str:
        """The settings in one line, for a saved picture."""
        start = f"from turn {self.start.turn:.1f}°, shear {self.start.shear:.2f}"
        if self.typed:
            return f"[{spell_matrices(self.typed)}], {start}".replace("\n", "], [")
        values = self.settings.values()
        rows = {name: SETTINGS[name] for name in NAMES if name != "algorithms"}  # the legend names those
        told = [f"{row.symbol} = {row.spell(values[name])}" for name, row in rows.items()]
        return ", ".join(["Two real sources", *told, start])

    @classmethod
    def parse(cls, texts: Mapping[str, str]) -> "MapSettings":
        """What is not given keeps its default. Raises a ValueError that names a bad value."""
        settings = DEFAULT.but(**{name: parse_setting(name, texts[name]) for name in NAMES if name in texts})
        start = {}
        for name, parse in START.items():
            try:
                start[name] = parse(texts.get(name, "0"))
            except ValueError as expected:
                raise ValueError(f"{name} must be {expected}") from None
        return cls(settings, Place(**start), parse_matrices(texts.get("matrices", "")))
