"""The jobs behind the cocktail page. Each returns sounds ready to play and to draw."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array
from jdcore.demos.audio import RATE, SPECTROGRAM_RANGE_DB, as_sound, spectrogram, wav_bytes, waveform
from jdcore.demos.cocktail import load_clip, mix
from jdcore.demos.scene import Scene, Signals
from jdcore.wording import counted, listed
from pages.common.unmixing import Unmixing, describe_unmixing, unmix

APART_DB = 20
FAINT_DB = 10


class Mixture(NamedTuple):
    """The arguments of `cocktail.mix`, with the clips by name."""

    clips: tuple[str, ...]
    alike: float
    snr_db: float | None
    seed: int


class Track(NamedTuple):
    """One signal, judged as a copy of the sound called `name`."""

    name: str
    wav: bytes
    seconds: float
    outline: Array
    """The waveform's lowest and highest values, (2, points), from -1 to 1."""
    levels: Array
    """The spectrogram, (hertz, seconds), from 0 for silence to 255."""
    sir_db: float
    snr_db: float


class Apart(NamedTuple):
    tracks: list[Track]
    unmixing: Unmixing


def read_sound(name: str, content: bytes) -> Array:
    """A visitor's file as a sound for the party: at most 20 seconds, so at most 1.3 MB."""
    from jdcore.files import load_signals  # the file formats are slow to import

    recording = load_signals(name, content)
    try:
        return as_sound(recording.data, recording.rate).astype(np.float32)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def hear_alone(mixture: Mixture, own: Mapping[str, Array]) -> dict[str, bytes]:
    """Each sound before it is mixed, as a WAV file."""
    scene = _scene(mixture, own)
    return dict(zip(scene.names, map(wav_bytes, scene.sources), strict=True))


def hear_mixed(mixture: Mixture, own: Mapping[str, Array]) -> list[Track]:
    """What each microphone records."""
    scene = _scene(mixture, own)
    return _tracks(scene, scene.mixed())


def hear_apart(mixture: Mixture, own: Mapping[str, Array], method: str, statistics: str, sweep: int | None) -> Apart:
    """The outputs after a sweep, or after the last one if that comes first or `sweep` is None."""
    unmixed = unmix(_scene(mixture, own), method, statistics)
    sweep = unmixed.sweeps if sweep is None else min(sweep, unmixed.sweeps)
    return Apart(_tracks(unmixed.scene, unmixed.outputs(sweep)), describe_unmixing(unmixed, method, sweep))


def verdict(apart: Apart) -> str:
    """What a listener will notice, in a sentence or two."""
    tracks = apart.tracks
    unmixing = apart.unmixing
    if unmixing.sweep == 0:
        when = f"At {unmixing.label}'s starting point"
    elif unmixing.sweep == unmixing.sweeps:
        when = f"After {counted(unmixing.sweeps, 'sweep')} of {unmixing.label}"
    else:
        when = f"After {unmixing.sweep} of {unmixing.label}'s {unmixing.sweeps} sweeps"
    worst = min(track.sir_db for track in tracks)
    if worst >= APART_DB:
        times = float(f"{10 ** (worst / 10):.1g}")
        state = f"the sounds are apart: even the least clean has about {times:,.0f} times the power of its leaks"
    elif worst >= FAINT_DB:
        state = "each sound stands out, but others can be heard behind it"
    else:
        mixed = [str(number) for number, track in enumerate(tracks, 1) if track.sir_db < FAINT_DB]
        state = f"output {mixed[0]} is" if len(mixed) == 1 else f"outputs {listed(mixed)} are"
        state += " still a jumble"
    sentences = f"{when}, {state}."
    if min(track.snr_db for track in tracks) < APART_DB:
        sentences += " The hiss stays: unmixing cannot remove it, and may raise it."
    return sentences


def _scene(mixture: Mixture, own: Mapping[str, Array]) -> Scene:
    clips = {name: load_clip(name) for name in mixture.clips}
    return mix({**clips, **own}, mixture.alike, mixture.snr_db, mixture.seed)


def _tracks(scene: Scene, signals: Signals) -> list[Track]:
    rows = zip(scene.names, signals.samples, signals.sir_db, signals.snr_db, strict=True)
    return [_track(name, sound, float(sir_db), float(snr_db)) for name, sound, sir_db, snr_db in rows]


def _track(name: str, sound: Array, sir_db: float, snr_db: float) -> Track:
    _, lowest, highest = waveform(sound, 300)
    _, _, levels_db = spectrogram(sound)
    return Track(
        name=name,
        wav=wav_bytes(sound),
        seconds=len(sound) / RATE,
        outline=np.array([lowest, highest]).round(2),
        levels=np.rint(255 * (1 + levels_db / SPECTROGRAM_RANGE_DB)).astype(np.uint8),
        sir_db=sir_db,
        snr_db=snr_db,
    )
