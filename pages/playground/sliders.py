"""The playground's controls."""

from typing import Any, NamedTuple

import streamlit as st

from jdcore.algorithms import PAPER_NINE, lookup
from jdcore.problems import Recipe
from jdcore.problems.scenarios import REFERENCE, SCENARIOS, scenario_recipe
from pages.common import controls
from pages.common.controls import tip
from pages.common.parsers import choice_parser, spell
from pages.common.settings import SETTINGS, Settings
from pages.common.shell import presenting

FACTOR_SLIDERS = ("n", "k", "mou", "cond_a", "cond_d", "pl_db")
_HIDEABLE = (*SETTINGS, "presets")


class Featured(NamedTuple):
    """One slider drawn apart from the others, with a stop at `target` and perhaps a label of its own."""

    name: str
    place: Any
    target: float | None
    label: str = ""


def put(**values: Any) -> None:
    """Move controls, each by the name of its URL parameter. Call it in a callback, or before they are drawn."""
    for name, value in values.items():
        if name == "algorithms":
            value = [lookup(method).short_label for method in value]
        elif name in SETTINGS and SETTINGS[name].stops:
            value = str(spell(value))
        st.session_state[name] = value


def read_settings(
    default: Settings = Settings(),  # noqa: B008  (immutable)
    place: Any = st.sidebar,
    featured: Featured | None = None,
) -> Settings:
    """Draw the sliders in `place` and the choice of algorithms here, and return what they say."""
    defaults = default.values()
    values = {}
    with place:
        for name in FACTOR_SLIDERS:
            values[name] = _slider(name, defaults[name], featured)
        with st.container(horizontal=True, vertical_alignment="bottom", key="seed_row", wrap=False):
            values["seed"] = controls.seed(defaults["seed"])
            st.button("New problem", on_click=_next_seed, help="The same settings with fresh random numbers.")
        field, definite = SETTINGS["field"], SETTINGS["definite"]
        fields = {name: name for name in (defaults["field"], "complex", "real")}
        values["field"] = controls.choice(field.label, "field", fields, tip(field.term))
        values["definite"] = controls.switch(definite.label, "definite", tip(definite.term), defaults["definite"])
        for name in ("max_sweeps", "runs"):
            values[name] = _slider(name, defaults[name], featured)
        if presenting():
            _choose_controls()
    values["algorithms"] = controls.algorithms(default.algorithms, label_visibility="collapsed")
    return default.but(**values)


def presets(recipe: Recipe) -> None:
    """The paper's scenarios, each one click away, at the size nearest to the current one."""
    size = 50 if recipe.n > 25 else 5
    other = next(n for n in REFERENCE if n != size)

    def apply(scenario: str, n: int) -> None:
        put(**scenario_recipe(scenario, n).but(seed=recipe.seed, pl_db=recipe.pl_db)._asdict())

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="presets"):
        st.caption("From the paper:", width="content")
        buttons = [(title, scenario, size) for scenario, title in SCENARIOS.items()]
        for title, scenario, n in [*buttons, (f"N = {other}", "reference", other)]:
            target = scenario_recipe(scenario, n)
            help = f"N = {n}, K = 5, MOU {spell(target.mou)}, cond(A) {target.cond_a:g}, cond(D) {target.cond_d:g}"
            st.button(title, on_click=apply, args=(scenario, n), help=help)
        nine = {"algorithms": PAPER_NINE}
        st.button("Its nine algorithms", on_click=put, kwargs=nine, help="All that the paper compares.")


def _slider(name: str, default: Any, featured: Featured | None) -> Any:
    if featured is None or featured.name != name:
        return controls.slider(name, default)
    help = "Drag it, or select it and press the arrow keys." if featured.label else ""
    with featured.place:
        return controls.slider(name, default, [featured.target], featured.label, help)


def _next_seed() -> None:
    st.session_state["seed"] = (st.session_state["seed"] + 1) % (int(SETTINGS["seed"].range.high) + 1)


def _choose_controls() -> None:
    """Hidden controls still exist, so they keep their values and their place in the URL."""
    parse = choice_parser({name: name for name in _HIDEABLE})
    controls.from_url("show", lambda text: [parse(name) for name in text.split(",") if name], list)
    shown = st.expander("Controls to show").multiselect(
        "By their names in the URL",
        _HIDEABLE,
        key="show",
        placeholder="All",
        help="Presenter mode hides the others. They keep their values.",
        **controls.BOUND,
    )
    if shown:
        hidden = [name.replace("seed", "seed_row") for name in _HIDEABLE if name not in shown] + ["none"]
        st.html(f"<style>{', '.join(f'.st-key-{name}' for name in hidden)} {{ display: none; }}</style>")
