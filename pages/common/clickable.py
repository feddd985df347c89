"""HTML whose buttons reach Python without reloading the page."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.common.chart import pass_on

_SCRIPT = """export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".jd-clickable");
  if (root.markup !== data) {
    const focused = root.querySelector(":focus")?.dataset.choice;
    root.markup = data;
    root.innerHTML = data;
    [...root.querySelectorAll("[data-choice]")].find((each) => each.dataset.choice === focused)?.focus();
  }
  root.onclick = (event) => {
    const chosen = event.target.closest("[data-choice]");
    if (chosen) setTriggerValue("choice", JSON.parse(chosen.dataset.choice));
  };
}"""


def clickable(html: str, key: str, on_click: Callable[[Any], None]) -> None:
    """A click on an element with `data-choice='{"n": 5}'` calls back with that JSON, as the browser sent it.

    Unlike `st.html` this cleans nothing: the caller must have escaped all text.
    """
    component = st.components.v2.component(
        "clickable", html='<div class="jd-clickable"></div>', js=_SCRIPT, isolate_styles=False
    )
    component(key=key, data=html, on_choice_change=lambda: pass_on(key, "choice", on_click))
