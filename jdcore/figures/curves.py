"""PI against sweeps, or against seconds."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from jdcore.algorithms import describe
from jdcore.arrays import Array
from jdcore.figures.style import NEUTRAL, PI_FLOOR, Spec, band, curve, figure_of, figure_spec, log_axis
from jdcore.numerics.metrics import SOLVED_PI
from jdcore.trials import Trial, padded

Trials = Mapping[str, Sequence[Trial]]
SHALLOW_FLOOR = 1e-16
"""Far below solved. Unless a chart is deep, its axis ends here, and what is lower is drawn on that line."""
_SHORTEST_TIME = 1e-5  # a logarithmic axis has no place for zero


class _Spread(NamedTuple):
    """The quartiles of PI after each sweep."""

    x: Array
    low: Array
    median: Array
    high: Array


def convergence(
    trials: Trials,
    noisy: bool,
    bound: float | None = None,
    pinned: Trials | None = None,
    timed: bool = False,
    legend: bool = True,
    deep: bool = True,
) -> go.Figure:
    """One curve an algorithm: its run, or the median and quartiles of its runs.

    Parameters
    ----------
    trials : mapping from method to its runs
    noisy : bool
        Noisy problems are never solved exactly, so they get no "solved" line.
    bound : float, optional
        The Cramér–Rao bound, drawn as a line.
    pinned : mapping from method to its runs, optional
        Earlier runs, drawn faintly underneath.
    timed : bool
        Against seconds of processor time, in place of sweeps.
    legend : bool
        False for a page that names the algorithms itself.
    deep : bool
        False ends the axis at `SHALLOW_FLOOR`.
    """
    return figure_of(convergence_spec(trials, noisy, bound, {"pinned": pinned or {}}, timed, legend, deep))


def convergence_spec(
    trials: Trials,
    noisy: bool,
    bound: float | None,
    behind: Mapping[str, Trials],
    timed: bool,
    legend: bool,
    deep: bool,
    title: str = "PI",
) -> Spec:
    """`behind` holds the faint curves, by what they are called."""
    floor = PI_FLOOR if deep else SHALLOW_FLOOR
    drawn: list[_Spread] = []
    traces: list[Spec] = []
    levels = [] if noisy else [level(SOLVED_PI, "solved")]

    def line(method: str, runs: Sequence[Trial], **more: object) -> Spec:
        drawn.append(_spread(runs, timed))
        x, _, median, _ = drawn[-1]
        hover = ("%{x:.2~s}s" if timed else "%{x}") + ": %{customdata:.1e}"
        return curve(method, x, np.maximum(median, floor), customdata=median, hovertemplate=hover, **more)

    for called, faint in behind.items():
        for method, runs in faint.items():
            name = f"{describe(method).label}, {called}"
            traces.append(line(method, runs, name=name, opacity=0.35, showlegend=False))
    lengths = {method: max(run.sweeps for run in runs) for method, runs in trials.items()}
    for method in _bottom_to_top(lengths):
        runs = trials[method]
        median = line(method, runs, showlegend=True, legendrank=list(trials).index(method) + 1)
        if len(runs) > 1:
            traces.append(band(method, drawn[-1].x, *np.maximum([drawn[-1].low, drawn[-1].high], floor)))
        traces.append(median)
        if lengths[method] == 1 < max(lengths.values()) and runs[0].status == "converged" and not timed:
            # One step is too short to be seen beside the others, so the level that it reached goes on.
            held = {"xref": "x", "x0": 1, "x1": max(lengths.values()), "line": median["line"], "opacity": 0.6}
            levels.append(level(median["y"][-1], "") | held)
    for method, runs in trials.items():
        if failed := [run for run in runs if run.status == "failed"]:
            traces.append(_crosses(method, failed, timed, floor))

    if bound:
        levels.append(level(bound, "Cramér–Rao bound"))
    below_bound = (bound or 1.0) ** 1.15  # room for its label
    lowest = min(below_bound, 1e-2 if noisy else SOLVED_PI, *(spread.low.min() for spread in drawn))
    return figure_spec(
        traces,
        {
            "xaxis": _seconds_axis(drawn) if timed else _sweeps_axis(drawn),
            "yaxis": error_axis(f"{title} (lower is better)", lowest, deep),
            "shapes": levels,
            "showlegend": legend,
            "hovermode": "closest",
            # Room for the labels from the start: Plotly draws twice when it has to make some.
            "margin": {"l": 82, "r": 14, "t": 34 if legend else 8, "b": 48},
        },
    )


def _bottom_to_top(lengths: Mapping[str, int]) -> list[str]:
    """The order in which no method's curve hides another's: wide under thin, solid under dashed, long under short."""

    def height(method: str) -> tuple[float, bool, int]:
        look = describe(method).look
        return -look.width, look.dash != "solid", -lengths[method]

    return sorted(lengths, key=height)


def error_axis(title: str, lowest: float, deep: bool) -> Spec:
    """It ends at whole steps, which keeps it still while a slider moves."""
    bottom = -35 if lowest < 1e-20 else 2 * np.floor(np.log10(lowest) / 2 - 0.1)
    if deep or 10**bottom > SHALLOW_FLOOR:
        return log_axis(title, range=[bottom, 0.03 * -bottom])
    labels = ["1", *(f"10<sup>−{power}</sup>" for power in (4, 8, 12)), "≤10<sup>−16</sup>"]
    return log_axis(title, range=[-16.5, 0.5], tickvals=[1, 1e-4, 1e-8, 1e-12, SHALLOW_FLOOR], ticktext=labels)


def _spread(runs: Sequence[Trial], timed: bool) -> _Spread:
    length = max(len(run.pi) for run in runs)
    pi = np.maximum(padded([run.pi for run in runs], length), PI_FLOOR)
    x = np.arange(length)
    if timed:
        x = np.maximum(np.median(padded([run.seconds for run in runs], length), axis=0), _SHORTEST_TIME)
    if len(runs) == 1:
        return _Spread(x, pi[0], pi[0], pi[0])
    return _Spread(x, *np.quantile(pi, (0.25, 0.5, 0.75), axis=0))


def _sweeps_axis(drawn: Sequence[_Spread]) -> Spec:
    longest = max((int(spread.x[-1]) for spread in drawn), default=1)
    right = next((end for end in (10, 20, 35, 60, 100, 200) if end >= longest), longest)
    return {"title": {"text": "sweeps"}, "range": [-0.02 * right, 1.02 * right], "automargin": True}


def _seconds_axis(drawn: Sequence[_Spread]) -> Spec:
    left = np.floor(np.log10(min((spread.x[0] for spread in drawn), default=1e-4)))
    right = np.floor(np.log10(max((spread.x[-1] for spread in drawn), default=1e-2))) + 1
    return log_axis(
        "processor time", range=[left, right + 0.1], exponentformat="SI", minexponent=0, ticksuffix="s", dtick=1
    )


def _crosses(method: str, failed: Sequence[Trial], timed: bool, floor: float) -> Spec:
    row = describe(method)
    return curve(
        method,
        [max(float(run.seconds[-1]), _SHORTEST_TIME) if timed else run.sweeps for run in failed],
        [max(run.final_pi, floor) for run in failed],
        name=f"{row.label} failed",
        mode="markers",
        marker={"symbol": "x", "size": 14, "color": row.look.colour},
        showlegend=False,
        text=[str(run.sweeps) for run in failed],
        hovertemplate="failed after sweep %{text}",
        cliponaxis=False,
    )


def level(value: float, text: str) -> Spec:
    """A labelled line across the chart."""
    line = {"color": NEUTRAL, "width": 1.5, "dash": "dot"}
    label = {"text": text, "textposition": "end", "xanchor": "right", "yanchor": "top"}
    return {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": value, "y1": value, "line": line, "label": label}
