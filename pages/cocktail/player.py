"""The party's one player. It has a column for each side, such as mixed and apart, and a row for each signal."""

import base64
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import streamlit as st

from jdcore.figures.signals import SOURCE_COLOURS
from jdcore.figures.style import NEUTRAL
from jdcore.wording import decibels
from pages.cocktail.tracks import Track
from pages.common import messages
from pages.common.server.served_files import sound_url
from pages.common.unmixing import others_in_words

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_STYLE = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
_MARKUP = """<div class="jd-player">
<div class="jd-transport">
  <button data-part="play" title="Play or pause the framed sound. It repeats until you pause it.">Play</button>
  <input data-part="position" type="range" min="0" step="0.1" value="0" aria-label="Position in seconds"
    title="The position. It stays when you switch to another sound.">
  <span data-part="legend"></span>
</div>
<div data-part="switch" role="group" aria-label="What to hear"></div>
<div data-part="sides"></div>
<audio data-part="audio" loop preload="none"></audio>
</div>"""
# Quieter hiss than this cannot be heard, so it is not named.
_SILENT_DB = 65
# Beyond this, the rounding of 16-bit audio blurs an SIR's last digit.
_MEASURABLE_DB = 80


class Side(NamedTuple):
    title: str
    kind: str
    """What one of its signals is called: "Microphone" or "Output"."""
    tracks: Sequence[Track]


class Detail(NamedTuple):
    """What a row shows beside its waveform and its words."""

    figures: bool
    spectrograms: bool = False


def player(names: Sequence[str], sides: Sequence[Side], height: int, detail: Detail) -> None:
    """Draw the player, at least `height` pixels high. `names` are those of the sounds that were mixed.

    It plays on from the same position when a rerun brings other sounds.
    """
    noisy = any(track.snr_db < _SILENT_DB for track in sides[0].tracks)
    legend = [{"name": name, "colour": colour} for name, colour in zip(names, SOURCE_COLOURS, strict=False)]
    if noisy:
        legend.append({"name": "hiss", "colour": NEUTRAL})
    try:
        columns = [_column(side, names, noisy, detail) for side in sides]
    except ValueError as error:
        messages.warn(str(error))
        return
    component = st.components.v2.component("player", html=_MARKUP, css=_STYLE, js=_SCRIPT, isolate_styles=False)
    data = {"legend": legend, "sides": columns, "seconds": sides[0].tracks[0].seconds, "height": height}
    component(key="player", data=data)


def _column(side: Side, names: Sequence[str], noisy: bool, detail: Detail) -> dict[str, object]:
    rows = []
    for number, track in enumerate(side.tracks, 1):
        row = {
            "title": f"{side.kind} {number}",
            "name": names[track.wanted],
            "words": others_in_words(track.sir_db, len(names)),
            "url": sound_url(track.wav),
            "layers": track.layers.tolist(),
        }
        if detail.figures:
            hiss = f", SNR {decibels(track.snr_db)}" if noisy else ""
            row["figures"] = f"(SIR {_sir_text(track.sir_db)}{hiss})"
        if detail.spectrograms:
            levels = base64.b64encode(track.levels.tobytes()).decode()
            row["spectrogram"] = {"width": track.levels.shape[1], "levels": levels}
        rows.append(row)
    return {"title": side.title, "rows": rows}


def _sir_text(sir_db: float) -> str:
    return f"over {decibels(_MEASURABLE_DB)}" if sir_db > _MEASURABLE_DB else decibels(sir_db)
