"""The playground's controls."""

from contextlib import nullcontext
from typing import Any, NamedTuple

import streamlit as st

from jdcore.algorithms import PAPER_NINE
from jdcore.problems import Recipe
from jdcore.problems.scenarios import REFERENCE, SCENARIOS, scenario_recipe
from pages.common import controls
from pages.common.controls import tip
from pages.common.settings import PARSERS, RANGES, Settings, short_label, spell
from pages.common.shell import presenting

_NEAR_ONE = [round(1 - lead * 10.0**-power, 10) for power in range(2, 9) for lead in (5, 2, 1)]
STOPS: dict[str, list[Any]] = {
    "mou": [step / 20 for step in range(1, 19)] + _NEAR_ONE,
    "cond_a": [1, 1.2, 1.5, 2, 3, 4, 6, 8, 10, 15, 20, 30, 40, 60, 100, 150, 250, 500, 1000],
    "cond_d": [
        1,
        1.5,
        2,
        3,
        5,
        8,
        12,
        20,
        40,
        100,
        200,
        500,
        1000,
        2000,
        5000,
        10_000,
        20_000,
        50_000,
        100_000,
    ],
    "pl_db": [None, 80, 70, 60, 50, 45, 40, 35, 30, 25, 20, 15, 10, 5, 0],
    "max_sweeps": [1, 2, 3, 5, 10, 15, 20, 30, 50, 100, 200, 300, 500],
    "runs": [1, 5, 10, 20, 50, 100],
}
LABELS = {
    "n": "N: number of sources",
    "k": "K: number of matrices",
    "mou": "MOU: how alike the sources are",
    "cond_a": "cond(A): how alike the sensors are",
    "cond_d": "cond(D): strongest ÷ weakest source",
    "pl_db": "Noise: PL in dB (20\u00a0dB\u00a0=\u00a01\u00a0%)",
    "max_sweeps": "Sweep limit",
    "runs": "Problems: one, or many",
}
_TERMS = {"max_sweeps": "sweep"}
_HIDEABLE = (*LABELS, "field", "definite", "seed", "presets", "algorithms")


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
            value = [short_label(method) for method in value]
        st.session_state[name] = str(spell(value)) if name in STOPS else value


def read_settings(
    default: Settings = Settings(),  # noqa: B008  (immutable)
    place: Any = st.sidebar,
    featured: Featured | None = None,
) -> Settings:
    """Draw the sliders in `place` and the choice of algorithms here, and return what they say."""
    defaults, values = default.values(), {}

    def slider(name: str) -> None:
        label, help = LABELS[name], tip(_TERMS.get(name, name.replace("_", "-")))
        box, extra = nullcontext(), [defaults[name]]
        if featured and featured.name == name:
            box, extra = featured.place, [*extra, featured.target]
            if featured.label:
                label, help = featured.label, "Drag it, or select it and press the arrow keys."
        with box:
            if name in STOPS:
                stops = [*STOPS[name][:-1], *extra, STOPS[name][-1]]
                values[name] = controls.stop_slider(label, name, stops, defaults[name], help, PARSERS[name])
            else:
                low, high = map(int, RANGES[name])
                values[name] = controls.whole_slider(label, name, low, high, defaults[name], help)

    with place:
        for name in ("n", "k", "mou", "cond_a", "cond_d", "pl_db"):
            slider(name)
        with st.container(horizontal=True, vertical_alignment="bottom", key="seed_row", wrap=False):
            values["seed"] = controls.whole_number(
                "Seed", "seed", 0, int(RANGES["seed"][1]), defaults["seed"], tip("seed")
            )
            st.button("New problem", on_click=_next_seed, help="The same settings with fresh random numbers.")
        fields = {name: name for name in (defaults["field"], "complex", "real")}
        values["field"] = controls.choice("Numbers", "field", fields, tip("field"))
        values["definite"] = controls.switch("Positive definite", "definite", tip("definite"), defaults["definite"])
        slider("max_sweeps")
        slider("runs")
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


def _next_seed() -> None:
    st.session_state["seed"] = (st.session_state["seed"] + 1) % (int(RANGES["seed"][1]) + 1)


def _choose_controls() -> None:
    """Hidden controls still exist, so they keep their values and their place in the URL."""
    parse = controls.choice_parser({name: name for name in _HIDEABLE})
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
