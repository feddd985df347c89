"""Clicks on the results that move the playground's controls."""

from contextlib import suppress

import streamlit as st

from pages.common.parsers import spell
from pages.common.settings import parse_setting
from pages.pictures.sliders import put
from pages.playground import axis


def move(values: object) -> None:
    """`put` for values that the browser sent, which may also name what to chart `against`. Bad ones are ignored."""
    if not isinstance(values, dict):
        return
    for name, value in values.items():
        if name == "against":
            axis.choose(value)
            continue
        with suppress(ValueError):
            put(**{name: parse_setting(name, str(spell(value)))})
    st.rerun()  # the whole page, since the controls lie outside the fragment that was clicked
