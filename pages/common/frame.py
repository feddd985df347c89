"""The one frame of every page: a title and a sentence, controls on the left, and the stage. hooks.css lays it out."""

from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.common.shell import presenting


def frame(
    title: str, sentence: str, link: str = "", controls_first: bool = False
) -> tuple[DeltaGenerator, DeltaGenerator]:
    """Returns the places for the controls and for the results. On a phone the results come first, unless told."""
    with st.container(key="frame_large" if presenting() else "frame"):
        heading(title, sentence, link)
        controls = st.container(key="frame_controls_first" if controls_first else "frame_controls")
        return controls, st.container(key="frame_stage")


def heading(title: str, sentence: str, link: str = "") -> None:
    """The frame of a page that has no controls. `link` comes from `controls.link`."""
    st.html(f'<header class="jd-intro"><h1>{escape(title)}</h1> <p>{escape(sentence)}</p> {link}</header>')


def dock() -> DeltaGenerator:
    """A place among the controls for those sliders that lie along the bottom of a phone."""
    return st.container(key="dock")


def line(name: str) -> DeltaGenerator:
    """The heading of a picture. A list or a menu in it is a bold word with an arrow."""
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=f"head_{name}")


def menu(label: str, name: str) -> DeltaGenerator:
    """A button that opens a panel over the page. A closed popover's controls would not notice being moved."""
    return st.container(key=f"menu_{name}", width="content").expander(label, type="compact")


def list_pictures() -> None:
    """In a page's one Save menu: a row for each picture on show, with SVG and PNG."""
    st.html('<div class="jd-saves"></div>')


def fill_window() -> None:
    """For a page that is as high as the window, and so needs no margin below."""
    st.html("<style>:root { --jd-page-bottom: 0; }</style>")
