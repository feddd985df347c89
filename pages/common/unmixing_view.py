"""How a staged scene was unmixed: its matrices, and what is left mixed."""

import streamlit as st

from jdcore.figures.signals import leaks, matrix_pairs
from jdcore.wording import decibels, format_mou, percent
from pages.common.charts.chart import chart
from pages.common.controls import link, tip
from pages.common.settings import SETTINGS, Settings
from pages.common.unmixing import Unmixing

_MADE_FROM = {
    "lags": "compares the signals with themselves a moment later",
    "blocks": "says which signals rise and fall together in one short stretch of time and one range of pitch",
    "cumulants": "measures how the signals' values depart, together, from a bell curve",
    "auto": "blends three clues: rhythm and pitch, changes in loudness, and how the values depart from a bell curve",
}
# The tiles are square, so on a narrow screen a chart of fixed height would be mostly blank.
_MATRICES_STYLE = """<style>
.st-key-matrices { container-type: inline-size; }
.st-key-matrices .jd-chart { --jd-chart-height: min(300px, 62cqw); }
</style>"""


def show_leaks(unmixing: Unmixing, sensor: str, height: int = 300) -> None:
    st.markdown("**What is left mixed: the global matrix**", help=tip("g"))
    shown = leaks(unmixing.mixing, unmixing.global_matrix, unmixing.names, sensor)
    chart(shown, "global-matrix", f"How much of each source is in each {sensor} and each output", height)
    st.caption(
        f"Each row shows how much of each source reaches one {sensor} or one output. Success is a single "
        "bright cell in each output's row."
    )


def show_matrices(unmixing: Unmixing, statistics: str, field: str) -> None:
    """The bridge to the rest of the site: the matrices that the algorithm was given, and their MOU."""
    st.markdown("**What the algorithm saw: matrices**", help=tip("joint-diagonalization"))
    shown = matrix_pairs(unmixing.before, unmixing.after, unmixing.numbers)
    st.html(_MATRICES_STYLE)
    caption = f"Above: as measured. Below: after {unmixing.label}, which tries to leave only the diagonals bright."
    chart(shown, "matrices", "Some of the matrices, before and after unmixing", caption=caption)
    n = len(unmixing.names)
    st.markdown(
        f"The signals were boiled down to {unmixing.matrix_count} matrices of {n}×{n}; each {_MADE_FROM[statistics]}. "
        f"{unmixing.label} cut what lies off their diagonals from {percent(unmixing.share_before)} to "
        f"{percent(unmixing.share_after)}. That is joint diagonalization."
    )
    if unmixing.refined:
        st.markdown(
            f"It left the least clean output at an SIR of {decibels(unmixing.swept_sir_db)}. **The refinement** then "
            "fitted a model to each output and subtracted what seemed to leak in from the others, which gave "
            f"{decibels(unmixing.sir_db)}. That step is no part of {unmixing.label}.",
            help=tip("sir"),
        )
    st.markdown(
        f"The matrices' **MOU is {format_mou(unmixing.mou)}**: near 0 the sources are easy to tell apart, near 1 hard.",
        help=tip("mou"),
    )
    mou = min(round(unmixing.mou, 2 if unmixing.mou < 0.985 else 8), SETTINGS["mou"].range.high)
    k = min(unmixing.matrix_count, int(SETTINGS["k"].range.high))
    alike = Settings().but(n=n, k=k, mou=mou, field=field)
    st.html(link("Try a problem with this MOU in the playground", f"./?{alike.query()}"))
