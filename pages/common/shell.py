"""What surrounds every page: its title, style, notices and presenter mode."""

import json
import time
from pathlib import Path

import streamlit as st

from jdcore.figures.tables import TABLE_STYLE
from pages.common import controls, scripts
from pages.common.server.plotly_script import plotly_url

_STYLE = scripts.styles(("common/look.css", "common/charts/hooks/hooks.css", "common/charts/chart.css")) + TABLE_STYLE
_PRESENTER_STYLE = ":root { font-size: 19px !important; --jd-controls-width: 14.5rem; --jd-gap-large: 1.2rem; }"
_SCRIPT = "".join(Path(__file__).with_name(name).read_text(encoding="utf-8") for name in ("shell.js", "one_sound.js"))


def open_page(name: str, title: str) -> None:
    """Draw what comes before any page."""
    st.set_page_config(f"{title} · jdcore", Path(__file__).with_name("icon.svg"), layout="wide")
    _run_script_once()
    if st.session_state.get("page") != name:
        _turn_to(name)
    controls.open_notices()
    controls.switch("Presenter", "presenter", help="Large type and thick lines, for a projector.")
    style = _STYLE + _PRESENTER_STYLE if presenting() else _STYLE
    st.html(f"<style>{style}</style>")


def _run_script_once() -> None:
    script = f"window.jdShell ??= ((plotlyUrl) => {{\n{_SCRIPT}\nreturn true; }})({json.dumps(plotly_url())});"
    # A module that fails to load is reported where it was to draw.
    script += f"import(new URL({json.dumps(scripts.url('common/page_host.js'))}, location.href)).catch(() => {{}});"
    st.html(f'<span class="jd-preload"></span><script>{script}</script>', unsafe_allow_javascript=True)


def remember_address() -> None:
    """Keep the page's URL parameters, for a visitor who looks at another page and comes back."""
    address = {key: st.query_params.get_all(key) for key in st.query_params if key != "presenter"}
    st.session_state.setdefault("addresses", {})[st.session_state.get("page")] = address


def _turn_to(name: str) -> None:
    """Give each page its own controls. Streamlit would carry a value to any page that uses the same key."""
    state = st.session_state
    for key in state.get("bound keys", set()) - {"presenter"}:
        state.pop(key, None)
    state.update({"page": name, "bound keys": set(), "notices": []})
    if (address := state.get("addresses", {}).get(name)) and not set(st.query_params) - {"presenter"}:
        # A rerun drops unsent messages; the new path must reach the browser's history before its parameters do.
        time.sleep(0.05)
        st.query_params.update(address)
        st.rerun()


def presenting() -> bool:
    return bool(st.session_state.get("presenter"))
