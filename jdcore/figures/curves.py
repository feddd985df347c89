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
    """
    return figure_of(convergence_spec(trials, noisy, bound, pinned or {}, timed, legend))


def convergence_spec(
    trials: Trials, noisy: bool, bound: float | None, pinned: Trials, timed: bool, legend: bool
) -> Spec:
    faint = {method: _spread(runs, timed) for method, runs in pinned.items()}
    spreads = {method: _spread(runs, timed) for method, runs in trials.items()}
    hover = {"hovertemplate": "%{x:.2~s}s: %{y:.1e}"} if timed else {}
    traces: list[Spec] = []
    for method, spread in faint.items():
        name = f"{describe(method).label}, pinned"
        traces.append(curve(method, spread.x, spread.median, name=name, opacity=0.35, showlegend=False, **hover))
    for method, spread in spreads.items():
        if len(trials[method]) > 1:
            traces.append(band(method, spread.x, spread.low, spread.high))
        traces.append(curve(method, spread.x, spread.median, showlegend=True, **hover))
        if failed := [run for run in trials[method] if run.status == "failed"]:
            traces.append(_crosses(method, failed, timed))

    levels = [] if noisy else [_level(SOLVED_PI, "solved")]
    if bound:
        levels.append(_level(bound, "Cramér–Rao bound"))
    drawn = [*faint.values(), *spreads.values()]
    below_bound = (bound or 1.0) ** 1.15  # room for its label
    lowest = min(below_bound, 1e-2 if noisy else SOLVED_PI, *(spread.low.min() for spread in drawn))
    # Whole steps of the ranges keep the axes still while a slider moves.
    bottom = -35 if lowest < 1e-20 else 2 * np.floor(np.log10(lowest) / 2 - 0.1)
    return figure_spec(
        traces,
        {
            "xaxis": _seconds_axis(drawn) if timed else _sweeps_axis(drawn),
            "yaxis": log_axis("PI (lower is better)", range=[bottom, 0.02 * -bottom]),
            "shapes": levels,
            "showlegend": legend,
            "hovermode": "closest",
            # Room for the labels from the start: Plotly draws twice when it has to make some.
            "margin": {"l": 76, "r": 14, "t": 34 if legend else 8, "b": 48},
        },
    )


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
    right = next((end for end in (10, 25, 50, 100, 200) if end >= longest), longest)
    return {"title": {"text": "sweeps"}, "range": [-0.02 * right, 1.02 * right], "automargin": True}


def _seconds_axis(drawn: Sequence[_Spread]) -> Spec:
    left = np.floor(np.log10(min((spread.x[0] for spread in drawn), default=1e-4)))
    right = np.floor(np.log10(max((spread.x[-1] for spread in drawn), default=1e-2))) + 1
    return log_axis(
        "processor time", range=[left, right + 0.1], exponentformat="SI", minexponent=0, ticksuffix="s", dtick=1
    )


def _crosses(method: str, failed: Sequence[Trial], timed: bool) -> Spec:
    row = describe(method)
    return curve(
        method,
        [max(float(run.seconds[-1]), _SHORTEST_TIME) if timed else run.sweeps for run in failed],
        [max(run.final_pi, PI_FLOOR) for run in failed],
        name=f"{row.label} failed",
        mode="markers",
        marker={"symbol": "x", "size": 14, "color": row.look.colour},
        showlegend=False,
        text=[str(run.sweeps) for run in failed],
        hovertemplate="failed after sweep %{text}",
        cliponaxis=False,
        zorder=2,
    )


def _level(value: float, text: str) -> Spec:
    line = {"color": NEUTRAL, "width": 1.5, "dash": "dot"}
    label = {"text": text, "textposition": "end", "xanchor": "right", "yanchor": "top"}
    return {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": value,
        "y1": value,
        "line": line,
        "label": label,
    }
