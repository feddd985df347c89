"""Buttons in plain HTML that reach Python without reloading the page."""

import json
from collections.abc import Callable, Mapping
from html import escape
from typing import Any

import streamlit as st

_SCRIPT = """export default function ({ setTriggerValue }) {
  document.jdChoose = (choice) => setTriggerValue("choice", choice);
  if (document.jdListening) return;
  document.jdListening = true;
  document.addEventListener("click", (event) => {
    const chosen = event.target.closest("[data-choice]");
    if (chosen) document.jdChoose(JSON.parse(chosen.dataset.choice));
  });
}"""


def choice(values: Mapping[str, Any]) -> str:
    """The attribute that makes a button send these values."""
    return f'data-choice="{escape(json.dumps(values))}"'


def listen(on_choice: Callable[[object], None]) -> None:
    """Call back with a clicked button's values, as the browser sent them.

    Call it outside a poll: Streamlit drops a click that is meant for a fragment which has just ended.
    """
    component = st.components.v2.component("choices", js=_SCRIPT, isolate_styles=False)
    component(key="choices", on_choice_change=lambda: on_choice(st.session_state["choices"]["choice"]))
