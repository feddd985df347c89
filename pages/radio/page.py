"""Radio signals at an antenna array: smeared constellations snap into points."""

import streamlit as st

from jdcore.demos.radio import CONSTELLATIONS, STATISTICS, SYMBOLS
from jdcore.figures.tables import table
from jdcore.wording import decibels
from pages.common import controls, messages, signal_controls, unmixing_view
from pages.common.charts.chart import chart
from pages.common.jobs import latest
from pages.common.unmixing import others_in_words
from pages.pool import Failure, Job
from pages.radio.constellations import constellations
from pages.radio.reception import DRAWN_SYMBOLS, Reception, Snapshot, at_antennas, tune_in, verdict

# The panels keep their shape, so on a narrow screen a chart of fixed height would be mostly blank.
_STYLE = """<style>
.st-key-constellations { container-type: inline-size; }
.st-key-constellations .jd-chart { --jd-chart-height: min(450px, 86cqw); }
</style>"""


def _others(sir_db: float) -> str:
    return (
        others_in_words(sir_db, len(CONSTELLATIONS))
        + " "
        + f"(SIR {decibels(sir_db)})".replace(" ", "\N{NO-BREAK SPACE}")
    )


st.html(_STYLE)
messages.introduce(
    "<b>Three simulated transmitters share one frequency, and three antennas hear them all.</b> "
    "Radio signals are complex numbers, which is what CJDi is for."
)
with st.sidebar:
    spacing = controls.stop_slider(
        "Degrees between transmitters",
        "spacing_deg",
        [1, 2, 3, 5, 7, 10, 15, 20, 25, 30, 40, 50, 60],
        25,
        "The closer together they stand, the more alike the antennas hear them, and the more noise hurts.",
    )
    snr_db = signal_controls.choose_noise(30)
    method = signal_controls.choose_method()
    statistics = signal_controls.choose_statistics(STATISTICS)
    scene = (spacing, snr_db, signal_controls.choose_seed())

jobs = (Job(at_antennas, scene), Job(tune_in, (*scene, method, statistics)))
antennas, reception = latest("radio", jobs, "Receiving and unmixing")
tuned = reception if isinstance(reception, Reception) else None
with st.container():
    if isinstance(reception, Failure):
        messages.warn(reception.message)
    elif statistics not in (STATISTICS, "auto"):
        messages.warn(f"Random symbols have no rhythm and a steady power, so {statistics} cannot tell them apart.")

if isinstance(antennas, Snapshot):
    left, right = st.columns([3, 2], gap="medium")
    with left:
        happened = verdict(antennas, tuned) if tuned else "The antennas alone, with nothing unmixed."
        animation = constellations(antennas, tuned.steps if tuned else {})
        alt = "Symbols at the antennas, above the same symbols after unmixing"
        chart(animation, "constellations", alt, 450, parameter="frame", caption=happened)
        st.caption(
            "Each dot is one symbol, placed by its strength and phase. QPSK, 16-QAM and 8-PSK are codes with 4, 16 "
            "and 8 places: sharp clusters can be read and a cloud cannot. Press Play to watch the lower row form."
        )
    if tuned:
        unmixing = tuned.unmixing
        with right:
            unmixing_view.show_leaks(unmixing, "antenna", 250)
            ratios = zip(CONSTELLATIONS, antennas.sir_db, tuned.outputs.sir_db, strict=True)
            rows = ([name, _others(before), _others(after)] for name, before, after in ratios)
            st.html(
                table(
                    "Each transmitter against the other two", ["Transmitter", "At its antenna", "In its output"], rows
                )
            )
        for note in unmixing.notes:
            messages.warn(note)
        st.subheader("How it was done", anchor="how")
        unmixing_view.show_matrices(unmixing, statistics, "complex")
        st.caption(
            f"{DRAWN_SYMBOLS} of each signal's {SYMBOLS:,} symbols are drawn, and all are scored. No blind method "
            "can know the outputs' order or rotation: those two are set from the truth, where a real receiver "
            "would use a few agreed symbols. There are no echoes."
        )
