"""How the room method worked: one frequency's matrices, and the talkers' order at all of them."""

from collections.abc import Sequence
from html import escape

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from jdcore.arrays import Array
from jdcore.demos.room_steps import Frequency, RoomSteps
from jdcore.figures.signals import label
from jdcore.figures.style import SOURCE_COLOURS, Spec, figure
from jdcore.wording import decibels, listed, percent
from pages.cocktail.room import SHOWN_HERTZ, Solved
from pages.common import controls
from pages.common.charts.chart import chart
from pages.common.controls import tip
from pages.common.unmixing import crosstalk_in_words

_HEIGHT = 290
_PLAIN_AXIS = {"showgrid": False, "showline": False, "fixedrange": True}


def show_steps(solved: Solved, names: Sequence[str], footer: str) -> None:
    steps = solved.steps
    help = "The pitch whose matrices are shown. Voices have most of their power below 1000 Hz."
    wanted = controls.stop_slider("Frequency in hertz", "hertz", SHOWN_HERTZ, 500, help)
    hertz = min(SHOWN_HERTZ, key=lambda shown: abs(shown - wanted))
    frequency = steps.frequencies[hertz]
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown(f"**1. Each frequency is solved alone: here {hertz} Hz**", help=tip("joint-diagonalization"))
        chart(
            _matrices(frequency),
            "room-matrices",
            f"Five matrices at {hertz} Hz, mixed and apart",
            _HEIGHT,
            footer=footer,
        )
        st.markdown(
            "At one frequency, a delay or an echo only changes a wave's size and phase: it multiplies it by one "
            f"complex number. So {solved.label} was given {len(steps.hertz)} complex problems. This one has a matrix "
            f"for each of {frequency.blocks} moments; the loudest are shown. What lies off their diagonals went "
            f"from {percent(frequency.share_before)} to {percent(frequency.share_after)}; in such short moments, "
            "some is always left by chance."
        )
    with right:
        help = "The colours come from the simulation's truth, which the method never sees."
        st.markdown("**2. The talkers are put in the same order everywhere**", help=help)
        alt = "Which talker is in each output at each frequency, before and after sorting"
        chart(_orders(steps, names, hertz), "room-order", alt, _HEIGHT, footer=footer)
        came = listed([names[talker] for talker in steps.unsorted_talkers[frequency.position]])
        left_as = listed([names[talker] for talker in steps.sorted_talkers[frequency.position]])
        account = (
            f"At {hertz} Hz the outputs came as {came}; sorted, they are {left_as}. Sorting joins outputs that are "
            f"loud at the same moments, and took the mean from {_both(steps.unsorted_sir_db)} to "
            f"{_both(steps.sorted_sir_db)}."
        )
        st.html(escape(account))
    refined = float(np.mean([track.sir_db for track in solved.tracks]))
    st.markdown(
        f"**3. A refinement follows,** in stretches twice as long, which hold more of each echo. It is the same for "
        f"every algorithm, and ends at {_both(refined)}. That is what you hear."
    )


def _both(sir_db: float) -> str:
    return f"{crosstalk_in_words(sir_db)} ({decibels(sir_db)})"


def _matrices(frequency: Frequency) -> go.Figure:
    """The matrices in a row as the microphones give them, above the same ones unmixed."""
    count = frequency.before.shape[1]
    gap = np.full((1, len(frequency.seconds) * (count + 1)), np.nan)
    sizes = np.vstack([_in_a_row(frequency.before), gap, _in_a_row(frequency.after)])[:, :-1]
    bar = {"title": {"text": "size ÷ largest", "side": "right"}, "thickness": 12, "outlinewidth": 0, "dtick": 0.5}
    trace = {"type": "heatmap", "z": sizes.round(2), "zmin": 0, "zmax": 1, "colorscale": "Viridis", "colorbar": bar}
    middles = (count - 1) / 2 + (count + 1) * np.arange(max(len(frequency.seconds), 2))
    moments = {"tickvals": middles, "ticktext": [f"{seconds:.1f} s" for seconds in frequency.seconds], "side": "top"}
    rows = {"tickvals": middles[:2], "ticktext": ["mixed", "apart"], "autorange": "reversed", "scaleanchor": "x"}
    square = _PLAIN_AXIS | {"constrain": "domain"}
    return figure(
        [trace | {"xgap": 1, "ygap": 1, "hoverinfo": "skip"}], {"xaxis": square | moments, "yaxis": square | rows}
    )


def _in_a_row(matrices: Array) -> Array:
    scaled = matrices / matrices.max(axis=(1, 2), keepdims=True)
    return np.hstack(list(np.pad(scaled, [(0, 0), (0, 0), (0, 1)], constant_values=np.nan)))


def _orders(steps: RoomSteps, names: Sequence[str], hertz: int) -> go.Figure:
    """A strip for each output, coloured at each frequency by the talker in it."""
    count = len(names)
    shown = steps.hertz <= SHOWN_HERTZ[-1]
    colours = [[(talker + edge) / count, SOURCE_COLOURS[talker]] for talker in range(count) for edge in (0, 1)]
    scale = {"zmin": -0.5, "zmax": count - 0.5, "colorscale": colours, "showscale": False}
    strips = {"type": "heatmap", "dx": steps.hertz[1], "ygap": 2, "hoverinfo": "skip", **scale}
    traces: list[Spec] = [
        strips | {"z": np.ascontiguousarray(steps.unsorted_talkers[shown].T), "y0": 0},
        strips | {"z": np.ascontiguousarray(steps.sorted_talkers[shown].T), "y0": count + 0.6},
    ]
    for name, colour in zip(names, SOURCE_COLOURS, strict=False):
        swatch = {"color": colour, "symbol": "square", "size": 12}
        traces.append({"type": "scatter", "x": [None], "mode": "markers", "marker": swatch, "name": label(name, 12)})
    outputs = np.arange(count)
    rows = {
        "tickvals": np.concatenate([outputs, outputs + count + 0.6]),
        "ticktext": [f"{when} {output + 1}" for when in ("unsorted", "sorted") for output in outputs],
        "range": [2 * count + 0.4, -0.8],
    }
    here = {"type": "line", "x0": hertz, "x1": hertz, "yref": "paper", "y0": 0, "y1": 1}
    marks = [here | {"line": {"color": "white", "width": 5}}, here | {"line": {"color": "black", "width": 2}}]
    pitch = {"range": [0, SHOWN_HERTZ[-1]], "ticksuffix": " Hz", "dtick": 1000, "showgrid": False}
    margin = {"l": 8, "r": 36, "t": 8, "b": 8}  # room for the last label
    return figure(traces, {"xaxis": pitch, "yaxis": _PLAIN_AXIS | rows, "shapes": marks, "margin": margin})
