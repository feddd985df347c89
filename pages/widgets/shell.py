"""What surrounds every page: navigation, style and presenter mode."""

import json
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component

from jdcore.figures.tables import TABLE_STYLE
from pages.widgets import controls
from pages.widgets.served_files import delay_clean_up

FOLDER = Path(__file__).parents[1]
# A page's file name is its URL. The first is the home page.
PAGES = {
    "playground": "Playground",
    "lessons": "Lessons",
    "inside": "Inside CJDi",
    "cocktail": "Cocktail party",
    "radio": "Radio",
    "data": "Your data",
    "paper": "The paper",
    "algorithms": "Algorithms",
    "glossary": "Glossary",
}
_STYLE = (FOLDER / "widgets" / "shell.css").read_text(encoding="utf-8") + TABLE_STYLE
_PRESENTER_STYLE = "html { font-size: 19px !important; }"
_ONE_RUN = threading.Lock()
# Fetches the chart library while the page is still computing.
_PRELOAD = """<span class="jd-preload"></span><script>window.jdPreload ??= document.head.appendChild(
  Object.assign(document.createElement("link"), {rel: "preload", as: "script", href: %s}));</script>"""


def navigation() -> Any:
    delay_clean_up()
    st.session_state["navigation drawn"] = True
    pages = [st.Page(FOLDER / f"{name}.py", title=title, default=name == "playground") for name, title in PAGES.items()]
    page = st.navigation(pages, position="top")
    st.html(_PRELOAD % json.dumps(plotly_url()), unsafe_allow_javascript=True)
    return page


@contextmanager
def turn() -> Iterator[None]:
    """Let page runs go one at a time, since threads that share the interpreter all finish late.

    The wait is short, so that a slow run cannot hold up the room.
    """
    first = _ONE_RUN.acquire(timeout=0.25)
    try:
        yield
    finally:
        if first:
            _ONE_RUN.release()


def plotly_url() -> str:
    # Declaring a folder as a component has the server serve it, so Plotly's script needs no network.
    library = declare_component("plotly", path=Path(plotly.__file__).parent / "package_data")
    return f"component/{library.name}/plotly.min.js?v={plotly.__version__}"


def open_page(name: str) -> None:
    """Every page's first call."""
    # On a freshly started server, Streamlit runs a linked page without app.py, and under other widget ids.
    if "navigation drawn" not in st.session_state:
        navigation()
        st.rerun()
    st.set_page_config(f"{PAGES[name]} · jdcore", FOLDER / "widgets" / "icon.svg", layout="wide")
    if st.session_state.get("page") != name:
        _turn_to(name)
    controls.open_notices()
    controls.switch("Presenter", "presenter", help="Large type and thick lines, for a projector.")
    st.html(f"<style>{_STYLE}{_PRESENTER_STYLE * presenting()}</style>")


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
