"""Everything that the picture depends on, and its spelling in a URL."""

from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

from pages.common.parsers import Number, choice_parser
from pages.common.settings import SETTINGS, Setting, parse_setting

PAIRS = {"hums": "Two hums", "turns": "Taking turns", "rattles": "Two rattles", "hisses": "Two hisses"}
STATISTICS = {"lags": "Lags", "blocks": "Blocks", "cumulants": "Cumulants"}
LONGEST_LAG = 30
_MOST_LAGS = 4


def _parse_lags(text: str) -> tuple[int, ...]:
    try:
        lags = tuple(map(Number(1, LONGEST_LAG, whole=True), text.replace(",", " ").split()))
    except ValueError:
        lags = ()
    if not 1 <= len(lags) <= _MOST_LAGS:
        raise ValueError(f"1 to {_MOST_LAGS} whole numbers from 1 to {LONGEST_LAG}, such as 3,6,12")
    return lags


CONTROLS = {
    "sources": Setting("Sources", "sources", "source", choice_parser({name: name for name in PAIRS})),
    "statistics": Setting(
        "Told apart by", "statistics", "statistics", choice_parser({name: name for name in STATISTICS})
    ),
    "lags": Setting("Lag", "lags", "lag", _parse_lags),
    "snr_db": Setting(
        "Sensor noise: SNR in dB", "SNR", "sensor-noise", Number(0, 60, optional=True), (None, 30, 25, 20, 15, 10, 5, 0)
    ),
    "samples": Setting(
        "Samples",
        "samples",
        "samples",
        Number(500, 200_000, whole=True),
        (500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000, 200_000),
    ),
    "cond_a": SETTINGS["cond_a"]._replace(parse=Number(1, 20), stops=(1, 1.5, 2, 3, 4, 6, 8, 10, 15, 20)),
    "seed": SETTINGS["seed"],
    "window": Setting("Window", "window", "block", Number(0, 90, whole=True)),
    "direction": Setting("Direction", "direction", "cumulant", Number(0, 180, whole=True)),
}
"""By the name of each one's URL parameter."""


class SignalSettings(NamedTuple):
    sources: str = "hums"
    statistics: str = "lags"
    lags: tuple[int, ...] = (3, 6, 12)
    snr_db: float | None = None
    samples: int = 10_000
    cond_a: float = 4.0
    seed: int = 0
    window: int = 30
    """Where the window that one can drag begins, in per cent of the recording."""
    direction: int = 45
    """In degrees, in the whitened cloud. Like the window, it is there to look with, and changes no answer."""

    def but(self, **changes: Any) -> "SignalSettings":
        return self._replace(**changes)

    def values(self) -> dict[str, Any]:
        return self._asdict()

    def texts(self) -> dict[str, str]:
        """Each setting as a URL spells it."""
        spelled = {name: CONTROLS[name].spell(value) for name, value in self.values().items()}
        return spelled | {"lags": ",".join(map(str, self.lags))}

    def query(self) -> str:
        """The URL query that opens these settings; defaults are left out."""
        defaults = SignalSettings().texts()
        return urlencode({name: text for name, text in self.texts().items() if text != defaults[name]})

    @classmethod
    def parse(cls, texts: Mapping[str, str]) -> "SignalSettings":
        """What is not given keeps its default, and other names are ignored. A ValueError names a bad value."""
        return cls(**{name: parse_setting(name, texts[name], CONTROLS) for name in CONTROLS if name in texts})
