"""Many runs against one factor of the problem, or against two as a map for each algorithm.

Values stand evenly spaced in the order given, as the stops of a slider do.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
import plotly.graph_objects as go

from jdcore.algorithms import describe
from jdcore.evaluation.outcomes import Outcome, scored, success_share, success_word
from jdcore.figures.curves import SHALLOW_FLOOR, error_axis, level
from jdcore.figures.style import NEUTRAL, PI_FLOOR, Spec, band, curve, figure
from jdcore.numerics.metrics import SOLVED_PI
from jdcore.problems.factors import FACTORS
from jdcore.wording import short

Measure = Literal["pi", "success"]
Points = Mapping[Any, Sequence[Outcome]]
"""One algorithm's runs at each value, or at each pair of values on a map. Some may be missing."""

_MAPS_IN_A_ROW = 5


class Axis(NamedTuple):
    factor: str
    values: Sequence[Any]
    current: float | None = None
    """A value to mark, which may lie between the others."""

    def place_of_current(self) -> float | None:
        if self.current is None or not min(self.values) <= self.current <= max(self.values):
            return None
        order = np.argsort(self.values)
        return float(np.interp(self.current, np.take(self.values, order), order))

    def layout(self, most_labels: int) -> Spec:
        places = range(0, len(self.values), math.ceil(len(self.values) / most_labels))
        return {
            "tickvals": list(places),
            "ticktext": [FACTORS[self.factor].spell(self.values[place]) for place in places],
            "range": [-0.5, len(self.values) - 0.5],
            "fixedrange": True,
        }

    def describe(self, value: Any) -> str:
        factor = FACTORS[self.factor]
        return f"{factor.name} {factor.spell(value)}"


def scan_chart(
    axis: Axis,
    found: Mapping[str, Points],
    measure: Measure = "pi",
    bounds: Mapping[Any, float] | None = None,
    legend: bool = True,
    deep: bool = True,
    apart: float = 0,
) -> go.Figure:
    """A curve for each algorithm: its median PI in a band of the middle half, or its share of successes.

    The methods' markers at one value are spread over `apart` of a step, so that those which agree are all seen.
    """
    traces: list[Spec] = []
    for rank, (method, points) in enumerate(found.items()):
        aside = apart * ((rank + 0.5) / len(found) - 0.5)
        traces += _curves(axis, method, points, measure, aside, PI_FLOOR if deep else SHALLOW_FLOOR)
    shapes = []
    if measure == "success":
        yaxis = {"title": {"text": _success_title(found)}, "range": [-0.05, 1.05], "tickformat": ".0%"}
    else:
        if bounds:
            traces.append(_bound(axis, bounds))
        lowest = min((min(trace["y"]) for trace in traces), default=SOLVED_PI)
        if False in _kinds(found):
            lowest = min(lowest, SOLVED_PI)
            shapes.append(level(SOLVED_PI, "solved"))
        yaxis = error_axis("median PI", lowest, deep)
    if (place := axis.place_of_current()) is not None:
        shapes.append(_now(place))
    layout = {
        "xaxis": axis.layout(most_labels=7) | {"title": {"text": FACTORS[axis.factor].title}},
        "yaxis": yaxis,
        "shapes": shapes,
        "hovermode": "closest",
        "margin": {"l": 82, "r": 8, "t": 34 if legend else 8, "b": 48},
        "showlegend": legend,
        "uirevision": f"{axis.factor} {measure}",
    }
    return figure(traces, layout)


def scan_maps(across: Axis, up: Axis, found: Mapping[str, Points]) -> go.Figure:
    """A map for each algorithm, in its colour where it succeeds. Its points are (value across, value up)."""
    rows = max(math.ceil(len(found) / _MAPS_IN_A_ROW), 1)
    columns = max(math.ceil(len(found) / rows), 1)
    traces: list[Spec] = []
    titles = []
    layout: Spec = {}
    for index, (method, points) in enumerate(found.items()):
        row, column = divmod(index, columns)
        number = "" if index == 0 else str(index + 1)  # as Plotly numbers its axes
        on_panel = {"xaxis": f"x{number}", "yaxis": f"y{number}"}
        traces += [_map(across, up, method, points) | on_panel, _dot(across, up) | on_panel]
        title = {"text": f"<b>{describe(method).short_label}</b>", "x": 0.5, "y": 1, "yanchor": "bottom"}
        titles.append(title | {"xref": f"x{number} domain", "yref": f"y{number} domain", "showarrow": False})

        xaxis = across.layout(most_labels=4) | {"showgrid": False, "showticklabels": index + columns >= len(found)}
        yaxis = up.layout(most_labels=7 if rows == 1 else 3) | {"showgrid": False, "showticklabels": column == 0}
        if row == rows - 1:
            xaxis["title"] = {"text": FACTORS[across.factor].name}
        if column == 0:
            yaxis["title"] = {"text": FACTORS[up.factor].name}
        layout |= {f"xaxis{number}": xaxis, f"yaxis{number}": yaxis}
    traces.append(_key(_success_title(found)))
    layout |= {
        "grid": {"rows": rows, "columns": columns, "pattern": "independent", "xgap": 0.08},
        "annotations": titles,
        "showlegend": False,
        "hovermode": "closest",
        "margin": {"l": 76, "r": 16, "t": 26, "b": 48},
    }
    return figure(traces, layout)


