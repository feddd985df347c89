"""What stands beside a lesson's card: one picture, or two."""

from functools import partial

import streamlit as st

from pages.common.causes import CAUSES
from pages.common.settings import Settings
from pages.lessons import pictures
from pages.lessons.lesson import PICTURES, Card
from pages.lessons.window import show_window
from pages.pictures import drawings, view
from pages.pictures.finished import finished_runs
from pages.pictures.live import live_chart
from pages.pictures.registry import DrawingFunction

_PLAIN: dict[str, DrawingFunction] = {
    "mixture": pictures.mixture,
    "matrices": pictures.matrices,
    "snapshots": pictures.snapshots,
    "grid": pictures.grid,
    "score": pictures.score,
    "ellipses": pictures.ellipses,
}


def show(card: Card, settings: Settings, scene: str) -> None:
    """`scene` names the card, so that no player's position carries over from another."""
    names = card.show
    if not all(PICTURES[name].suits(settings) for name in names):
        names = ("playground",)
    before = card.start if card.slider else settings
    frames = [PICTURES[name] for name in names]
    stacked = len(names) > 1 and all(frame.stacked_height for frame in frames)
    places = [st.container(gap="xxsmall") for _ in names] if stacked else st.columns(len(names))
    if "playground" not in names:
        finished_runs(settings, "curves")
    for name, frame, place in zip(names, frames, places, strict=True):
        with place:
            _show(name, settings, before, frame.stacked_height if stacked else frame.height, scene, alone=not stacked)


def _show(name: str, settings: Settings, before: Settings, height: int, scene: str, alone: bool) -> None:
    if name == "playground":
        view.show_view(settings, height, before, scene)
    elif name == "curves":
        st.html(f"<style>{view.STYLE}</style>")
        view.show_legend(settings.algorithms)
        view.show_curves(partial(drawings.curves, before=before), settings, height, scene)
    elif name == "window":
        show_window(settings, height)
    elif name == "voices":
        live_chart(partial(pictures.unmixed, before=before, alone=alone), settings, name, height)
    elif name in CAUSES:
        live_chart(partial(drawings.cause, factor=name), settings, f"cause_{name}", height)
    else:
        live_chart(_PLAIN[name], settings, name, height)
