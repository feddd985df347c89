"""A matrix is born: a window dragged along three recordings fills in a snapshot, beside that of the true voices."""

from pathlib import Path

import numpy as np
import streamlit as st

from jdcore.arrays import Array
from jdcore.demos.three_voices import WINDOW, record, snapshots, three_voices
from jdcore.figures.style import NEUTRAL
from pages.common.causes import SOURCE_COLOURS
from pages.common.settings import Settings
from pages.pictures.runs import problem_for

FIRST_LESSON = Settings().but(n=3, field="real")
_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_STYLE = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
_FIRST_PLACE = 15
_MICROPHONES = ("mic 1", "mic 2", "mic 3")
_VOICES = ("voice 1", "voice 2", "voice 3")


def show_window(settings: Settings = FIRST_LESSON, wave_height: int = 250) -> None:
    """Draw it for a real problem of three sources. The tables take about 250 px more than `wave_height`."""
    voices = three_voices()
    recordings = record(voices, problem_for(settings.recipe).mixing)
    taken = np.rint([snapshots(recordings), snapshots(voices)]).astype(int)
    waves = _waves(recordings, _MICROPHONES, [NEUTRAL] * 3) + _waves(voices, _VOICES, list(SOURCE_COLOURS))
    width = 100 * WINDOW / voices.shape[1]
    markup = f"""
        <div class="jd-window-waves" style="height: {wave_height}px; --window: {width}cqw">{waves}
          <div class="jd-window-track">
            <input type="range" max="{taken.shape[1] - 1}" value="{_FIRST_PLACE}" aria-label="The window">
            <span aria-hidden="true">‹ drag ›</span>
          </div>
        </div>
        <div class="jd-window-tables">
          {_table("Snapshot of the recordings", _MICROPHONES)}
          {_table("Snapshot of the true voices", _VOICES)}
        </div>"""
    component = st.components.v2.component(
        "window", html='<div class="jd-window"></div>', css=_STYLE, js=_SCRIPT, isolate_styles=False
    )
    component(key="window", data={"markup": markup, "snapshots": taken.tolist()})
    st.caption(
        "For each cell, two waves are multiplied inside the window, averaged and rounded. Above 0 they rise and "
        "fall together, and below 0 against each other. The waves are made up."
    )


def _waves(signals: Array, names: tuple[str, ...], colours: list[str]) -> str:
    heights = -signals / np.abs(signals).max()
    rows = []
    for name, wave, colour in zip(names, heights, colours, strict=False):
        points = " ".join(f"{time},{height:.2f}" for time, height in enumerate(wave))
        rows.append(
            f'<span>{name}</span><svg viewBox="0 -1.05 {len(wave)} 2.1" preserveAspectRatio="none" aria-hidden="true">'
            f'<polyline points="{points}" stroke="{colour}"/></svg>'
        )
    return "".join(rows)


def _table(title: str, names: tuple[str, ...]) -> str:
    head = "".join(f'<th scope="col">{name}</th>' for name in names)
    cells = "<td></td>" * len(names)
    rows = "".join(f'<tr><th scope="row">{name}</th>{cells}</tr>' for name in names)
    return f"<table><caption>{title}</caption><thead><tr><td></td>{head}</tr></thead><tbody>{rows}</tbody></table>"
