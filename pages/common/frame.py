"""The parts of a page's layout."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator


def menu(label: str, name: str) -> DeltaGenerator:
    """An expander that page.css makes into a menu. A closed popover's controls would not notice being moved."""
    return st.container(key=f"menu_{name}", width="content").expander(label, type="compact")
