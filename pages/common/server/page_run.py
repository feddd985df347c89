"""What the server does around every run of a page."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from pages.common.server import leases, uploads
from pages.common.server.page_lock import page_lock


@contextmanager
def page_run() -> Iterator[None]:
    st.session_state["page is whole"] = False
    with page_lock():
        leases.renew()
        uploads.hold_kept()
        yield
        _rerun_on_reconnecting()
    st.session_state["page is whole"] = True


def rerun_only(fragments: list[str]) -> None:
    """In a callback: redraw just the fragments with these keys, unless the page's last run was cut short."""
    if st.session_state.get("page is whole"):
        st.rerun(fragments)


@st.fragment(run_every=24 * 3600)
def _rerun_on_reconnecting() -> None:
    """A browser that regains its connection reruns the page only if a timer is set. The run offers its files anew."""
