"""Where the playground's controls stand: few on the screen, and the rest one click away."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from jdcore.problems.scenarios import REFERENCE, SCENARIOS, scenario_recipe
from pages.common.frame import dock, menu
from pages.common.settings import FACTOR_SLIDERS, NOISE_SLIDERS, Settings
from pages.common.shell import presenting
from pages.pictures import legend, sliders
from pages.playground import moves, release, view

_DEFAULT = Settings()
_PRESETS = {f"{title}, N = {n}": scenario_recipe(name, n) for n in REFERENCE for name, title in SCENARIOS.items()}


def read_settings(side: DeltaGenerator, toolbar: DeltaGenerator) -> Settings:
    """Draw the presets, the sliders and More in `side`, and the algorithms in `toolbar`."""
    with side:
        st.menu_button("A problem from the paper", list(_PRESETS), key="presets", on_click=_apply, width="stretch")
        with (docked := dock()):
            values = sliders.read_factors(FACTOR_SLIDERS, _DEFAULT, view.follow_the_noise, on_change=release.on_release)
    with side.container(horizontal=True, gap="xsmall", key="problem_row"):
        sliders.new_problem()
        st.button("Reset", key="reset", on_click=moves.reset, help="Back to the page as it first opens.")
        more = menu("More", "more")
    with more:
        place = st.container(gap="xsmall")
        chosen = sliders.choose_controls() if presenting() else []
    for name in sliders.OTHERS:
        with docked if name in chosen else place:
            values |= sliders.read([name], _DEFAULT)

    with toolbar:
        chosen_names = st.empty()
        with menu("Algorithms", "choose"):
            values["algorithms"] = sliders.read_algorithms(_DEFAULT)
    chosen_names.html(legend.legend_html(values["algorithms"]), width="content")
    if chosen:
        _hide_all_but(chosen)
    return _DEFAULT.but(**values)


def _apply() -> None:
    now = release.current_settings().recipe
    preset = _PRESETS[st.session_state["presets"]]
    sliders.put(**preset.but(seed=now.seed, pl_db=now.pl_db, samples=now.samples)._asdict())


def _hide_all_but(chosen: list[str]) -> None:
    keys = {name: name for name in (*FACTOR_SLIDERS, "presets") if name not in NOISE_SLIDERS}
    keys |= {"seed": "new_problem", "algorithms": "menu_choose"}
    keys["samples" if "samples" in chosen else "pl_db"] = "noise"
    if hidden := [f".st-key-{key}" for name, key in keys.items() if name not in chosen]:
        st.html(f"<style>{', '.join(hidden)} {{ display: none; }}</style>")
