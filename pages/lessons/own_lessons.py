"""A lecturer's own lessons: the download, the upload, and the mistakes found in them."""

from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.common.server import uploads
from pages.common.server.served_files import download
from pages.lessons import bookmark
from pages.lessons.file_format import read_lesson
from pages.lessons.lesson import Lesson
from pages.lessons.shelf import FOLDER_VARIABLE, Shelf, load_shelf

UPLOADED = "uploaded"


def load(box: DeltaGenerator) -> Shelf:
    """Every lesson on offer to this visitor. Draws the uploader, and any mistakes, in `box`."""
    shelf = load_shelf()
    box.markdown(
        "A lesson is a plain text file. Download this one, edit it, and load it here to try it in this tab. To give "
        f"a class links to it, put it in a folder and start the dashboard with `{FOLDER_VARIABLE}` set to that "
        "folder. `docs/teaching.md` describes the format."
    )
    box.file_uploader("Load a lesson", "txt", key="lesson file", on_change=_take_upload, max_upload_size=1)
    if uploaded := st.session_state.get("uploaded lesson"):
        shelf.lessons[UPLOADED] = uploaded
    warnings = list(shelf.mistakes.values())
    if mistake := st.session_state.get("upload mistake"):
        warnings.insert(0, mistake)
    for lesson in shelf.lessons.values():
        warnings += lesson.notes
    for text in warnings:
        box.html(f'<div role="alert">⚠ {escape(text)}</div>')
    return shelf


def offer(lesson: Lesson) -> None:
    download("This lesson (text)", lesson.content, lesson.file_name)


def _take_upload() -> None:
    """A file with a mistake leaves the last good one in place."""
    st.session_state["upload mistake"] = None
    if file := st.session_state["lesson file"]:
        try:
            st.session_state["uploaded lesson"] = read_lesson(uploads.received(file).read_bytes(), file.name)
        except ValueError as mistake:
            st.session_state["upload mistake"] = str(mistake)
        else:
            bookmark.go(UPLOADED)
