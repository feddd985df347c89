"""The party in a room: every microphone hears every talker late, and again from each wall."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from scipy import signal

from jdcore.arrays import Array, number_between, whole_number
from jdcore.demos.audio import RATE
from jdcore.demos.cocktail import equally_loud
from jdcore.demos.scene import DECIBEL_LIMIT
from jdcore.separation.room.ordering import best_order

Place = tuple[float, float]
"""Metres from the floor's left and from its far side."""

FLOOR = (6.0, 5.0)
"""Where talkers and microphones may stand, in metres. It is the whole of a small room, or the middle of a hall."""
CEILING = 2.8
MOUTH_HEIGHT = 1.5
MICROPHONE_HEIGHT = 1.2
LONGEST_ECHO = 1.2
# A longer echo comes from harder walls and, beyond this, from a larger room too.
SMALL_ROOM_ECHO = 0.3
# The work grows with the cube of this. Even in the hall, what it leaves out starts over 35 dB down.
MOST_REFLECTIONS = 50


class Room(NamedTuple):
    talkers: tuple[Place, ...]
    microphones: tuple[Place, ...]
    echo: float
    """The reverberation time by Sabine's formula: the seconds in which a sound dies away by 60 dB."""


class Heard(NamedTuple):
    """Some signals, each taken apart into what it holds of every talker and of the noise."""

    voices: Array
    """(signals, talkers, samples)"""
    noise: Array
    """(signals, samples)"""

    @property
    def samples(self) -> Array:
        return self.voices.sum(axis=1) + self.noise

    @property
    def power(self) -> Array:
        """(signals, talkers)"""
        return np.einsum("stn,stn->st", self.voices, self.voices)

    @property
    def sir_table_db(self) -> Array:
        """(signals, talkers): each talker's power in each signal over that of the others, echoes included."""
        power = self.power
        others = power @ (1 - np.eye(power.shape[1]))
        return _decibels(power, others)

    @property
    def snr_table_db(self) -> Array:
        """(signals, talkers): each talker's power in each signal over that of the noise."""
        return _decibels(self.power, np.square(self.noise).sum(axis=1, keepdims=True))

    def in_talkers_order(self) -> "Heard":
        """The signals reordered, so that each talker has the one that suits it."""
        order = best_order(self.sir_table_db)
        return Heard(self.voices[order], self.noise[order])

    def through(self, unmix: Callable[[Array], Array]) -> "Heard":
        """The outputs of a linear unmixing, which treats every part of a sum as it would treat it alone."""
        voices = np.stack([unmix(voice) for voice in self.voices.swapaxes(0, 1)], axis=1)
        return Heard(voices, unmix(self.noise)).in_talkers_order()


def room_size(echo: float) -> Array:
    """The width, depth and height in metres of the room that has this echo."""
    return np.array([*FLOOR, CEILING]) * np.sqrt(max(echo / SMALL_ROOM_ECHO, 1))


def record(
    sounds: Mapping[str, Array], room: Room, snr_db: float | None = None, seed: int = 0, size: Array | None = None
) -> Heard:
    """What the microphones hear when each talker plays one of the sounds, equally loud.

    `snr_db` and `seed` are as in `cocktail.mix`. `size` replaces `room_size`, for a small room with a long echo.
    """
    sources = equally_loud(sounds)
    if len(room.talkers) != len(sources):
        raise ValueError(f"The room has {len(room.talkers)} talkers for {len(sources)} sounds. Give one place each.")
    echo = number_between(room.echo, "echo", 0, LONGEST_ECHO)
    responses = impulse_responses(room, room_size(echo) if size is None else size)
    voices = np.empty((len(responses), *sources.shape))
    for microphone, talker in np.ndindex(voices.shape[:2]):
        voices[microphone, talker] = signal.oaconvolve(sources[talker], responses[microphone][talker])[
            : voices.shape[2]
        ]
    noise = np.zeros((len(voices), voices.shape[2]))
    if snr_db is not None:
        hiss = np.random.default_rng(whole_number(seed, "seed", 0)).standard_normal(noise.shape)
        noise = hiss * voices.sum(axis=1).std(axis=1, keepdims=True) * 10 ** (-snr_db / 20)
    return Heard(voices, noise)


def impulse_responses(room: Room, size: Array) -> list[list[Array]]:
    """[microphone][talker], by the image source method."""
    import pyroomacoustics  # slow to import

    # Sabine's formula cannot give an echo shorter than this, even with walls that swallow everything.
    shortest_echo = 0.162 * size.prod() / (2 * size @ np.roll(size, 1))
    absorption = 1.0
    reflections = 0
    if room.echo > shortest_echo:
        absorption, reflections = pyroomacoustics.inverse_sabine(room.echo, size)
    walls = pyroomacoustics.Material(absorption)
    box = pyroomacoustics.ShoeBox(size, RATE, materials=walls, max_order=min(reflections, MOST_REFLECTIONS))
    corner = (size[:2] - FLOOR) / 2
    for place in room.talkers:
        box.add_source([*(corner + _on_the_floor(place)), MOUTH_HEIGHT])
    for place in room.microphones:
        box.add_microphone([*(corner + _on_the_floor(place)), MICROPHONE_HEIGHT])
    box.compute_rir()
    return list(box.rir)


def _decibels(wanted: Array, unwanted: Array) -> Array:
    with np.errstate(divide="ignore"):
        return (10 * np.log10(wanted / unwanted)).clip(-DECIBEL_LIMIT, DECIBEL_LIMIT)


def _on_the_floor(place: Place) -> Array:
    point = np.array(place)
    if not ((point > 0) & (point < FLOOR)).all():
        raise ValueError(f"{place} is outside the floor of {FLOOR[0]:g} × {FLOOR[1]:g} m. Move it inside.")
    return point
