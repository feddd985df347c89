"""The landscape: the playground's sliders beside the map of two real sources."""

import streamlit as st

from pages.common import messages, scripts
from pages.common.charts.followed import followed
from pages.common.finished import notice_of_loading
from pages.common.frame import fill_window, frame
from pages.common.jobs import at_once, latest
from pages.landscape import panel
from pages.landscape.job import map_job
from pages.pictures.map.settings import NAMES, MapSettings
from pages.pictures.map.typed import parse_matrices, spell_matrices
from pages.pool import Failure

STYLES = ("pictures/map/landscape.css", "pictures/map/stage.css")


def show_landscape(chosen: MapSettings) -> None:
    job = map_job(chosen)
    with notice_of_loading(chosen.settings, "landscape"):
        drawing = at_once(job) if job.light else latest("landscape", [job], "Running the algorithms")[0]
    if isinstance(drawing, Failure):
        messages.warn(drawing.message)
    elif drawing:
        live = followed(chosen.settings)
        data = {
            "drawing": drawing,
            "settings": {name: live["settings"][name] for name in NAMES} | {"matrices": spell_matrices(chosen.typed)},
            "stops": {name: stops for name, stops in live["stops"].items() if name in NAMES}
            | {"k": [str(k) for k in panel.K_STOPS]},
        }
        css = scripts.styles(STYLES)
        scripts.mount("landscape/landscape_host.js", panel.MAP, data, css=css, on_hand_change=panel.keep_start)


fill_window()
st.html(f"<style>{scripts.styles(('landscape/page.css',))}</style>")
left, stage = frame(
    "The landscape", "Every way to unmix two sources is one place on this map. Each matrix is diagonal along its curve."
)
toolbar = stage.container(horizontal=True, vertical_alignment="center", gap="xxsmall", key="stories")
settings = panel.read_settings(left, toolbar)
start = panel.read_start()
with left:
    text = panel.read_matrices()
with stage:
    try:
        typed = parse_matrices(text)
    except ValueError as fault:
        messages.warn(str(fault))
    else:
        show_landscape(MapSettings(settings, start, typed))
