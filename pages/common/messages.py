"""Plain messages that may quote a visitor's file."""

from collections.abc import Iterable
from html import escape

import streamlit as st


def warn(text: str) -> None:
    """Show a message that may quote a visitor's file. Unlike `st.warning`, it is never read as Markdown."""
    st.html(f'<div class="jd-warning" role="alert">{escape(text)}</div>')


def remark(lines: Iterable[str]) -> None:
    """Small print that may quote a visitor's file."""
    if text := " ".join(lines):
        st.html(f'<div class="jd-plain">{escape(text)}</div>')
