"""Inside CJDi: a small problem, rotation by rotation."""

from urllib.parse import urlencode

import streamlit as st

from jdcore.problems import Recipe
from pages.common import controls, frame
from pages.common.controls import tip
from pages.common.parsers import spell
from pages.common.settings import SETTINGS
from pages.inside.stage import stage
from pages.inside.walk import DEFAULT, PLANE
from pages.pictures.sliders import put

EXAMPLES = {
    "Four sources": (DEFAULT, True, "A complex problem, cleared pair by pair."),
    "Without the shear": (PLANE, False, "Two real sources, which may only be turned."),
    "Real, then imaginary": (PLANE.but(field="complex", seed=7), True, "One complex entry, cleared in two steps."),
}


def start_example(example: Recipe, shear: bool) -> None:
    names = ("n", "k", "cond_a", "pl_db", "field", "definite", "seed")
    put(**{name: getattr(example, name) for name in names}, shear=shear)
    st.session_state["restarts"] = st.session_state.get("restarts", 0) + 1


left, right = frame.frame("Inside CJDi", "CJDi unmixes two sources at a time, by a turn and a shear.")
with left:
    with st.container(horizontal=True, gap="xsmall", key="examples"):
        for title, (example, sheared, about) in EXAMPLES.items():
            st.button(title, on_click=start_example, args=(example, sheared), help=about)
    shear = controls.switch(
        "Allow the shear",
        "shear",
        "A turn keeps right angles; a shear slants them. Turns alone can undo only a mixture whose sources "
        "stand at right angles, as they do when cond(A) = 1.",
        default=True,
    )
    recipe = DEFAULT.but(
        n=controls.whole_slider(SETTINGS["n"].label, "n", 2, 5, DEFAULT.n, tip("n")),
        k=controls.whole_slider(SETTINGS["k"].label, "k", 1, 5, DEFAULT.k, tip("k")),
        cond_a=controls.stop_slider(
            SETTINGS["cond_a"].label, "cond_a", [1, 1.2, 1.5, 2, 3, 4, 6, 10, 20], DEFAULT.cond_a, tip("cond-a")
        ),
        pl_db=controls.slider("pl_db", None),
        field=controls.choice("Numbers", "field", {"complex": "complex", "real": "real"}, tip("field")),
        definite=controls.switch(
            "Positive definite",
            "definite",
            "Every source has a positive strength in every matrix. Off, each complex matrix is split into two "
            "Hermitian parts.",
            DEFAULT.definite,
        ),
        seed=controls.seed(DEFAULT.seed),
    )

pair = recipe if recipe.n == 2 else PLANE
same = {name: spell(getattr(pair, name)) for name in ("k", "cond_a", "pl_db", "definite", "seed")}
left.html(controls.link("Two sources as a map, with ellipses", f"landscape?{urlencode(same)}"))
with right:
    stage(recipe, shear, st.session_state.get("restarts", 0))
