"""How a staged scene was unmixed: its matrices, and what is left mixed."""

from collections.abc import Mapping, Sequence

import numpy as np
import streamlit as st

from jdcore.arrays import Array
from jdcore.figures.animation import Animation
from jdcore.figures.heatmaps import mosaic
from jdcore.figures.signals import label
from jdcore.figures.style import Spec, figure, heat_scale
from jdcore.wording import format_mou, percent
from pages.common import frame
from pages.common.charts.chart import chart
from pages.common.controls import link, tip
from pages.common.settings import SETTINGS, Settings
from pages.common.unmixing import Unmixing, crosstalk_in_words

_MADE_FROM = {
    "lag": "compares the signals with themselves that many samples later",
    "block": "says which signals rise and fall together in one short stretch of time and one band of pitch",
    "cumulant": "measures how the signals' values depart, together, from a bell curve",
    "combination": "blends lags, blocks and cumulants: rhythm, changes in loudness, and departures from a bell curve",
}
"""By the first word of a matrix's name."""
# The tiles are square, so on a narrow screen a chart of fixed height would be mostly blank.
_MATRICES_STYLE = """<style>
.st-key-matrices { container-type: inline-size; }
.st-key-matrices .jd-chart { --jd-chart-height: min(300px, 62cqw); }
</style>"""


def show_shares(
    names: Sequence[str], sensor: str, mixed: Array, steps: Mapping[str, Array], footer: str, clock: str = ""
) -> None:
    """`Signals.shares` of the sensors, and of the outputs at each step. It shows the step at which `clock` stands."""
    with frame.line("shares"):
        st.markdown(
            "**Where the power comes from**",
            help=f"Each row is one {sensor} or one output. Success is one bright cell in each output's row, and the "
            "other sources' cells add up to its crosstalk. Noise is given apart, as its share of the whole row.",
        )
    alt = f"How much of each source is in each {sensor} and each output"
    chart(
        _shares(names, sensor, mixed, steps),
        "shares",
        alt,
        380 if clock else 300,
        footer=footer,
        clock=clock,
        role="follows",
    )


def _shares(names: Sequence[str], sensor: str, mixed: Array, steps: Mapping[str, Array]) -> Animation:
    count = len(names)
    columns = [label(name, 12) for name in names] + ["noise"] * bool(mixed[:, -1].max() > 1e-7)

    def cells(outputs: Array) -> Spec:
        shares = np.vstack([mixed, outputs])[:, : len(columns)].round(9)
        texts = [[percent(share).replace("under", "&lt;").replace("over", "&gt;") for share in row] for row in shares]
        gap = [[None] * len(columns)]
        return {
            "z": [*shares[:count].tolist(), *gap, *shares[count:].tolist()],
            "text": [*texts[:count], [""] * len(columns), *texts[count:]],
        }

    frames: list[Spec] = [{"name": name, "data": [cells(outputs)]} for name, outputs in steps.items()]
    edges = np.concatenate([np.arange(count + 1), np.arange(count + 1) + count + 0.3])
    trace: Spec = {"type": "heatmap", "y": edges, "texttemplate": "%{text}", "textfont": {"weight": 700}}
    trace |= heat_scale("") | {"hoverinfo": "skip", "showscale": False, "xgap": 1, "ygap": 1}
    rows = [f"{kind} {number + 1}" for kind in (sensor, "output") for number in range(count)]
    plain = {"showgrid": False, "showline": False, "fixedrange": True}
    middles = np.delete(edges[:-1], count) + 0.5
    layout = {
        "xaxis": plain | {"tickvals": list(range(len(columns))), "ticktext": columns, "side": "top"},
        "yaxis": plain | {"tickvals": middles.tolist(), "ticktext": rows, "autorange": "reversed"},
    }
    return Animation(figure([trace | frames[-1]["data"][0]], layout), frames)


def show_matrices(unmixing: Unmixing, field: str, footer: str) -> None:
    """The bridge to the rest of the site: the matrices that the algorithm was given, and their MOU."""
    with frame.line("matrices"):
        st.markdown("**What the algorithm saw: matrices of the whitened signals**", help=tip("whitening"))
    sizes = np.abs(np.concatenate([unmixing.before, unmixing.after]))
    tiles = sizes / np.maximum(sizes.max(axis=(1, 2), keepdims=True), 1e-300)
    titles = [title.removeprefix("cumulant ") for title in unmixing.titles] + ["after"] * len(unmixing.titles)
    shown, _ = mosaic(list(tiles[:, None]), titles, len(unmixing.titles), "size ÷ largest")
    st.html(_MATRICES_STYLE)
    caption = (
        "Above: after whitening, which makes the signals uncorrelated and equally strong but leaves them mixed. "
        f"Below: after {unmixing.label}, which tries to leave only the diagonals bright."
    )
    chart(shown, "matrices", "Some of the matrices, before and after unmixing", caption=caption, footer=footer)
    made_from = _MADE_FROM[unmixing.titles[-1].split()[0]]
    n = len(unmixing.names)
    st.markdown(
        f"The signals were boiled down to {unmixing.matrix_count} matrices of {n}×{n}; each {made_from}. "
        f"{unmixing.label} cut what lies off their diagonals from {percent(unmixing.share_before)} to "
        f"{percent(unmixing.share_after)}. That is joint diagonalization."
    )
    if unmixing.refined:
        st.markdown(
            f"It left the least clean output with {crosstalk_in_words(unmixing.swept_sir_db)}. **The refinement** then "
            "fitted a model to each output and subtracted what seemed to come from the others, which gave "
            f"{crosstalk_in_words(unmixing.sir_db)}. That step is no part of {unmixing.label}.",
            help=tip("crosstalk"),
        )
    st.markdown(
        f"The matrices' **MOU is {format_mou(unmixing.mou)}**: near 0 the sources are easy to tell apart, near 1 hard.",
        help=tip("mou"),
    )
    mou = min(round(unmixing.mou, 2 if unmixing.mou < 0.985 else 8), SETTINGS["mou"].range.high)
    k = min(unmixing.matrix_count, int(SETTINGS["k"].range.high))
    alike = Settings().but(n=n, k=k, mou=mou, field=field)
    st.html(link("Try a problem with this MOU in the playground", f"./?{alike.query()}"))
