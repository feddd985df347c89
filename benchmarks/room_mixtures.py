"""Recordings of rooms, easy and hopeless, with each talker's part known."""

from typing import NamedTuple

import numpy as np
import soundfile
from scipy import optimize, signal

from benchmarks.sources import HAS_SPEECH, SHARED_DATA
from jdcore.arrays import Array
from jdcore.demos.cocktail import CLIPS, RATE, load_clip
from jdcore.demos.room import CEILING, FLOOR, Heard, Room, impulse_responses
from jdcore.separation.room import RoomSeparation

OFFICE = SHARED_DATA / "office_responses.npz"
HAS_OFFICE = OFFICE.exists() and HAS_SPEECH


class Mixture(NamedTuple):
    heard: Heard
    rate: int
    room: str


def speaker(name: str, first: int = 0) -> Array:
    """The three recorded sentences of "aew" or "axb", starting with any."""
    paths = sorted((SHARED_DATA / "speech").glob(f"{name}*.wav"))
    return np.concatenate([soundfile.read(path)[0] for path in paths[first:] + paths[:first]])


def through_responses(sounds: Array, responses: Array | list[list[Array]]) -> Heard:
    """What the microphones hear, without noise. `responses` are indexed [microphone][talker]."""
    samples = sounds.shape[1]
    voices = [[signal.oaconvolve(*pair)[:samples] for pair in zip(sounds, row, strict=True)] for row in responses]
    return Heard(np.array(voices), np.zeros((len(responses), samples)))


def office_responses(directions: Array | list[int]) -> Array:
    """Measured at the two ears of a dummy head; the seven directions run from left to right."""
    return np.load(OFFICE)["responses"][directions].swapaxes(0, 1).astype(float)


def _simulated_responses(rng: np.random.Generator, microphones: int, talkers: int) -> list[list[Array]]:
    centre = np.array([3.0, 2.2]) + rng.uniform(-0.3, 0.3, 2)
    line = centre + np.outer(rng.choice([0.04, 0.08, 0.2, 0.4]) * (np.arange(microphones) - microphones / 2), [1, 0])
    angles = np.pi * (np.arange(talkers) + rng.uniform(0, 1, talkers)) / talkers
    seats = centre + rng.uniform(0.7, 2.2, (talkers, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
    room = Room(tuple(map(tuple, seats)), tuple(map(tuple, line)), rng.choice([0.15, 0.2, 0.25, 0.3, 0.45, 0.7, 1.0]))
    return impulse_responses(room, np.array([*FLOOR, CEILING]))


def random_mixture(seed: int) -> Mixture:
    """Two to four microphones, 3 to 12 s, and in a third of the cases more talkers than microphones.

    The talkers are the two recorded speakers, the party's clips and a fan, up to 6 dB apart. Some recordings are
    noisy, some are at 8 kHz, and in some the talkers change seats halfway.
    """
    rng = np.random.default_rng(seed)
    room = rng.choice(["office", "simulated"])
    microphones = 2 if room == "office" else rng.choice([2, 3, 4], p=[0.65, 0.28, 0.07])
    talkers = microphones + rng.choice([0, 1, 2], p=[0.65, 0.25, 0.1])
    samples = rng.choice([3, 5, 8, 8, 12]) * RATE
    fan = signal.lfilter([1], [1, -0.9], rng.standard_normal(samples))
    cast = [speaker("aew"), speaker("axb"), *map(load_clip, CLIPS), fan]
    picked = rng.choice(7, talkers, replace=False, p=[0.27, 0.27, 0.12, 0.12, 0.12, 0.05, 0.05])
    sounds = np.array([np.resize(np.roll(cast[one], rng.integers(10 * RATE)), samples) for one in picked])
    sounds *= 10 ** rng.uniform(-0.15, 0.15, (talkers, 1)) / sounds.std(axis=1, keepdims=True)

    def seated() -> Array:
        if room == "office":
            return through_responses(sounds, office_responses(rng.choice(7, talkers, replace=False))).voices
        return through_responses(sounds, _simulated_responses(rng, microphones, talkers)).voices

    voices = seated()
    if rng.random() < 0.08:
        voices[..., samples // 2 :] = seated()[..., samples // 2 :]
    rate = int(rng.choice([8000, RATE]))
    voices = signal.resample_poly(voices, rate, RATE, axis=2)
    noise_level = voices.sum(axis=1).std() * 10 ** (-rng.choice([np.inf, np.inf, 40, 30, 20, 15]) / 20)
    return Mixture(Heard(voices, noise_level * rng.standard_normal(voices[:, 0].shape)), rate, room)


def output_sirs(found: RoomSeparation, heard: Heard) -> Array:
    """Each output's SIR in dB, when each is given the talker that suits it. Some talkers may get none."""
    voices = np.stack([found.apply(voice) for voice in heard.voices.swapaxes(0, 1)], axis=1)
    table = Heard(voices, heard.noise).sir_table_db
    return table[optimize.linear_sum_assignment(table, maximize=True)]
