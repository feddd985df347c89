"""The run that a visitor has pinned under the next ones. The URL holds it."""

from urllib.parse import parse_qs

import streamlit as st

from pages.common import controls
from pages.common.settings import Settings
from pages.playground.release import current_settings


def read_pin() -> Settings | None:
    """Draw the button, and return the pinned settings."""
    controls.from_url("pin", lambda text: _parse(text) and text)
    text = st.text_input("Pinned run", key="pin", placeholder="jd-held", **controls.BOUND)  # so it is hidden
    try:
        pinned = _parse(text) if text else None
    except ValueError:
        pinned = None
    st.button(
        "Unpin" if pinned else "Pin this run",
        on_click=_pin,
        args=(not pinned,),
        type="tertiary",
        key="pin_button",
        help="Keep these curves, faintly, under the next ones.",
    )
    return pinned


def _pin(pinning: bool) -> None:
    settings = current_settings().but(y="pi")  # a pinned run is shown in whatever measure is chosen
    st.session_state["pin"] = settings.query(seed=settings.recipe.seed) if pinning else ""


def _parse(text: str) -> Settings:
    try:
        return Settings.parse({name: ",".join(values) for name, values in parse_qs(text, True).items()})
    except ValueError:
        raise ValueError("the settings of a pinned run") from None
