"""The tour's stops. Each has one idea and one thing to do, and uses only words that came before it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import streamlit as st

from jdcore.figures.animation import Animation
from pages.cocktail import listening
from pages.cocktail.party import Guests, Listening, Mixture
from pages.common import controls
from pages.common.charts.drawing import Drawing
from pages.common.controls import link
from pages.common.settings import Settings
from pages.lessons.window import show_window
from pages.pictures import drawings, view
from pages.pictures.finished import finished_runs
from pages.pictures.live import live_chart
from pages.pictures.registry import DrawingFunction
from pages.tour.puzzle import show_puzzle
from pages.tour.race import RACE, plain_curves

_ONWARD = (
    ("Play with the race", "./", "Six sliders make the puzzle harder, and the methods answer as you drag."),
    ("Take the lessons", "lessons", "Short cards: you predict, move one slider, and read why."),
    ("Throw your own party", "cocktail", "Add noise, move the microphones, or bring your own voice."),
    ("Unmix a recording", "data", "Heartbeats, brain waves or sound, from your own file."),
    ("Watch every turn and shear", "inside", "CJDi at work, one step at a time, with its formulas."),
    ("Check the science", "paper", "The study that introduced CJDi, run again."),
)


class Stop(NamedTuple):
    title: str
    idea: str
    """HTML, as is `task`."""
    task: str
    show: Callable[[], object]


def _problem() -> None:
    listening.show_mixed(Guests(), Mixture(), height=470, figures=False)


def _solved() -> None:
    listening.show_apart(Guests(), Mixture(), Listening(), height=430, figures=False)


def _race() -> None:
    st.html(f"<style>{view.STYLE}</style>")
    left, right = st.columns(2, gap="medium")
    finished_runs(RACE, "curves")
    with left:
        live_chart(plain_curves, RACE, "race", 420, clock="race", role="leads")
    with right:
        live_chart(partial(_without_words, picture=drawings.waves), RACE, "waves", 420, clock="race", role="follows")


def _alike() -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        help = "Drag it, or select it and press the arrow keys."
        mou = controls.slider("mou", RACE.recipe.mou, label="MOU: how alike two voices are (1 is the same)", help=help)
        settings = RACE.but(mou=mou)
        live_chart(partial(_without_words, picture=partial(drawings.cause, factor="mou")), settings, "profiles", 345)
    finished_runs(settings, "curves")
    with right:
        live_chart(partial(plain_curves, playable=False), settings, "alike", 420)


def _without_words(settings: Settings, picture: DrawingFunction) -> Drawing:
    """The playground's picture, without sentences that use terms which the tour has not shown."""
    drawing = picture(settings)
    shown = drawing.shown
    if isinstance(shown, Animation):
        shown = Animation(shown.figure, [frame | {"says": ""} for frame in shown.frames])
    return Drawing(shown, drawing.alt)


def _room() -> None:
    listening.show_room(Guests(("recipe", "train")), height=360, figures=False)


def _onward() -> None:
    cards = "".join(f"<li>{link(title, url)}<p>{about}</p></li>" for title, url, about in _ONWARD)
    st.html(f'<ul class="jd-onward">{cards}</ul>')


STOPS = (
    Stop(
        "Everyone at once",
        "One voice reads a recipe, another announces a train, and a tune plays. Three microphones each hear all of "
        "them. Each row is one microphone, coloured by who is in it.",
        "Play a microphone. Can you follow any one voice?",
        _problem,
    ),
    Stop(
        "A computer takes them apart",
        "It gets only the three recordings, and knows nothing of the sounds. It adds and subtracts the recordings, "
        "in just the right amounts, until each <b>output</b> holds one sound.",
        "Play a row, and switch between mixed and apart.",
        _solved,
    ),
    Stop(
        "What the computer sees",
        "It takes <b>snapshots</b>: tables of which signals rise and fall together. Such a table is a <b>matrix</b>. "
        "Separate voices have nothing in common, so only their <b>diagonal</b> is filled.",
        "Drag the window. The computer must make every left table look like the right one.",
        partial(show_window, wave_height=215),
    ),
    Stop(
        "One turn and one shear",
        "With two voices, each snapshot can be drawn as an ellipse. It is diagonal when it lies straight along the "
        "cross. Turning is not enough: it also takes a <b>shear</b>, which slants the picture.",
        "Lay all three straight at once, so that the dashed lines meet the cross. That is joint diagonalization.",
        show_puzzle,
    ),
    Stop(
        "A race",
        "With more voices, the method named <b>CJDi</b> turns and shears every pair. One round of that is a "
        "<b>sweep</b>. <b>ACDC</b> and <b>LUCJD</b> are rival methods, with sweeps of their own.",
        "Press Play. Whose waves look like the voices first?",
        _race,
    ),
    Stop(
        "What breaks it",
        "Voices, or <b>sources</b>, are told apart by being loud at different times. The two lines under the slider "
        "are the loudness of two of them, snapshot by snapshot. How alike the lines are is called <b>MOU</b>.",
        "Drag the slider to the right, until the lines meet. Who still solves it?",
        _alike,
    ),
    Stop(
        "A room with echoes",
        "In a room each voice arrives late, and again off the walls, so plain adding and subtracting fails. The "
        "<b>room method</b> splits the sound by pitch, and solves one puzzle for every pitch.",
        "Switch between the two methods. Then drag a talker across the room.",
        _room,
    ),
    Stop(
        "Where to go next",
        "That is all of it: take snapshots of a mixture, make them all diagonal at once, and the sources come apart. "
        "It works on radio signals, heartbeats and brain waves too.",
        "Choose one.",
        _onward,
    ),
)