def _kinds(found: Mapping[str, Points]) -> list[bool]:
    """Whether the problems are noisy: one answer, or both."""
    return sorted({run.noisy for points in found.values() for runs in points.values() for run in runs})


def _success_title(found: Mapping[str, Points]) -> str:
    return f"problems {' or '.join(map(success_word, _kinds(found)))}"


def _curves(axis: Axis, method: str, points: Points, measure: Measure, aside: float, floor: float) -> list[Spec]:
    batches = {value: scored(points.get(value, [])) for value in axis.values}
    values = [value for value in axis.values if batches[value]]
    if not values:
        return []
    places = np.array([axis.values.index(value) for value in values]) + aside
    line = {
        "customdata": [{axis.factor: value} for value in values],
        "text": [f"{axis.describe(value)}<br>{_tally(batches[value])}" for value in values],
        "hovertemplate": "%{text}",
        "showlegend": True,
    }
    if measure == "success":
        traces = [curve(method, places, [success_share(batches[value]) for value in values], **line)]
    else:
        quartiles = [np.quantile([run.final_pi for run in batches[value]], (0.25, 0.5, 0.75)) for value in values]
        low, middle, high = np.maximum(quartiles, floor).T
        traces = [band(method, places, low, high), curve(method, places, middle, **line)]
    traces[-1]["marker"] |= {"maxdisplayed": 0, "size": 9}  # every point can be clicked
    return traces


def _tally(runs: Sequence[Outcome]) -> str:
    successes = round(success_share(runs) * len(runs))
    median = short(float(np.median([run.final_pi for run in runs])))
    return f"{successes} of {len(runs)} {success_word(runs[0].noisy)}, median PI {median}"


def _bound(axis: Axis, bounds: Mapping[Any, float]) -> Spec:
    return {
        "type": "scatter",
        "x": [axis.values.index(value) for value in bounds],
        "y": list(bounds.values()),
        "name": "Cramér–Rao bound",
        "mode": "lines",
        "line": {"color": NEUTRAL, "width": 2, "dash": "dot"},
        "hoverinfo": "skip",
        "zorder": 2,
    }


def _now(place: float) -> Spec:
    label = {"text": "now", "textposition": "end", "textangle": 0, "xanchor": "left", "yanchor": "top"}
    line = {"color": NEUTRAL, "width": 1.5, "dash": "dash"}
    return {"type": "line", "x0": place, "x1": place, "yref": "paper", "y0": 0, "y1": 1, "line": line, "label": label}


def _map(across: Axis, up: Axis, method: str, points: Points) -> Spec:
    def grid(tell: Callable[[Any, Any, list[Outcome]], object]) -> list[list[object]]:
        """A cell with no runs is a gap."""
        cells = [[(x, y, scored(points.get((x, y), []))) for x in across.values] for y in up.values]
        return [[tell(x, y, runs) if runs else None for x, y, runs in row] for row in cells]

    row = describe(method)
    return {
        "type": "heatmap",
        "name": row.label,
        "z": grid(lambda x, y, runs: success_share(runs)),
        "text": grid(lambda x, y, runs: f"{across.describe(x)}, {up.describe(y)}<br>{_tally(runs)}"),
        "customdata": grid(lambda x, y, runs: {across.factor: x, up.factor: y}),
        "hovertemplate": "%{text}",
        "hoverongaps": False,
        "zmin": 0,
        "zmax": 1,
        "colorscale": _fading(row.look.colour),
        "showscale": False,
        "xgap": 1,
        "ygap": 1,
    }


def _fading(colour: str) -> list[tuple[int, str]]:
    red, green, blue = bytes.fromhex(colour.lstrip("#"))
    return [(0, f"rgba({red},{green},{blue},0.1)"), (1, f"rgba({red},{green},{blue},1)")]


def _key(title: str) -> Spec:
    """One grey bar for the maps of all colours."""
    bar = {"title": {"text": title, "side": "right"}, "tickvals": [0, 0.5, 1], "ticktext": ["none", "half", "all"]}
    shades = {"color": [0], "cmin": 0, "cmax": 1, "colorscale": _fading(NEUTRAL)}
    marker = shades | {"colorbar": bar | {"thickness": 14, "outlinewidth": 0}}
    return {"type": "scatter", "x": [None], "y": [None], "mode": "markers", "marker": marker, "hoverinfo": "skip"}


def _dot(across: Axis, up: Axis) -> Spec:
    """Marks the current values."""
    marker = {"symbol": "circle", "size": 11, "color": "#fff", "line": {"color": "#000", "width": 2}}
    return {
        "type": "scatter",
        "x": [across.place_of_current()],
        "y": [up.place_of_current()],
        "mode": "markers",
        "marker": marker,
        "hoverinfo": "skip",
    }
