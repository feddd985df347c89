"""Settings as a lesson or an algorithm's card writes them."""

import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote_plus

from jdcore.files.errors import quoted
from pages.common.parsers import spell
from pages.common.settings import SETTINGS, Setting, Settings, parse_setting


def parse_settings(text: str, base: Settings = Settings()) -> Settings:  # noqa: B008  (immutable)
    """`n=3 algorithms=cjdi,acdc` applied to `base`, or the address of a playground run."""
    if "?" in text:
        pairs = [pair.partition("=") for pair in text.partition("?")[2].partition("#")[0].split("&")]
        text = " ".join(f"{name}={unquote_plus(value)}" for name, _, value in pairs if name in SETTINGS)
        base = Settings()
    settings = base.but(**assignments(text))
    if not settings.algorithms:
        raise ValueError("algorithms is empty; name at least one")
    return settings


def assignments(text: str, table: Mapping[str, Setting] = SETTINGS) -> dict[str, Any]:
    stray, *pieces = re.split(r"(?<![\w()-])([\w()-]+)\s*=", text)
    if stray.strip():
        raise ValueError(f"write a setting as name=value, such as n=5, not {quoted(stray.strip())}")
    texts: dict[str, list[str]] = {}
    for name, value in zip(map(str.lower, pieces[::2]), pieces[1::2], strict=True):
        if name in texts and name != "algorithms":
            raise ValueError(f"{name} is set twice; keep one")
        texts.setdefault(name, []).append(value.strip(" ,;&\t\n"))
    # A number keeps only the digits that its slider and the URL can hold.
    values = {name: parse_setting(name, " ".join(given), table) for name, given in texts.items()}
    return {name: float(spell(value)) if isinstance(value, float) else value for name, value in values.items()}
