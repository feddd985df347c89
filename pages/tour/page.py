"""The tour: one screen a stop. The browser draws it, and this page keeps the stop in the URL."""

import streamlit as st

from pages.common import controls, messages, scripts
from pages.common.frame import fill_window
from pages.common.parsers import Number
from pages.common.server.served_files import sound_url
from pages.tour.data import STYLES, tour_data, voices_sound
from pages.tour.story import STOPS

NUMBERS = range(1, len(STOPS) + 1)


def keep_stop() -> None:
    if (number := st.session_state["tour"]["stop"]) in NUMBERS:
        st.query_params["stop"] = str(number)


fill_window()
stop = controls.from_url("stop", Number(1, len(STOPS), whole=True)) or 1
try:
    sound = sound_url(voices_sound())
except ValueError as error:
    messages.warn(f"{error} The tour works without it.")
    sound = ""
data = tour_data() | {"stop": stop, "sound": sound}
scripts.mount("tour/tour_host.js", "tour", data, css=scripts.styles(STYLES), on_stop_change=keep_stop)
