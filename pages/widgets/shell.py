"""What surrounds every page: navigation, style and presenter mode."""

from pathlib import Path
from typing import Any

import streamlit as st

from jdcore.figures.tables import TABLE_STYLE
from pages.widgets import controls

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


def navigation() -> Any:
    st.session_state["navigation drawn"] = True
    pages = [st.Page(FOLDER / f"{name}.py", title=title, default=name == "playground") for name, title in PAGES.items()]
    return st.navigation(pages, position="top")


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


def _turn_to(name: str) -> None:
    """Give each page its own controls. Streamlit would carry a value to any page that uses the same key."""
    state = st.session_state
    kept = state.setdefault("controls by page", {})
    kept[state.get("page")] = {
        key: state.pop(key) for key in state.get("bound keys", set()) - {"presenter"} if key in state
    }
    restored = {key: value for key, value in kept.get(name, {}).items() if key not in st.query_params}
    state.update(restored | {"page": name, "bound keys": set(), "notices": []})
    if restored:
        st.rerun()  # only values from an earlier run are written back to the URL


def presenting() -> bool:
    return bool(st.session_state.get("presenter"))
