"""A card for each algorithm, from algorithm_cards.toml. One without an entry gets its line of the table."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from jdcore.algorithms import TABLE
from pages.common.settings import Settings
from pages.common.settings_text import parse_settings
from pages.pictures.prose import Check, Prose, parse_check, parse_prose

ORIGINS = {
    "compared": "One of the nine that the paper compares",
    "derived": "A step in the paper's derivation of CJDi",
    "ours": "Ours, not the paper's",
    "classic": "A classic, not in the paper's comparison",
    "variant": "Another way to program a rival",
    "yours": "Your own, loaded with --plugin",
}


class Case(NamedTuple):
    """A run that shows a strength or a weakness."""

    heading: str
    text: Prose
    settings: Settings
    checks: tuple[Check, ...]


class AlgorithmCard(NamedTuple):
    """Its words are Markdown with LaTeX. They come only from the package, never from a user."""

    idea: str
    cases: tuple[Case, ...]
    criterion: str = ""
    update: str = ""
    cost: str = ""
    source: str = ""
    checked: str = ""
    """Whether ours was compared with its authors' code."""
    note: str = ""


def card_for(method: str) -> AlgorithmCard:
    entry = dict(_entries().get(method, {}))
    if not entry:
        return _plain_card(method)
    cases = [
        _case(f"{verb.capitalize()}: {case['when']}", case, method)
        for verb in ("shines", "fails")
        for case in entry.pop(verb)
    ]
    return AlgorithmCard(cases=tuple(cases), **entry)


def _plain_card(method: str) -> AlgorithmCard:
    """For a plugin, of which only its row is known: a race against CJDi, without noise and with it."""
    race = {"text": f"It ends at PI {{pi {method}}}, and CJDi at {{pi cjdi}}.", "against": "cjdi", "checks": []}
    exact = _case("On exact matrices", race | {"settings": ""}, method)
    noisy = _case("With 1 % of noise", race | {"settings": "pl_db=20"}, method)
    return AlgorithmCard(f"{TABLE[method].description}.", (exact, noisy))


def _case(heading: str, case: dict[str, Any], method: str) -> Case:
    settings = parse_settings(f"{case['settings']} algorithms={method},{case.get('against', '')}")
    checks = tuple(parse_check(check, settings.algorithms) for check in case["checks"])
    return Case(heading, parse_prose(case["text"], settings.algorithms), settings, checks)


@cache
def _entries() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
