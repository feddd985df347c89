"""The jobs behind the party without a room, and what a listener will notice."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array
from jdcore.demos.audio import as_sound, wav_bytes
from jdcore.demos.cocktail import load_clip, mix
from jdcore.demos.scene import Scene, Signals
from jdcore.wording import listed
from pages.cocktail.tracks import Track, make_track
from pages.common.unmixing import AHEAD_DB, APART_DB, FAINT_DB, Unmixing, crosstalk_in_words, describe_unmixing, unmix

# From here on the microphones differ by under a tenth.
VERY_ALIKE = 0.6


class Guests(NamedTuple):
    """The sounds at the party: built-in clips by name, and the visitor's own."""

    clips: tuple[str, ...] = ("recipe", "train", "tune")
    own: Mapping[str, Array] = {}
    uploads: tuple[str, ...] = ()
    """The ids of the files that `own` came from."""

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.clips, *self.own)

    def sounds(self) -> dict[str, Array]:
        return {name: load_clip(name) for name in self.clips} | dict(self.own)


class Mixture(NamedTuple):
    """The settings of `cocktail.mix`."""

    alike: float = 0.3
    snr_db: float | None = None
    seed: int = 0


class Listening(NamedTuple):
    """Which outputs to hear."""

    method: str = "cjdi"
    statistics: str = "auto"
    sweep: int | None = None
    """None is the last, which also stands in for any beyond it."""
    refine: bool = True
    """Whether the refinement of `auto` follows, when `sweep` is None."""


class Apart(NamedTuple):
    tracks: list[Track]
    unmixing: Unmixing
    mixed_shares: Array
    shares: Array
    """`Signals.shares` of the microphones, and of the outputs."""


def read_sound(name: str, path: Path) -> Array:
    """A visitor's file as a sound for the party: at most 20 seconds, so at most 1.3 MB."""
    from jdcore.files import limits, load_signals  # the file formats are slow to import
    from pages.common.server.budget import BUDGET

    with limits.within(BUDGET):
        recording = load_signals(name, path)
    try:
        return as_sound(recording.data, recording.rate).astype(np.float32)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def hear_alone(guests: Guests) -> dict[str, bytes]:
    """Each sound before it is mixed, as a WAV file."""
    return {name: wav_bytes(sound) for name, sound in guests.sounds().items()}


def hear_mixed(guests: Guests, mixture: Mixture) -> list[Track]:
    """What each microphone records."""
    scene = _scene(guests, mixture)
    return _tracks(scene, scene.mixed())


def hear_apart(guests: Guests, mixture: Mixture, listening: Listening) -> Apart:
    unmixed = unmix(_scene(guests, mixture), listening.method, listening.statistics)
    if listening.sweep is not None:
        step = min(listening.sweep, unmixed.sweeps)
    else:
        step = unmixed.last_step if listening.refine else unmixed.sweeps
    scene, outputs = unmixed.scene, unmixed.outputs(step)
    unmixing = describe_unmixing(unmixed, listening.method, step)
    return Apart(_tracks(scene, outputs), unmixing, scene.mixed().shares, outputs.shares)


def verdict(apart: Apart, mixture: Mixture) -> str:
    """What a listener will notice, and why."""
    sentences = [f"{apart.unmixing.when}, {how_far_apart(apart.tracks)}."]
    if is_hissing(apart.tracks):
        sentences.append("The hiss stays: unmixing cannot remove it, and may raise it.")
    if mixture.alike >= VERY_ALIKE:
        sentences.append("Unmixing magnifies the small differences between such alike microphones.")
        if mixture.snr_db is None:
            sentences.append("That costs nothing while those are exact: add noise, and it is magnified too.")
        else:
            sentences.append("Their noise differs too, so it is magnified with them.")
    return " ".join(sentences)


def how_far_apart(tracks: Sequence[Track]) -> str:
    worst = min(track.sir_db for track in tracks)
    if round(worst) >= APART_DB:
        return f"the sounds are apart: even the least clean has {crosstalk_in_words(worst)}"
    if round(worst) >= FAINT_DB:
        return "each sound stands out, but others can be heard behind it"
    mixed = [str(number) for number, track in enumerate(tracks, 1) if round(track.sir_db) < AHEAD_DB]
    if not mixed:
        return "the sounds are only partly apart"
    if len(mixed) == len(tracks):
        return "every output is still a jumble"
    if len(mixed) == 1:
        return f"output {mixed[0]} is still a jumble"
    return f"outputs {listed(mixed)} are still a jumble"


def is_hissing(tracks: Sequence[Track]) -> bool:
    return min(track.snr_db for track in tracks) < APART_DB


def _scene(guests: Guests, mixture: Mixture) -> Scene:
    return mix(guests.sounds(), mixture.alike, mixture.snr_db, mixture.seed)


def _tracks(scene: Scene, signals: Signals) -> list[Track]:
    return [
        make_track(signal, gains[:, None] * scene.sources, row, signals.sir_db[row], signals.snr_db[row])
        for row, (signal, gains) in enumerate(zip(signals.samples, signals.global_matrix, strict=True))
    ]
