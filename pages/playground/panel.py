"""Where the playground's controls stand: few on the screen, and the rest one click away."""

from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.common.settings import FACTOR_SLIDERS, Settings
from pages.common.shell import presenting
from pages.playground import sliders, view

STYLE = view.STYLE + Path(__file__).with_name("page.css").read_text(encoding="utf-8")
_DEFAULT = Settings()


def read_settings(dock: DeltaGenerator, extras: DeltaGenerator, toolbar: DeltaGenerator) -> Settings:
    """Draw the sliders in `dock`, the buttons in `extras` and the algorithms in `toolbar`."""
    with dock:
        values = sliders.read(FACTOR_SLIDERS, _DEFAULT)
    with extras.container(horizontal=True, gap="xsmall", key="problem_row"):
        sliders.new_problem()
        more = st.popover("More", key="more")
    with more:
        place = st.container()
        chosen = sliders.choose_controls() if presenting() else []
    for name in sliders.OTHERS:
        with dock if name in chosen else place:
            values |= sliders.read([name], _DEFAULT)

    with toolbar:
        legend = st.container(width="content")
        with st.popover("Algorithms", key="choose", type="tertiary"):
            values["algorithms"] = sliders.read_algorithms(_DEFAULT)
    settings = _DEFAULT.but(**values)
    with legend:
        view.show_legend(settings.algorithms)
    with extras:
        sliders.presets(settings.recipe)
    if chosen:
        _hide_all_but(chosen)
    return settings


def _hide_all_but(chosen: list[str]) -> None:
    keys = {name: name for name in (*FACTOR_SLIDERS, "presets")} | {"seed": "new_problem", "algorithms": "choose"}
    if hidden := [f".st-key-{key}" for name, key in keys.items() if name not in chosen]:
        st.html(f"<style>{', '.join(hidden)} {{ display: none; }}</style>")
