"""The party's one player. It has a column for each side, such as mixed and apart, and a row for each signal."""

import base64
from collections.abc import Sequence
from typing import NamedTuple

from jdcore.figures.style import NEUTRAL, SOURCE_COLOURS
from jdcore.wording import decibels
from pages.cocktail.tracks import Track
from pages.common import messages, scripts
from pages.common.server.served_files import sound_url
from pages.common.unmixing import crosstalk_in_words, others_in_words

_MARKUP = """<div class="jd-player">
<div class="jd-transport">
  <button data-part="play" class="jd-unsaved"
    title="Play or pause the framed sound. It repeats until you pause it.">Play</button>
  <input data-part="position" type="range" min="0" step="0.1" value="0" aria-label="Position in seconds"
    title="The position. It stays when you switch to another sound.">
  <span data-part="legend"></span>
</div>
<div data-part="switch" role="group" aria-label="What to hear"></div>
<div data-part="sides"></div>
<audio data-part="audio" loop preload="none"></audio>
</div>"""
_HEIGHT = 490
# Quieter hiss than this cannot be heard, so it is not named.
_SILENT_DB = 65
# Beyond this, the rounding of 16-bit audio blurs an SIR's last digit.
_MEASURABLE_DB = 80


class Side(NamedTuple):
    title: str
    kind: str
    """What one of its signals is called: "Microphone" or "Output"."""
    tracks: Sequence[Track]


def player(names: Sequence[str], sides: Sequence[Side], footer: str, spectrograms: bool = False) -> None:
    """Draw the player. `names` are those of the sounds that were mixed.

    It plays on from the same position when a rerun brings other sounds.
    """
    noisy = any(track.snr_db < _SILENT_DB for track in sides[0].tracks)
    legend = [{"name": name, "colour": colour} for name, colour in zip(names, SOURCE_COLOURS, strict=False)]
    if noisy:
        legend.append({"name": "hiss", "colour": NEUTRAL})
    try:
        columns = [_column(side, names, noisy, spectrograms) for side in sides]
    except ValueError as error:
        messages.warn(str(error))
        return
    data = {"legend": legend, "sides": columns, "seconds": sides[0].tracks[0].seconds, "height": _HEIGHT}
    style = scripts.styles(("cocktail/player.css",))
    scripts.mount("cocktail/player.js", "player", data | {"footer": footer}, html=_MARKUP, css=style)


def _column(side: Side, names: Sequence[str], noisy: bool, spectrograms: bool) -> dict[str, object]:
    rows = []
    for number, track in enumerate(side.tracks, 1):
        hiss = f", SNR {decibels(track.snr_db)}" if noisy else ""
        row = {
            "title": f"{side.kind} {number}",
            "name": names[track.wanted],
            "words": f"{others_in_words(track.sir_db, len(names))}: {crosstalk_in_words(track.sir_db)}",
            "figures": f"(SIR {_sir_text(track.sir_db)}{hiss})",
            "url": sound_url(track.wav),
            "layers": track.layers.tolist(),
        }
        if spectrograms:
            levels = base64.b64encode(track.levels.tobytes()).decode()
            row["spectrogram"] = {"width": track.levels.shape[1], "levels": levels}
        rows.append(row)
    return {"title": side.title, "rows": rows}


def _sir_text(sir_db: float) -> str:
    return f"over {decibels(_MEASURABLE_DB)}" if sir_db > _MEASURABLE_DB else decibels(sir_db)
