"""The cocktail party: two to four sounds reach as many microphones, at once and without echoes."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from importlib.resources import files

import numpy as np
import soundfile

from jdcore.arrays import Array, number_between, whole_number
from jdcore.demos.audio import RATE, as_sound, sixteen_bit, spectrogram, wav_bytes, waveform
from jdcore.demos.scene import Scene, make_scene

__all__ = ["CLIPS", "RATE", "as_sound", "load_clip", "mix", "spectrogram", "wav_bytes", "waveform"]

CLIPS = {
    "recipe": "A recipe (synthetic voice)",
    "train": "A train announcement (synthetic voice)",
    "weather": "A weather forecast (synthetic voice)",
    "tune": "A tune (synthesized)",
}


@cache
def load_clip(name: str) -> Array:
    """One of `CLIPS`: eight seconds at `RATE`, read-only because every visitor shares it."""
    if name not in CLIPS:
        raise ValueError(f"Unknown clip {name!r}. Choose one of: {', '.join(CLIPS)}.")
    with (files("jdcore.demos") / "clips" / f"{name}.flac").open("rb") as file:
        clip = as_sound(*soundfile.read(file))
    clip.flags.writeable = False
    return clip


def mix(sounds: Mapping[str, Array], alike: float = 0.3, snr_db: float | None = None, seed: int = 0) -> Scene:
    """Play the sounds together, equally loud, to one microphone each.

    Parameters
    ----------
    sounds : mapping of name to (samples,) array
        Two to four sounds from `load_clip` or `as_sound`. Shorter ones repeat until the longest ends.
    alike : float
        At 0, microphone i hears sound i about twice as strongly as each other sound. At 1, the microphones
        differ by about 1 %.
    snr_db : float or None
        How far each microphone's hiss lies below its signal; None for no hiss.
    seed : int
        Fixes the mixing and the hiss, so that the other two settings change the scene smoothly.

    Returns
    -------
    Scene
    """
    sources = equally_loud(sounds)
    count = len(sources)
    alike = number_between(alike, "alike", 0, 1)
    rng = np.random.default_rng(whole_number(seed, "seed", 0))
    # Departures of at most 0.2 from I keep the matrix invertible for up to four sounds.
    differences = np.eye(count) + rng.uniform(-0.2, 0.2, (count, count))
    scene = make_scene(tuple(sounds), sources, 1 + 0.01**alike * differences, snr_db, rng)
    return replace(scene, delivered=sixteen_bit)


def equally_loud(sounds: Mapping[str, Array]) -> Array:
    """Two to four different sounds as (sounds, samples), centred, of unit power and of the longest one's length."""
    count = len(sounds)
    if not 2 <= count <= 4:
        raise ValueError(f"The party takes two to four sounds, not {count}. Add or remove one.")
    length = max(map(len, sounds.values()))
    sources = np.array([np.resize(sound, length) for sound in sounds.values()], dtype=float)
    sources -= sources.mean(axis=1, keepdims=True)
    loudness = sources.std(axis=1, keepdims=True)
    if not (loudness > 0).all():
        raise ValueError("One of the sounds is silent or has missing samples. Replace it.")
    sources /= loudness
    if np.linalg.eigvalsh(np.corrcoef(sources))[0] < 1e-3:
        raise ValueError("One sound is a copy or a mixture of the others. Choose different sounds.")
    return sources
