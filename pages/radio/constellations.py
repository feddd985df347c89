"""Radio symbols as points in the complex plane. All panels share one pair of axes, which repaints fastest."""

import numpy as np

from jdcore.arrays import Array
from jdcore.demos.radio import CONSTELLATIONS
from jdcore.figures.animation import Animation
from jdcore.figures.style import NEUTRAL, SOURCE_COLOURS, Spec, figure
from jdcore.wording import percent
from pages.radio.reception import Reception, Snapshot

# A panel reaches this far from its centre; the pitches leave room for its two lines of title.
_REACH = 1.7
_ACROSS = 3.7
_DOWN = 4.5
_LOWER_ROW = _ACROSS * np.arange(len(CONSTELLATIONS)) + 0j
_UPPER_ROW = _LOWER_ROW + 1j * _DOWN


def constellations(antennas: Snapshot, reception: Reception | None) -> Animation:
    """The antennas above the outputs, with a frame for each step. Without a reception, the antennas alone."""
    fixed = [_points(symbols, centre, NEUTRAL) for symbols, centre in zip(antennas.symbols, _UPPER_ROW, strict=True)]
    headings = _titles([f"antenna {number + 1}" for number in range(len(fixed))], antennas, _UPPER_ROW)
    outputs = [f"{name} output" for name in CONSTELLATIONS]
    steps, verdicts = (reception.steps, reception.verdicts) if reception else ({}, {})
    frames: list[Spec] = [
        {
            "name": step,
            "says": verdicts[step],
            "data": list(map(_points, snapshot.symbols, _LOWER_ROW, SOURCE_COLOURS)),
            "layout": {"annotations": headings + _titles(outputs, snapshot, _LOWER_ROW)},
        }
        for step, snapshot in steps.items()
    ]
    last: Spec = frames[-1] if frames else {"data": [], "layout": {"annotations": headings}}
    centres = [*_UPPER_ROW, *_LOWER_ROW] if frames else _UPPER_ROW
    hidden = {"visible": False, "constrain": "domain"}
    layout = {
        "xaxis": hidden | {"range": [-_ACROSS / 2, _ACROSS * (len(fixed) - 0.5)]},
        "yaxis": hidden | {"range": [-_REACH - 0.05, 2 * _DOWN - _REACH], "scaleanchor": "x"},
        "shapes": [_panel(centre) for centre in centres],
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
        "showlegend": False,
    }
    return Animation(figure(last["data"] + fixed, layout | last["layout"]), frames)


def _points(symbols: Array, centre: complex, colour: str) -> Spec:
    inside = np.maximum(np.abs(symbols.real), np.abs(symbols.imag)) < _REACH
    placed = (symbols[inside].astype(complex) + centre).round(2)
    marker = {"color": colour, "size": 3.5, "opacity": 0.7}
    return {
        "type": "scatter",
        "mode": "markers",
        "x": placed.real,
        "y": placed.imag,
        "marker": marker,
        "hoverinfo": "skip",
    }


def _titles(names: list[str], snapshot: Snapshot, centres: Array) -> list[Spec]:
    return [
        {
            "text": f"<b>{name}</b><br>{percent(misread)} misread",
            "x": centre.real,
            "y": centre.imag + _REACH,
            "yanchor": "bottom",
            "showarrow": False,
        }
        for name, misread, centre in zip(names, snapshot.misread, centres, strict=True)
    ]


def _panel(centre: complex) -> Spec:
    x, y = centre.real, centre.imag
    corners = {"x0": x - _REACH, "x1": x + _REACH, "y0": y - _REACH, "y1": y + _REACH}
    return {"type": "rect", "line": {"color": NEUTRAL, "width": 1}, "layer": "below", **corners}
