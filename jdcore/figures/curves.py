"""PI against sweeps."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from jdcore.algorithms import describe
from jdcore.arrays import Array
from jdcore.figures.style import NEUTRAL, PI_FLOOR, Spec, band, curve, figure, log_axis
from jdcore.numerics.metrics import SOLVED_PI
from jdcore.trials import Trial, padded

Trials = Mapping[str, Sequence[Trial]]


def convergence(trials: Trials, noisy: bool, bound: float | None = None, pinned: Trials | None = None) -> go.Figure:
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
    """
    traces: list[Spec] = []
    lowest = min(bound or 1.0, 1e-2 if noisy else SOLVED_PI)
    for method, runs in (pinned or {}).items():
        sweeps, low, middle, _ = _quartiles(runs)
        lowest = min(lowest, low.min())
        name = f"{describe(method).label}, pinned"
        traces.append(curve(method, sweeps, middle, name=name, opacity=0.35, showlegend=False, zorder=0))
    for method, runs in trials.items():
        sweeps, low, middle, high = _quartiles(runs)
        lowest = min(lowest, low.min())
        if len(runs) > 1:
            traces.append(band(method, sweeps, low, high))
        traces.append(curve(method, sweeps, middle, showlegend=True))
        if failed := [run for run in runs if run.status == "failed"]:
            traces.append(_crosses(method, failed))

    levels = [] if noisy else [(SOLVED_PI, "solved")]
    if bound:
        levels.append((bound, "Cramér–Rao bound"))
    # Whole steps of the range keep the axis still while a slider moves.
    bottom = -35 if lowest < 1e-20 else 2 * np.floor(np.log10(lowest) / 2 - 0.1)
    longest = max((len(trace["x"]) - 1 for trace in traces if trace["mode"] == "lines+markers"), default=1)
    right = next((end for end in (10, 25, 50, 100, 200) if end >= longest), longest)
    return figure(
        traces,
        {
            "xaxis": {
                "title": {"text": "sweeps"},
                "range": [-0.02 * right, 1.02 * right],
                "automargin": True,
            },
            "yaxis": log_axis("PI (lower is better)", range=[bottom, 0.02 * -bottom]),
            "shapes": [_level(value, text) for value, text in levels],
            "hovermode": "closest",
            # Room for the labels from the start: Plotly draws twice when it has to make some.
            "margin": {"l": 76, "r": 8, "t": 34, "b": 48},
        },
    )


def _quartiles(runs: Sequence[Trial]) -> tuple[Array, Array, Array, Array]:
    """The sweeps, and the lower quartile, median and upper quartile of PI at each."""
    pi = np.maximum(padded([run.pi for run in runs], max(len(run.pi) for run in runs)), PI_FLOOR)
    low, middle, high = np.quantile(pi, (0.25, 0.5, 0.75), axis=0)
    return np.arange(pi.shape[1]), low, middle, high


def _crosses(method: str, failed: Sequence[Trial]) -> Spec:
    row = describe(method)
    return curve(
        method,
        [run.sweeps for run in failed],
        [max(float(run.pi[-1]), PI_FLOOR) for run in failed],
        name=f"{row.label} failed",
        mode="markers",
        marker={"symbol": "x", "size": 14, "color": row.look.colour},
        showlegend=False,
        hovertemplate="failed after sweep %{x}",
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
