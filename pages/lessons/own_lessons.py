"""A lecturer's own lessons: the downloads, the upload, and the mistakes found in them."""

from base64 import b64decode, b64encode
from contextlib import suppress
from html import escape

import streamlit as st

from pages.common import scripts
from pages.common.server import uploads
from pages.common.server.served_files import download
from pages.lessons import address
from pages.lessons.file_format import read_lesson
from pages.lessons.lesson import Lesson
from pages.lessons.outline import spelled
from pages.lessons.shelf import FOLDER_VARIABLE, Shelf, link_name, load_shelf

UPLOADED = "uploaded"


def visitors_shelf() -> Shelf:
    """Every lesson on offer to this visitor."""
    shelf = load_shelf()
    if uploaded := st.session_state.get("uploaded lesson"):
        shelf.lessons[UPLOADED] = uploaded
    elif address.asked_for() == UPLOADED and UPLOADED not in shelf.lessons and "tab asked" not in st.session_state:
        keep_in_tab(awaited=True)
        st.stop()
    return shelf


def keep_in_tab(awaited: bool = False) -> None:
    """The tab keeps a copy of the upload, and hands it back after a reload or the server's restart."""
    held = st.session_state.get("uploaded lesson")
    data = {"held": held and {"name": held.file_name, "content": b64encode(held.content).decode()}, "awaited": awaited}
    if "tab asked" not in st.session_state or held:
        scripts.mount("lessons/kept_upload.js", "kept_upload", data, on_kept_change=_take_kept)


def show(lesson: Lesson, shelf: Shelf) -> None:
    """The downloads of the open lesson, the uploader, and any mistakes."""
    st.markdown("Students can open this lesson with no server, from one file on a disk or a course page.")
    data = {"edition": lesson.edition, "fileName": f"{link_name(lesson.file_name)}.html"}
    scripts.mount("lessons/hand_out.js", "hand_out", data, html='<div class="jd-hand-out jd-buttons"></div>')
    st.markdown(
        "A lesson is a plain text file. Download this one, edit it, and load it here to try it in this tab. To give "
        f"a class links to it, put it in a folder and start the dashboard with `{FOLDER_VARIABLE}` set to that "
        "folder. `docs/writing-lessons.md` describes the format."
    )
    download("This lesson (text)", lesson.content, lesson.file_name)
    st.file_uploader("Load a lesson", "txt", key="lesson file", on_change=_take_upload, max_upload_size=1)
    if lesson is shelf.lessons.get(UPLOADED):
        _try_checks(lesson)
    warnings = list(shelf.mistakes.values())
    if mistake := st.session_state.get("upload mistake"):
        warnings.insert(0, mistake)
    for each in shelf.lessons.values():
        warnings += each.notes
    for text in warnings:
        st.html(f'<div role="alert">⚠ {escape(text)}</div>')


def _try_checks(lesson: Lesson) -> None:
    queries = [
        {"edition": lesson.edition, "card": str(number)} | ({card.slider: spelled(card.target)} if card.slider else {})
        for number, card in enumerate(lesson.cards, 1)
        if card.checks
    ]
    if queries:
        scripts.mount("lessons/tried_checks.js", "tried_checks", queries, html='<div class="jd-tried-checks"></div>')


def _take_kept() -> None:
    st.session_state["tab asked"] = True
    file = st.session_state["kept_upload"]["kept"]
    with suppress(KeyError, TypeError, ValueError):  # the tab has none
        st.session_state.setdefault("uploaded lesson", read_lesson(b64decode(file["content"]), str(file["name"])))


def _take_upload() -> None:
    """A file with a mistake leaves the last good one in place."""
    st.session_state["upload mistake"] = None
    if file := st.session_state["lesson file"]:
        try:
            st.session_state["uploaded lesson"] = read_lesson(uploads.received(file).read_bytes(), file.name)
        except ValueError as mistake:
            st.session_state["upload mistake"] = str(mistake)
        else:
            address.go(UPLOADED)
