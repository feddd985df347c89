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
    pages = [
        st.Page(FOLDER / f"{name}.py", title=title, default=name == "playground")
        for name, title in PAGES.items()
        if (FOLDER / f"{name}.py").exists()
    ]
    return st.navigation(pages, position="top")


def open_page(name: str) -> None:
    """Every page's first call."""
    # On a freshly started server, Streamlit runs a linked page without app.py.
    if "navigation drawn" not in st.session_state:
        navigation()
    st.set_page_config(f"{PAGES[name]} · jdcore", FOLDER / "widgets" / "icon.svg", layout="wide")
    controls.open_notices(name)
    controls.switch("Presenter", "presenter", help="Large type and thick lines, for a projector.")
    st.html(f"<style>{_STYLE}{_PRESENTER_STYLE * presenting()}</style>")


def presenting() -> bool:
    return bool(st.session_state.get("presenter"))
