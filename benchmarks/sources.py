"""Sources of several kinds, to mix and separate again."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import soundfile
from scipy.signal import lfilter, resample_poly, sawtooth

from jdcore.arrays import Array
from jdcore.demos.cocktail import CLIPS, RATE, load_clip
from jdcore.demos.radio import CONSTELLATIONS
from jdcore.demos.scene import Scene, make_scene

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"
HAS_SPEECH = len(list((SHARED_DATA / "speech").glob("*.wav"))) >= 6
SAMPLES = 4000
Draw = Callable[[np.random.Generator], list[Array]]


def mixture(draw: Draw, seed: int, snr_db: float | None = None) -> Scene:
    """Sources of unit variance through a Gaussian mixing matrix, which is complex if they are."""
    rng = np.random.default_rng(seed)
    sources = np.array([(source - source.mean()) / source.std() for source in draw(rng)])
    shape = (len(sources), len(sources))
    mixing = _complex_noise(rng, shape) if np.iscomplexobj(sources) else rng.standard_normal(shape)
    return make_scene(tuple(map(str, range(len(sources)))), sources, mixing, snr_db, rng)


def _complex_noise(rng: np.random.Generator, shape: tuple[int, ...] = (SAMPLES,)) -> Array:
    return rng.standard_normal(shape) + 1j * rng.standard_normal(shape)


def real_voices(rng: np.random.Generator) -> list[Array]:
    """Three seconds of four recorded sentences, by two speakers."""
    paths = sorted((SHARED_DATA / "speech").glob("*.wav"))
    sentences = [soundfile.read(paths[number])[0] for number in rng.choice(len(paths), 4, replace=False)]
    return [np.resize(np.roll(sentence, rng.integers(len(sentence))), 3 * RATE) for sentence in sentences]


def resonances(rng: np.random.Generator, count: int = 6) -> list[Array]:
    """Gaussian and steady, so only their spectra differ."""
    poles = rng.uniform(0.6, 0.95, count) * np.exp(1j * rng.uniform(0.2, 2.9, count))
    return [lfilter([1], [1, -2 * pole.real, abs(pole) ** 2], rng.standard_normal(SAMPLES)) for pole in poles]


def white(rng: np.random.Generator, each: int = 3) -> list[Array]:
    """Laplace and uniform, so only their distributions help."""
    return [*rng.laplace(size=(each, SAMPLES)), *rng.uniform(-1, 1, (each, SAMPLES))]


def _changing_loudness(rng: np.random.Generator) -> Array:
    return np.repeat(rng.uniform(0.1, 1, 20), SAMPLES // 20)


def mixed_kinds(rng: np.random.Generator) -> list[Array]:
    changing = [rng.standard_normal(SAMPLES) * _changing_loudness(rng) for _ in range(2)]
    return [*resonances(rng, 2), *white(rng, 1), *changing]


def radio_symbols(rng: np.random.Generator) -> list[Array]:
    return [rng.choice(points, SAMPLES) for points in CONSTELLATIONS.values()]


def complex_mixed_kinds(rng: np.random.Generator) -> list[Array]:
    poles = 0.8 * np.exp(1j * rng.uniform(0, 2 * np.pi, 2))
    resonant = [lfilter([1], [1, -pole], _complex_noise(rng)) for pole in poles]
    changing = [_complex_noise(rng) * _changing_loudness(rng) for _ in range(2)]
    return [*resonant, *radio_symbols(rng)[:2], *changing]


def ringing(rng: np.random.Generator, count: int = 3, samples: int = 2000, start: int = 0) -> list[Array]:
    """The modes of a chain of masses and springs, which ring and fade after one hit."""
    masses, springs = rng.uniform(1, 3, count), rng.uniform(0.02, 0.2, count + 1)
    stiffness = np.diag(springs[:-1] + springs[1:]) - np.diag(springs[1:-1], 1) - np.diag(springs[1:-1], -1)
    pitches = np.sqrt(np.linalg.eigvalsh(stiffness / np.sqrt(np.outer(masses, masses))))  # radians a sample
    since = np.maximum(np.arange(samples) - start, 0)
    damping = rng.uniform(0.01, 0.06)
    return [np.exp(-damping * pitch * since) * np.sin(pitch * since) for pitch in pitches]


def three_waves(rng: np.random.Generator, samples: int = 2000, hiss: float = 0.2) -> list[Array]:
    """The textbook's sine, square and sawtooth, each with a hiss of its own."""
    time = np.linspace(0, 8, samples)
    waves = np.sin(2 * time), np.sign(np.sin(3 * time)), sawtooth(2 * np.pi * time)
    return [wave + hiss * rng.standard_normal(samples) for wave in waves]


def instrument(rng: np.random.Generator, samples: int) -> Array:
    """A random melody in a random key, tempo and timbre, from plucked to sustained."""
    seconds = np.arange(int(rng.uniform(0.15, 0.6) * RATE)) / RATE
    envelope = np.exp(-seconds / rng.choice([0.2, 0.6, 5])) * np.minimum(1, 100 * seconds[::-1])
    pitches = rng.integers(40, 66) + rng.choice([0, 2, 4, 5, 7, 9, 11, 12], samples // len(seconds) + 1)
    partials = np.arange(1, 7)
    angles = 2 * np.pi * 440 * 2 ** ((pitches[:, None, None] - 69) / 12) * partials * seconds[:, None]
    notes = np.sin(angles + rng.uniform(0, 7, (len(pitches), 1, 6))) @ partials ** -rng.uniform(1, 2)
    return (notes * envelope).ravel()[:samples]


def excerpts(rng: np.random.Generator, seconds: float = 8, rate: int = RATE) -> list[Array]:
    """Three of the clips, each started at a random moment."""
    clips = [load_clip(name) for name in rng.choice(list(CLIPS), 3, replace=False)]
    cuts = [np.roll(clip, rng.integers(len(clip)))[: int(seconds * RATE)] for clip in clips]
    return [resample_poly(cut, rate, RATE) for cut in cuts]


def one_voice(rng: np.random.Generator) -> list[Array]:
    """Three different passages by the same speaker, whose spectra are therefore alike."""
    clip = load_clip(rng.choice(list(CLIPS)[:3]))
    return list(np.roll(clip, rng.integers(len(clip)))[: len(clip) // 3 * 3].reshape(3, -1))


def band(rng: np.random.Generator) -> list[Array]:
    return [instrument(rng, 8 * RATE) for _ in range(3)]


MATERIALS: dict[str, Draw] = {
    "clips, 8 s, 16 kHz": excerpts,
    "clips, 4 s, 8 kHz": lambda rng: excerpts(rng, 4, 8000),
    "clips, 4 s, 48 kHz": lambda rng: excerpts(rng, 4, 48000),
    "one voice thrice, 2.7 s": one_voice,
    "random melodies, 8 s": band,
}
