"""All that the tour shows, computed ahead from one pair of voices, so that it runs in the browser alone."""

import io
from functools import cache
from typing import Any

import numpy as np
import soundfile

from jdcore import landscape
from jdcore.algorithms import lookup
from jdcore.arrays import Array
from jdcore.demos import two_voices
from jdcore.demos.audio import RATE
from jdcore.demos.two_voices import MIXING, WINDOW
from jdcore.landscape import Place
from jdcore.wording import counted
from pages.pictures.map import drawing
from pages.pictures.map.survey import Ground, Journey, travel
from pages.tour.story import ONWARD, STOPS

STYLES = ("pictures/map/landscape.css", "tour/tour.css")
RACERS = ("cjdi", "acdc", "lucjd")
START = Place(-30, 0)
"""Where the ring and the race begin: off both lines, with both outputs well mixed."""
_MAX_SWEEPS = 100
_BARS_A_WINDOW = 16
_STEPS_A_WINDOW = 10
# Little happens until the voices are nearly alike, so the slider's stops crowd towards that end.
_UNLIKENESS = (1, 0.75, 0.55, 0.4, 0.28, 0.18, 0.11, 0.07, 0.045, 0.028, 0.016, 0.008, 0)


@cache
def tour_data() -> dict[str, Any]:
    """What `tour.js` takes, but for the sound."""
    voices = two_voices.two_voices()
    windows = two_voices.telling_windows(voices)
    ground = _ground(voices, windows)
    race = [travel(ground, method, START, _MAX_SWEEPS) for method in RACERS]
    bars = voices.reshape(2, -1, WINDOW // _BARS_A_WINDOW)
    return {
        "stops": [stop._asdict() for stop in STOPS],
        "onward": ONWARD,
        "mixing": MIXING.tolist(),
        "levels": np.sqrt((bars**2).mean(axis=-1)).round(3).tolist(),
        "windowCount": voices.shape[1] // WINDOW,
        "windows": windows,
        "sliding": np.round(drawing.tables(two_voices.tables(MIXING @ voices, WINDOW // _STEPS_A_WINDOW)), 4).tolist(),
        "tables": drawing.tables(ground.matrices),
        "reach": drawing.reach(ground.truth),
        "truth": ground.truth,
        "start": START,
        "crossing": _answer(ground),
        "race": [drawing.path(journey) | {"ending": _ending(journey)} for journey in race],
        "alike": [_made_alike(voices, windows, 1 - unlikeness) for unlikeness in _UNLIKENESS],
    }


@cache
def voices_sound() -> bytes:
    """A WAV file with one voice in each channel. The browser mixes them, so that the sound follows the hand."""
    voices = two_voices.two_voices()
    file = io.BytesIO()
    soundfile.write(file, (voices / np.abs(voices).max()).T, RATE, "PCM_16", format="WAV")
    return file.getvalue()


def _ground(voices: Array, windows: list[int]) -> Ground:
    return Ground(two_voices.tables(MIXING @ voices)[windows], MIXING, noisy=True)


def _answer(ground: Ground) -> Place:
    """Where CJDi ends. It sees the tables, and nothing of the voices."""
    return landscape.place_of(travel(ground, "cjdi", START, _MAX_SWEEPS).places[-1].V)


def _ending(journey: Journey) -> str:
    label = lookup(journey.method).label
    sweeps = counted(journey.sweeps, "sweep")
    if journey.ending == "arrived":
        return f"{label} is there after {sweeps}."
    return f"{label} is {'still on its way' if journey.ending == 'moving' else 'stuck'} after {sweeps}."


def _made_alike(voices: Array, windows: list[int], alike: float) -> dict[str, Any]:
    gains = two_voices.evening_gains(voices, alike)
    evened = two_voices.with_gains(voices, gains)
    ground = _ground(evened, windows)
    return {
        "gains": gains.round(3).tolist(),
        "loudness": np.sqrt(two_voices.tables(evened)[windows].diagonal(axis1=1, axis2=2)).round(3).tolist(),
        "tables": drawing.tables(ground.matrices),
        "answer": _answer(ground),
    }
