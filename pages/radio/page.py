"""Radio signals at an antenna array: smeared constellations snap into points."""

import streamlit as st

from jdcore.demos.radio import CONSTELLATIONS, STATISTICS, SYMBOLS
from pages.common import controls, frame, messages, signal_controls, unmixing_view
from pages.common.charts.chart import chart
from pages.common.jobs import latest
from pages.pool import Failure, Job
from pages.radio.constellations import constellations
from pages.radio.reception import DRAWN_SYMBOLS, Reception, Snapshot, at_antennas, tune_in

# The panels keep their shape, so on a narrow screen a chart of fixed height would be mostly blank.
_STYLE = """<style>
.st-key-constellations { container-type: inline-size; }
.st-key-constellations .jd-chart { --jd-chart-height: min(480px, 86cqw); }
</style>"""
_HOW_TO_READ = (
    "Each dot is one symbol, placed by its strength and phase, which make a complex number. QPSK, 16-QAM and 8-PSK are "
    "codes with 4, 16 and 8 places: sharp clusters can be read and a cloud cannot."
)


def show_reception(antennas: Snapshot, tuned: Reception | None, footer: str) -> None:
    symbols, shares = st.columns([3, 2], gap="medium")
    with symbols:
        with frame.line("symbols"):
            st.markdown("**The symbols, as received and unmixed**", help=_HOW_TO_READ)
        alt = "Symbols at the antennas, above the same symbols after unmixing"
        alone = "The antennas alone, with nothing unmixed."
        chart(constellations(antennas, tuned), "constellations", alt, 480, "frame", alone, footer=footer, clock="radio")
    if not tuned:
        return
    with shares:
        steps = {name: step.shares for name, step in tuned.steps.items()}
        unmixing_view.show_shares(tuple(CONSTELLATIONS), "antenna", antennas.shares, steps, footer, clock="radio")
    for note in tuned.unmixing.notes:
        messages.warn(note)
    st.subheader("How it was done", anchor="how")
    with st.container(width=720):
        unmixing_view.show_matrices(tuned.unmixing, "complex", footer)
    st.caption(
        f"{DRAWN_SYMBOLS} of each signal's {SYMBOLS:,} symbols are drawn, and all are scored. No blind method "
        "can know the outputs' order or rotation: those two are set from the truth, where a real receiver "
        "would use a few agreed symbols. There are no echoes."
    )


st.html(_STYLE)
left, stage = frame.frame(
    "Radio", "Three simulated transmitters share one frequency, and three antennas hear them all."
)
with left:
    with frame.dock():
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
    seed = signal_controls.choose_seed()

scene = (spacing, snr_db, seed)
footer = signal_controls.in_one_line(f"Transmitters {spacing:g}° apart", snr_db, method, statistics, seed)
jobs = (Job(at_antennas, scene), Job(tune_in, (*scene, method, statistics)))
antennas, reception = latest("radio", jobs, "Receiving and unmixing")
with stage.container():
    if isinstance(reception, Failure):
        messages.warn(reception.message)
    elif statistics not in (STATISTICS, "auto"):
        messages.warn(f"Random symbols have no rhythm and a steady power, so {statistics} cannot tell them apart.")
if isinstance(antennas, Snapshot):
    with stage.container(key="stale_radio", gap="xsmall"):
        show_reception(antennas, reception if isinstance(reception, Reception) else None, footer)
