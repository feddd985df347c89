"""The room from above, with talkers and microphones to drag. Their places live in the URL, in metres."""

from collections.abc import Sequence

import streamlit as st

from jdcore.demos.room import FLOOR, LONGEST_ECHO, SMALL_ROOM_ECHO, Place, Room, room_size
from jdcore.figures.style import SOURCE_COLOURS
from pages.common import controls, scripts
from pages.common.parsers import Number, spell

_MARKUP = """<div class="jd-plan"><svg role="group" aria-label="Floor plan">
<pattern id="jd-metres" width="100" height="100" patternUnits="userSpaceOnUse"><path d="M100 0V100H0"/></pattern>
<rect class="jd-floor" fill="url(#jd-metres)"/><text class="jd-plan-caption"></text><g></g>
</svg><div class="jd-bar"></div></div>"""
_USUAL_PLACES: dict[str, tuple[Place, ...]] = {
    "talkers": ((1.7, 1.9), (4.3, 1.8), (3.1, 4.0), (2.9, 0.9)),
    "microphones": ((2.7, 2.5), (3.3, 2.4), (3.0, 3.0), (3.0, 1.9)),
}
_FROM_WALLS = 0.2
_ECHOES = (0, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1, LONGEST_ECHO)
_USUAL_ECHO = 0.2


def floor_plan(names: Sequence[str]) -> Room:
    """Draw the plan for talkers with these names, and the echo's slider. Returns the room as it now stands."""
    places = {kind: _read_places(kind)[: len(names)] for kind in _USUAL_PLACES}
    plan_box = st.container()
    help = "How long a clap takes to die away: the reverberation time. At 0, sound still needs time to arrive."
    echo = controls.stop_slider("Echo in seconds", "echo", _ECHOES, _USUAL_ECHO, help)
    data = {
        "places": places,
        "names": list(names),
        "colours": SOURCE_COLOURS,
        "floor": FLOOR,
        "fromWalls": _FROM_WALLS,
        "hasWalls": 0 < echo <= SMALL_ROOM_ECHO,
        "footer": f"Echo {echo:g} s",
        "caption": _describe(echo),
    }
    style = scripts.styles(("cocktail/floor_plan.css",))
    with plan_box:
        scripts.mount("cocktail/floor_plan.js", "floor_plan", data, html=_MARKUP, css=style, on_moved_change=_keep_move)
    return Room(places["talkers"], places["microphones"], echo)


def _describe(echo: float) -> str:
    width, depth, _ = room_size(echo)
    size = f"{width:.0f} × {depth:.0f} m"
    if echo == 0:
        return "No walls; a square is 1 m"
    if echo <= SMALL_ROOM_ECHO:
        return f"A furnished room, {size}"
    if echo < 1:
        return f"Amid a bare room, {size}"
    return f"Amid a hall, {size}"


def _read_places(kind: str) -> tuple[Place, ...]:
    """Four places: those in the URL, and then the usual ones."""
    given = controls.from_url(kind, _parse_places, _spell_places) or ()
    return (*given, *_USUAL_PLACES[kind][len(given) :])


def _keep_move() -> None:
    for kind, places in (st.session_state["floor_plan"].moved or {}).items():
        st.query_params[kind] = _spell_places(places)


def _parse_places(text: str) -> tuple[Place, ...]:
    across, down = (Number(_FROM_WALLS, side - _FROM_WALLS) for side in FLOOR)
    words = text.split(",")
    try:
        places = tuple((across(x), down(y)) for x, y in zip(words[::2], words[1::2], strict=True))
    except ValueError:
        places = ()
    if not 1 <= len(places) <= 4:
        raise ValueError(f"up to four pairs x,y in metres, from {across.low},{down.low} to {across.high},{down.high}")
    return places


def _spell_places(places: Sequence[Place]) -> str:
    return ",".join(spell(float(metres)) for place in places for metres in place)
