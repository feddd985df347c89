"""Everything that a landscape depends on, and its spelling in a URL."""

from collections.abc import Mapping
from typing import NamedTuple

from jdcore.landscape import Place
from pages.common.parsers import Number, spell
from pages.common.settings import Setting, Settings, parse_setting
from pages.pictures.map.typed import Entries, parse_matrices, spell_matrices

DEFAULT = Settings().but(n=2, k=3, field="real", definite=True, seed=4)
"""With this seed the three curves lie well apart, and both sensors hear both sources."""
NAMES = ("k", "mou", "cond_a", "cond_d", "pl_db", "samples", "seed", "definite", "max_sweeps", "algorithms")
"""The playground's settings that apply to two real sources."""
START = {
    "turn": Setting("Turn", "turn", "givens", Number(-90, 90)),
    "shear": Setting("Shear", "shear", "shear", Number(-10, 10)),
}


class MapSettings(NamedTuple):
    settings: Settings = DEFAULT
    start: Place = Place()
    typed: tuple[Entries, ...] = ()
    """A visitor's own matrices, which take the place of the sliders' problem."""

    @property
    def hand(self) -> dict[str, str]:
        """The start, as a URL spells it."""
        return {name: spell(float(value)) for name, value in self.start._asdict().items()}

    def line(self) -> str:
        """The settings in one line, for a saved picture."""
        typed = " · ".join(f"[{matrix}]" for matrix in spell_matrices(self.typed).splitlines())
        return f"{typed or self.settings.line()} · from turn {self.start.turn:.1f}°, shear {self.start.shear:.2f}"

    @classmethod
    def parse(cls, texts: Mapping[str, str]) -> "MapSettings":
        """What is not given keeps its default. Raises a ValueError that names a bad value."""
        settings = DEFAULT.but(**{name: parse_setting(name, texts[name]) for name in NAMES if name in texts})
        start = {name: parse_setting(name, texts.get(name, "0"), START) for name in START}
        return cls(settings, Place(**start), parse_matrices(texts.get("matrices", "")))
