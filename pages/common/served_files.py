"""Keeps downloads and sounds for a while after the page that offered them has rerun.

Streamlit deletes unused files whenever any visitor's run ends. A click during a rerun then finds its download
gone, and in a busy room a file is deleted between being built and being fetched. No setting changes this, so
the clean-up is moved to a timer, which needs the file manager's private tables.
"""

import threading
import time

import streamlit as st
from streamlit import runtime
from streamlit.runtime.media_file_manager import MediaFileManager

_GRACE = 10  # seconds
_KEEPER = "jdcore"  # stands in for a visitor who still uses the files
Unused = set[tuple[str, object]]


@st.cache_resource(show_spinner=False)
def delay_clean_up() -> None:
    if not runtime.exists():
        return
    files = runtime.get_instance().media_file_mgr
    try:
        unused = clean_up(files, set())
    except AttributeError:
        return  # a Streamlit with other tables keeps its own clean-up
    files.remove_orphaned_files = lambda: None  # type: ignore[method-assign]
    threading.Thread(target=_keep_cleaning, args=(files, unused), name="served files", daemon=True).start()


def _keep_cleaning(files: MediaFileManager, unused: Unused) -> None:
    while True:
        time.sleep(_GRACE)
        unused = clean_up(files, unused)


def clean_up(files: MediaFileManager, unused_before: Unused) -> Unused:
    """Let go of what was unused at the last call too, and return what is unused now."""
    with files._lock:
        users = files._files_by_session_and_coord
        users.pop(_KEEPER, None)
        names = files._file_metadata.keys() | files._deferred_callables.keys()
        used = {name for by_place in users.values() for name in by_place.values()}
        # A file that is built again has the same name but a new record, so its time starts again.
        unused: Unused = {(name, files._file_metadata.get(name)) for name in names - used}
        expired = {name for name, _ in unused & unused_before}
        users[_KEEPER] = {name: name for name in names - expired}
    MediaFileManager.remove_orphaned_files(files)
    return unused
