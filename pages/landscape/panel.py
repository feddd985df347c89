"""The landscape's controls: the playground's own, the stories, the start, and matrices to type."""

from contextlib import suppress

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from jdcore.landscape import Place
from pages.common import controls
from pages.common.frame import dock, menu
from pages.common.parsers import spell
from pages.common.settings import SETTINGS, Settings
from pages.landscape.stories import STORIES
from pages.pictures import sliders
from pages.pictures.map.settings import DEFAULT, NAMES, START, MapSettings
from pages.pictures.map.typed import EXAMPLE

K_STOPS = (1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 50)
"""The first few matter most here."""
MAP = "landscape"
"""The key of the map's component."""


def read_settings(left: DeltaGenerator, toolbar: DeltaGenerator) -> Settings:
    """Draw the sliders and More in `left`, and the stories and the algorithms in `toolbar`."""
    with left, dock():
        row = SETTINGS["k"]
        values = {"k": controls.stop_slider(row.label, "k", K_STOPS, DEFAULT.recipe.k, controls.tip("k"), row.parse)}
        values |= sliders.read_factors(["mou", "cond_a", "cond_d"], DEFAULT)
    with left.container(horizontal=True, gap="xsmall", key="problem_row"):
        sliders.new_problem()
        with menu("More", "more"):
            values |= sliders.read(["seed", "definite", "max_sweeps"], DEFAULT)
    with toolbar:
        for story in STORIES:
            st.button(story.title, on_click=_open, args=(story.settings, story.start), help=story.question)
        st.button(
            "Reset", on_click=_open, args=(DEFAULT, Place()), type="tertiary", help="Back to how this page opens."
        )
        st.space("stretch")
        with menu("Algorithms", "choose"):
            values["algorithms"] = sliders.read_algorithms(DEFAULT)
    return DEFAULT.but(**values)


def read_start() -> Place:
    return Place(*(controls.from_url(name, row.parse) or 0.0 for name, row in START.items()))


def keep_start() -> None:
    """The map's callback: write the start that the visitor let go of into the URL."""
    with suppress(AttributeError, TypeError, ValueError):  # the browser may send anything
        _write(MapSettings.parse(st.session_state[MAP]["hand"]).start)


def read_matrices() -> str:
    """What the visitor has typed. While there is any, it stands in place of the sliders."""
    is_typed = bool((controls.from_url("matrices", str) or "").strip())
    if is_typed:
        st.html("<style>.st-key-dock.st-key-dock, .st-key-new_problem { display: none !important; }</style>")
    with st.expander("Type your own matrices", expanded=is_typed, type="compact"):
        text = st.text_area(
            "Symmetric 2×2 matrices",
            key="matrices",
            placeholder=f"{EXAMPLE}\n1 0; 0 -2",
            help="One on each line, or as in MATLAB, NumPy or LaTeX. Empty the box to get the sliders back.",
            **controls.BOUND,
        )
        st.button("Draw them", help="Or press Ctrl+Enter in the box.")  # leaving the box is what sends its text
    return text


def _open(settings: Settings, start: Place) -> None:
    values = settings.values() | {"k": str(settings.recipe.k)}
    sliders.put(**{name: values[name] for name in NAMES}, matrices="", noise_kind="pl_db")
    _write(start)


def _write(start: Place) -> None:
    for name, value in start._asdict().items():
        if value:
            st.query_params[name] = spell(float(value))
        else:
            st.query_params.pop(name, None)
