"""The paper's figures, drawn from a study's results."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from jdcore.algorithms import describe
from jdcore.arrays import Array
from jdcore.figures.style import NEUTRAL, PI_FLOOR, SMALL_BOUND, Spec, band, curve, figure, log_axis
from jdcore.numerics.metrics import SOLVED_PI
from jdcore.problems.scenarios import SCENARIOS
from jdcore.study import summaries as stats
from jdcore.study.exhibits import SINGLE_RUNS, Exhibit, as_sweeps, sweeps_to_solve
from jdcore.study.plan import MAX_SWEEPS
from jdcore.study.results import FAILED, Results

_SOLVED_LINE = {"type": "line", "xref": "x domain", "x0": 0, "x1": 1, "y0": SOLVED_PI, "y1": SOLVED_PI} | {
    "line": {"color": NEUTRAL, "width": 1.5, "dash": "dot"}
}


def study_figure(
    results: Results,
    exhibit: Exhibit,
    methods: Sequence[str],
    average: stats.Average = "mean",
    against_time: bool = False,
    deep: bool = True,
) -> go.Figure:
    """One figure of the study.

    Parameters
    ----------
    results : Results
    exhibit : Exhibit
    methods : sequence of str
    average : {"mean", "median"}
        The median comes with a band over the middle half of the runs.
    against_time : bool
        For exact sets: processor time in place of sweeps.
    deep : bool
        For exact sets: whether the PI axis goes on below 1e-16.
    """
    lowest = -34.5 if deep else -16
    if exhibit.kind == "single":
        traces, layout = _single_runs(results, exhibit, methods, lowest)
    elif exhibit.kind == "sweeps":
        traces, layout = _against_scenario(results, exhibit, methods, average)
    elif exhibit.kind == "noisy":
        traces, layout = _against_noise(results, exhibit, methods, average)
    else:
        traces, layout = _convergence(results, exhibit, methods, average, against_time, lowest)
    # A zoom survives a change of algorithms, but not a change of axes.
    return figure(traces, layout | {"hovermode": "closest", "uirevision": f"{exhibit.key} {against_time} {deep}"})


def _convergence(
    results: Results,
    exhibit: Exhibit,
    methods: Sequence[str],
    average: stats.Average,
    against_time: bool,
    lowest: float,
) -> tuple[list[Spec], Spec]:
    (setup,) = exhibit.setups(results.plan)
    traces = []
    for method in methods:
        runs = results.runs(setup, method)
        pi = results.curves(setup, method)
        x: Array = np.arange(MAX_SWEEPS + 1)
        hover = "sweep %{x}: %{y:.1e}"
        if against_time:
            made = slice(1, int(runs["sweeps"].max()) + 1)  # a log axis has no place for time 0
            x = _rounded(1000 * stats.sweep_seconds(runs) * x[made])
            pi = pi[:, made]
            hover = "%{x} ms: %{y:.1e}"
        traces += _averaged(method, x, pi, runs, average, hovertemplate=hover)
    sweeps_axis = {"title": {"text": "sweeps"}, "range": [-1, MAX_SWEEPS + 1]}
    label = {"text": "solved", "textposition": "end", "xanchor": "right", "yanchor": "top"}
    return traces, {
        "xaxis": log_axis("processor time (ms)", dtick=1, tickformat="~g") if against_time else sweeps_axis,
        "yaxis": log_axis(f"{average} PI (lower is better)", range=[lowest, 1]),
        "shapes": [_SOLVED_LINE | {"label": label}],
    }


def _against_scenario(
    results: Results, exhibit: Exhibit, methods: Sequence[str], average: stats.Average
) -> tuple[list[Spec], Spec]:
    names = [SCENARIOS[setup.scenario].replace(" ", "<br>", 1) for setup in exhibit.setups(results.plan)]
    traces = []
    for method in methods:
        row, sweeps = describe(method), sweeps_to_solve(results, exhibit, method, average)
        look = {"name": row.label, "legendgroup": method, "marker": {"color": row.look.colour}, "showlegend": True}
        numbers = {"text": list(map(as_sweeps, sweeps)), "textposition": "outside", "cliponaxis": False}
        traces.append({"type": "bar", "x": names, "y": sweeps, **look, **numbers})
    return traces, {"yaxis": {"title": {"text": f"{average} sweeps to solve"}}}


def _against_noise(
    results: Results, exhibit: Exhibit, methods: Sequence[str], average: stats.Average
) -> tuple[list[Spec], Spec]:
    setups = exhibit.setups(results.plan)
    levels = np.array([setup.pl_db for setup in setups])
    traces = []
    for method in methods:
        runs = np.array([results.runs(setup, method) for setup in setups]).T
        traces += _averaged(method, levels, runs["pi"], runs, average, hovertemplate="%{x} dB: %{y:.2e}")
    bounds = np.array([stats.mean_bound(results, setup) for setup in setups])
    if (small := bounds <= SMALL_BOUND).any():
        traces.append(
            {
                "type": "scatter",
                "x": levels[small],
                "y": _rounded(bounds[small]),
                "name": "Cramér–Rao bound (mean)",
                "legendgroup": "bound",
                "mode": "lines+markers",
                "line": {"color": NEUTRAL, "width": 7},
                "marker": {"color": NEUTRAL, "size": 12},
                "opacity": 0.45,
                "hovertemplate": "%{x} dB: %{y:.2e}",
            }
        )
    return traces, {
        "xaxis": {"title": {"text": "PL (dB): weaker noise →"}, "tickvals": levels},
        "yaxis": log_axis(f"{average} PI (lower is better)", dtick=1),
    }


def _averaged(method: str, x: Array, pi: Array, runs: Array, average: stats.Average, **more: Any) -> list[Spec]:
    """The curve of `pi`, whose rows are runs. Its name in the legend counts those that failed."""
    failed = int((runs["status"] == FAILED).sum())
    name = describe(method).label
    if failed:
        name += f" ({failed} of {runs.size} failed)"
    line = curve(method, x, _rounded(stats.average(pi, average)), name=name, showlegend=True, **more)
    spread = average == "median" and pi.size
    return [band(method, x, *_rounded(stats.quartiles(pi))), line] if spread else [line]


def _single_runs(results: Results, exhibit: Exhibit, methods: Sequence[str], lowest: float) -> tuple[list[Spec], Spec]:
    """One panel an algorithm. Its runs are one trace, kept apart by gaps."""
    (setup,) = exhibit.setups(results.plan)
    columns = min(len(methods), 3 if len(methods) <= 9 else 4)
    rows = math.ceil(len(methods) / columns)
    traces = []
    layout: Spec = {"showlegend": False, "annotations": [], "shapes": []}
    for place, method in enumerate(methods):
        row, column = divmod(place, columns)
        number = str(place + 1) if place else ""  # Plotly's axes are x, x2, x3 and so on
        x, y = f"x{number}", f"y{number}"
        runs = results.runs(setup, method)[:SINGLE_RUNS]
        pis = _rounded(results.curves(setup, method)[:SINGLE_RUNS])
        ends = runs["sweeps"].tolist()
        colour = describe(method).look.colour
        sweeps = [sweep for end in ends for sweep in (*range(end + 1), None)]
        values = [value for end, pi in zip(ends, pis.tolist(), strict=True) for value in (*pi[: end + 1], None)]
        panel = {"xaxis": x, "yaxis": y}
        traces.append(curve(method, sweeps, values, mode="lines", line={"color": colour, "width": 1}, **panel))
        if len(failed := runs[runs["status"] == FAILED]):
            cross = {
                "mode": "markers",
                "marker": {"symbol": "x", "size": 9, "color": colour},
                "cliponaxis": False,
            }
            traces.append(curve(method, failed["sweeps"].tolist(), _rounded(failed["pi"]), **cross, **panel))

        top = 1 - row / rows - 0.055
        lowest_in_column = place + columns >= len(methods)
        layout[f"xaxis{number}"] = {
            "domain": [column / columns + 0.01, (column + 1) / columns - 0.01],
            "anchor": y,
            "range": [-2, MAX_SWEEPS + 2],
            "tickvals": [0, 40, 80],
            "showticklabels": lowest_in_column,
            "title": {"text": "sweeps" if row == rows - 1 else ""},
        }
        layout[f"yaxis{number}"] = log_axis(
            "" if column else "PI",
            domain=[max(1 - (row + 1) / rows, 0), top],
            anchor=x,
            range=[lowest, 2],
            tickvals=[1, 1e-10, 1e-20, 1e-30],
            ticktext=["1", *(f"10<sup>−{power}</sup>" for power in (10, 20, 30))],
            showticklabels=not column,
        )
        title = {
            "text": f"<b>{describe(method).label}</b>",
            "showarrow": False,
            "yanchor": "bottom",
            "borderpad": 0,
        }
        layout["annotations"].append(title | {"xref": f"{x} domain", "x": 0.5, "yref": "paper", "y": top})
        layout["shapes"].append(_SOLVED_LINE | {"xref": f"{x} domain", "yref": y})
    return traces, layout


def _rounded(values: Array) -> Array:
    """Four digits, which keeps a page small, and never below what a log axis can show."""
    return np.array([float(f"{value:.4g}") for value in np.maximum(values, PI_FLOOR).flat]).reshape(values.shape)
