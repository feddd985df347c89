"""Where the playground's controls stand: few on the screen, and the rest one click away."""

from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from jdcore.problems import Recipe
from jdcore.problems.scenarios import REFERENCE, SCENARIOS, scenario_recipe
from pages.common.frame import menu
from pages.common.parsers import spell
from pages.common.server.page_lock import page_lock
from pages.common.settings import FACTOR_SLIDERS, NOISE_SLIDERS, Settings
from pages.common.shell import presenting
from pages.pictures import legend, sliders
from pages.playground import moves, release, view

STYLE = legend.STYLE + Path(__file__).with_name("page.css").read_text(encoding="utf-8")
_DEFAULT = Settings()


def read_settings(dock: DeltaGenerator, extras: DeltaGenerator, toolbar: DeltaGenerator) -> Settings:
    """Draw the sliders in `dock`, More in `extras` and the algorithms in `toolbar`."""
    with dock:
        values = sliders.read_factors(FACTOR_SLIDERS, _DEFAULT, on_change=release.on_release)
    with extras.container(horizontal=True, gap="xsmall", key="problem_row"):
        sliders.new_problem()
        st.button("Reset", key="reset", on_click=moves.reset, help="Back to the page as it first opens.")
        more = menu("More", "more")
    with more:
        place = st.container(key="more_controls", gap="xsmall")
        chosen = sliders.choose_controls() if presenting() else []
    for name in sliders.OTHERS:
        with dock if name in chosen else place:
            values |= sliders.read([name], _DEFAULT)

    with toolbar:
        chosen_names = st.container(width="content")
        with menu("Algorithms", "choose"):
            values["algorithms"] = sliders.read_algorithms(_DEFAULT)
    settings = _DEFAULT.but(**values)
    with chosen_names:
        view.show_legend(settings.algorithms)
    if chosen:
        _hide_all_but(chosen)
    return settings


@st.fragment(key=release.PRESETS)
@page_lock()
def show_presets() -> None:
    """The paper's scenarios at the nearer of its two sizes, and the reference at the other."""
    now = st.session_state["size of the presets"] = release.current_settings().recipe.n
    size = 50 if now > 25 else 5
    other = next(n for n in REFERENCE if n != size)
    with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall", key="presets"):
        st.html('<span class="jd-presets-title">From the paper:</span>', width="content")
        buttons = [(title, scenario, size) for scenario, title in SCENARIOS.items()]
        for title, scenario, n in [*buttons, (f"N = {other}", "reference", other)]:
            target = scenario_recipe(scenario, n)
            help = f"N = {n}, K = 5, MOU {spell(target.mou)}, cond(A) {target.cond_a:g}, cond(D) {target.cond_d:g}"
            st.button(title, on_click=_apply, args=(target,), help=help)


def _apply(preset: Recipe) -> None:
    now = release.current_settings().recipe
    sliders.put(**preset.but(seed=now.seed, pl_db=now.pl_db, samples=now.samples)._asdict())
    st.rerun()  # the whole page, which has the sliders


def _hide_all_but(chosen: list[str]) -> None:
    keys = {name: name for name in (*FACTOR_SLIDERS, "presets") if name not in NOISE_SLIDERS}
    keys |= {"seed": "new_problem", "algorithms": "menu_choose"}
    keys["samples" if "samples" in chosen else "pl_db"] = "noise"
    if hidden := [f".st-key-{key}" for name, key in keys.items() if name not in chosen]:
        st.html(f"<style>{', '.join(hidden)} {{ display: none; }}</style>")
