"""Every setting's control, as `more_controls.js` draws it."""

from typing import Any

from jdcore.algorithms import TABLE
from pages.common.glossary import GLOSSARY
from pages.common.settings import SETTINGS
from pages.lessons.lesson import track
from pages.lessons.outline import spelled

_MENUS = {
    "field": ["complex", "real"],
    "definite": ["false", "true"],
    "start": track("start"),
    "y": ["pi", "estimated", "cost"],
}


def more_controls() -> list[dict[str, Any]]:
    return [
        {"name": name, "label": row.label, "help": GLOSSARY[row.term].plain, "none": row.none} | _choices(name)
        for name, row in SETTINGS.items()
    ]


def _choices(name: str) -> dict[str, Any]:
    if name == "algorithms":
        return {"kind": "several", "values": list(TABLE), "names": [row.short_label for row in TABLE.values()]}
    if name == "seed":
        return {"kind": "number", "values": [spelled(SETTINGS[name].range.low), spelled(SETTINGS[name].range.high)]}
    if name in _MENUS:
        return {"kind": "menu", "values": _MENUS[name]}
    return {"kind": "slider", "values": [spelled(stop) for stop in track(name)]}
