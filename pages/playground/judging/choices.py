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
    if (!chosen) return;
    document.jdChoose(JSON.parse(chosen.dataset.choice));
    clearInterval(document.jdWaiting);
    document.jdWaiting = chosen.dataset.opens && setInterval(() => {
      const opened = document.querySelector(`.st-key-${chosen.dataset.opens}:has(p, table)`);
      if (!opened) return;
      clearInterval(document.jdWaiting);
      setTimeout(() => opened.scrollIntoView({ block: "nearest" }), 600); // once a drawer has slid open
    }, 100);
  });
}"""


def choice(values: Mapping[str, Any], opens: str = "") -> str:
    """The attributes that make a button send these values, and then scroll to the container with the key `opens`."""
    return f'data-choice="{escape(json.dumps(values))}" data-opens="{opens}"'


def listen(on_choice: Callable[[object], None]) -> None:
    """Call back with a clicked button's values. Call it outside any fragment, which could end and lose the click."""
    component = st.components.v2.component("choices", js=_SCRIPT, isolate_styles=False)
    component(key="choices", on_choice_change=lambda: on_choice(st.session_state["choices"]["choice"]))
