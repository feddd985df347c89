"""A matrix is born: a window dragged along three recordings fills in a snapshot, beside that of the true voices."""

from typing import Any

import numpy as np

from jdcore.arrays import Array
from jdcore.demos.three_voices import WINDOW, record, snapshots, three_voices
from jdcore.figures.style import NEUTRAL, SOURCE_COLOURS
from pages.common.runs import problem_for
from pages.common.settings import Settings

FIRST_LESSON = Settings().but(n=3, field="real")
_FIRST_PLACE = 15
_MICROPHONES = ("mic 1", "mic 2", "mic 3")
_VOICES = ("voice 1", "voice 2", "voice 3")


def window_drawing(settings: Settings = FIRST_LESSON) -> dict[str, Any]:
    """What `snapshot_window.js` draws, for a real problem of three sources."""
    voices = three_voices()
    recordings = record(voices, problem_for(settings.recipe).mixing)
    taken = np.rint([snapshots(recordings), snapshots(voices)]).astype(int)
    waves = _waves(recordings, _MICROPHONES, [NEUTRAL] * 3) + _waves(voices, _VOICES, list(SOURCE_COLOURS))
    width = 100 * WINDOW / voices.shape[1]
    markup = f"""
        <div class="jd-window-waves" style="--window: {width}cqw">{waves}
          <div class="jd-window-track">
            <input type="range" max="{taken.shape[1] - 1}" value="{_FIRST_PLACE}" aria-label="The window">
            <i></i><span class="jd-unsaved" aria-hidden="true">‹ drag ›</span>
          </div>
        </div>
        <div class="jd-window-tables">
          {_table("Snapshot of the recordings", _MICROPHONES)}
          {_table("Snapshot of the true voices", _VOICES)}
        </div>
        <small>For each cell, two waves are multiplied inside the window, averaged and rounded. Above 0 they rise and
          fall together, and below 0 against each other. The waves are made up.</small>"""
    return {"markup": markup, "snapshots": taken.tolist()}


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
