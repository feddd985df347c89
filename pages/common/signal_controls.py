"""The controls that the cocktail, radio and data pages share."""

import time

import streamlit as st

from jdcore.algorithms import lookup
from jdcore.separation import STATISTICS
from pages.common import controls
from pages.common.controls import tip
from pages.common.parsers import Number


def choose_method() -> str:
    help = "The method that looks for the unmixing. [What each does](algorithms)"
    return controls.algorithm("Algorithm", "algorithm", help)


def choose_statistics(in_links: str, label: str = "What tells them apart") -> str:
    """A page that is opened bare starts on auto, and says so in its URL. A link that does not say means `in_links`."""
    if "statistics" not in st.session_state and not set(st.query_params) - {"presenter"}:
        time.sleep(0.05)  # a rerun drops unsent messages, and the page's path must reach the browser first
        st.query_params["statistics"] = "auto"
        st.rerun()
    help = "\n\n".join([tip("statistics"), *STATISTICS.values()])
    names = {name: name for name in (in_links, *STATISTICS)}
    return controls.choice(label, "statistics", names, help, menu=True)


def choose_noise(default: float | None) -> float | None:
    stops = [None, 60, 50, 40, 35, 30, 25, 20, 15, 10, 5, 0]
    return controls.stop_slider("Noise, as SNR in dB", "snr_db", stops, default, tip("snr"), _noise)


def _noise(text: str) -> float | None:
    return None if text.strip().lower() == "none" else Number(0, 60)(text)


def choose_seed() -> int:
    return controls.seed(help="Another number gives another random arrangement, and other noise.")


def in_one_line(mixture: str, snr_db: float | None, method: str, statistics: str, seed: int) -> str:
    """The settings, for the foot of a saved picture."""
    noise = "no noise" if snr_db is None else f"SNR {snr_db:g} dB"
    return f"{mixture}, {noise}, {lookup(method).short_label} on {statistics}, seed {seed}"
