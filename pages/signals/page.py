"""From signals to matrices: two simulated sources, and the three statistics that can tell them apart."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from pages.common import controls, messages, scripts
from pages.common.frame import dock, fill_window, frame, list_pictures, menu
from pages.common.jobs import at_once
from pages.pictures.signals.answers import grid
from pages.pictures.signals.drawing import signals_drawing
from pages.pictures.signals.settings import CONTROLS, SignalSettings
from pages.pool import Failure, Job
from pages.signals.grid import grid_html

DEFAULT = SignalSettings()
SLIDERS = {
    "snr_db": controls.tip("sensor-noise"),
    "samples": "How long the recording is. More samples leave less to chance, but cure no bias.",
    "cond_a": controls.tip("cond-a"),
}
"""Each with its tooltip."""
BY_HAND = ("sources", "statistics", "lags", "window", "direction", "seed")
"""These have no widget: the grid, the picture's handles and a button choose them."""
STYLES = ("pictures/map/landscape.css", "pictures/map/stage.css", "pictures/signals/signals.css", "signals/page.css")


def write(texts: Mapping[str, str]) -> None:
    """Put those settings into the URL that have no widget to do it."""
    chosen, usual = SignalSettings.parse(texts).texts(), DEFAULT.texts()
    for name in filter(texts.__contains__, BY_HAND):
        if chosen[name] == usual[name]:
            st.query_params.pop(name, None)
        else:
            st.query_params[name] = chosen[name]


def keep_hand() -> None:
    with suppress(AttributeError, TypeError, ValueError):  # the browser may send anything
        write(st.session_state["signals"]["hand"])


def reset() -> None:
    st.session_state.update({name: DEFAULT.texts()[name] for name in SLIDERS})
    write(DEFAULT.texts())


def read_by_hand(name: str) -> Any:
    value = controls.from_url(name, CONTROLS[name].parse, lambda value: DEFAULT.but(**{name: value}).texts()[name])
    return DEFAULT.values()[name] if value is None else value


def read_slider(name: str) -> Any:
    row = CONTROLS[name]
    return controls.stop_slider(row.label, name, row.stops, DEFAULT.values()[name], SLIDERS[name], row.parse)


fill_window()
panel, stage = frame(
    "From signals to matrices",
    "Two sensors hear two sources. A statistic boils the samples down to a few tables.",
    controls.link("Take the lesson", "lessons?lesson=signals"),
    controls_first=True,
)
values = {name: read_by_hand(name) for name in BY_HAND}
place_of_grid = panel.container()
with panel, dock():
    values |= {name: read_slider(name) for name in SLIDERS}
with panel.container(horizontal=True, gap="xsmall"):
    fresh = {"seed": str((values["seed"] + 1) % 2**32)}
    st.button("New samples", on_click=write, args=(fresh,), help="The same settings, fresh random numbers.")
    with menu("Save", "save"):
        list_pictures()
    st.button("Reset", on_click=reset, type="tertiary", help="Back to how this page opens.")
settings = SignalSettings(**values)

if isinstance(cells := at_once(Job(grid, (), light=True)), dict):
    place_of_grid.html(grid_html(cells, settings))
with stage:
    if isinstance(drawing := at_once(Job(signals_drawing, (settings,), light=True)), Failure):
        messages.warn(drawing.message)
    else:
        stops = {name: [CONTROLS[name].spell(stop) for stop in CONTROLS[name].stops] for name in SLIDERS}
        data = {"drawing": drawing, "settings": settings.texts(), "stops": stops}
        scripts.mount("signals/signals_host.js", "signals", data, css=scripts.styles(STYLES), on_hand_change=keep_hand)
