"""The landscape: the playground's sliders beside the map of two real sources."""

import streamlit as st

from pages.common import messages, scripts
from pages.common.charts.followed import followed
from pages.common.finished import notice_of_loading
from pages.common.jobs import at_once, latest
from pages.landscape import panel
from pages.landscape.job import map_job
from pages.pictures.map.settings import NAMES, MapSettings
from pages.pictures.map.typed import parse_matrices, spell_matrices
from pages.pool import Failure

INTRO = """<header class="jd-intro"><h1>The landscape</h1>
<p>Every way to unmix two sources is one place on this map.
Each matrix (a table) is diagonal along its curve.</p></header>"""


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
            "settings": {name: live["settings"][name] for name in NAMES},
            "stops": {name: stops for name, stops in live["stops"].items() if name in NAMES}
            | {"k": [str(k) for k in panel.K_STOPS]},
            "matrices": spell_matrices(chosen.typed),
        }
        css = scripts.styles(("pictures/map/landscape.css",))
        scripts.mount("landscape/landscape_host.js", panel.MAP, data, css=css, on_start_change=panel.keep_start)


st.html(f"<style>{scripts.styles(('playground/page.css', 'landscape/page.css'))}</style>")
with st.container(key="playground_landscape"):
    st.html(INTRO)
    dock = st.container(key="dock")
    extras = st.container(key="extras")
    stage = st.container(key="stage")

toolbar = stage.container(horizontal=True, vertical_alignment="center", gap="xxsmall", key="toolbar")
settings = panel.read_settings(dock, extras, toolbar)
start = panel.read_start()
with extras:
    text = panel.read_matrices()
with stage:
    try:
        typed = parse_matrices(text)
    except ValueError as fault:
        messages.warn(str(fault))
    else:
        show_landscape(MapSettings(settings, start, typed))
