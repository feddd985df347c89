"""The controls for the settings, for the playground and the landscape."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from jdcore.algorithms import PAPER_NINE, STARTS, lookup
from pages.common import controls
from pages.common.controls import tip
from pages.common.parsers import choice_parser
from pages.common.settings import NOISE_SLIDERS, SETTINGS, Settings
from pages.pictures.noise import read_noise

OTHERS = ("seed", "field", "definite", "start", "max_sweeps", "runs")
_HIDEABLE = (*(name for name in SETTINGS if name != "y"), "presets")


def put(**values: Any) -> None:
    """Move controls, each by the name of its URL parameter. Call it in a callback, or before they are drawn."""
    for name, value in values.items():
        if name == "algorithms":
            value = [lookup(method).short_label for method in value]
        elif name in SETTINGS and SETTINGS[name].stops:
            value = SETTINGS[name].spell(value)
        st.session_state[name] = value


def read_factors(
    names: Sequence[str], default: Settings, on_switch: Callable[[], None] | None = None, **more: Any
) -> dict[str, Any]:
    """Draw these sliders here and then the control for noise, and return what they say. `more` goes to each slider."""
    defaults = default.values()
    values = {name: controls.slider(name, defaults[name], **more) for name in names if name not in NOISE_SLIDERS}
    return values | read_noise(default, on_switch, **more)


def read(names: Sequence[str], default: Settings) -> dict[str, Any]:
    """Draw these settings' controls here, and return what they say."""
    defaults = default.values()
    return {name: _control(name, defaults[name]) for name in names}


def new_problem() -> None:
    st.button("New problem", key="new_problem", on_click=_next_seed, help="The same settings, fresh random numbers.")


def read_algorithms(default: Settings) -> tuple[str, ...]:
    chosen = controls.algorithms(default.algorithms)
    st.button("The paper's nine", on_click=put, kwargs={"algorithms": PAPER_NINE}, help="All that the paper compares.")
    return chosen


def choose_controls() -> list[str]:
    """The controls that a presenter keeps on the screen, or none for the usual ones.

    Hidden controls still exist, so they keep their values and their place in the URL.
    """
    parse = choice_parser({name: name for name in _HIDEABLE})
    controls.from_url("show", lambda text: [parse(name) for name in text.split(",") if name], list)
    return st.multiselect(
        "Controls to show",
        _HIDEABLE,
        key="show",
        placeholder="The usual ones",
        help="By their names in the URL. Presenter mode hides the others, which keep their values.",
        **controls.BOUND,
    )


def _control(name: str, default: Any) -> Any:
    row = SETTINGS[name]
    if name == "seed":
        return controls.seed(default)
    if name == "field":
        return controls.choice(row.label, name, {field: field for field in (default, "complex", "real")}, tip(row.term))
    if name == "start":
        starts = {start: start for start in (default, *STARTS)}
        return controls.choice(row.label, name, starts, tip(row.term))
    if name == "definite":
        return controls.switch(row.label, name, tip(row.term), default)
    return controls.slider(name, default)


def _next_seed() -> None:
    st.session_state["seed"] = (st.session_state["seed"] + 1) % (int(SETTINGS["seed"].range.high) + 1)
