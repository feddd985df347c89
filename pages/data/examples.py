"""Synthetic files for a visitor who has brought none. They are read like any upload."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from jdcore.demos.heartbeats import ELECTRODES, heartbeats
from jdcore.files import matrix_csv, problem_file, separation_file
from jdcore.files.writers import recording_file
from jdcore.problems import make_problem
from pages.data.reading import Question, Reading, read_upload


class Example(NamedTuple):
    file_name: str
    description: str
    content: Callable[[], bytes]


def _heartbeats() -> bytes:
    time, _, leads = heartbeats()
    return matrix_csv(np.vstack([time, leads]).T.round(5), ["time (s)", *ELECTRODES])


def _voices() -> bytes:
    from jdcore.demos.cocktail import RATE, load_clip, mix  # the signal tools are slow to import

    scene = mix({name: load_clip(name) for name in ("train", "weather")})
    return separation_file(scene.sensors, np.eye(2), RATE, ["left", "right"], "wav")


def _room() -> bytes:
    from jdcore.demos.cocktail import RATE, load_clip
    from jdcore.demos.room import Room, record

    talkers = ((1.7, 1.9), (4.3, 1.8))
    microphones = ((2.7, 2.5), (3.3, 2.4))
    heard = record({name: load_clip(name) for name in ("train", "weather")}, Room(talkers, microphones, echo=0.2))
    return recording_file(heard.samples, RATE, ["left", "right"], "wav")


def _matrices() -> bytes:
    problem = make_problem(n=6, k=10, pl_db=30)
    return problem_file(problem.matrices, problem.mixing, problem.diagonals, "mat")


EXAMPLES = {
    "heartbeats": Example(
        "heartbeats.csv",
        "A mother's heart, her baby's, her breathing and mains hum, at four electrodes.",
        _heartbeats,
    ),
    "voices": Example("voices.wav", "Two voices mixed into one stereo file.", _voices),
    "room": Example(
        "room.wav", "Two voices at two microphones in a simulated room. Switch on “Recorded in a room”.", _room
    ),
    "matrices": Example("matrices.mat", "Noisy complex matrices, saved with their true A.", _matrices),
}


def example_file(name: str) -> bytes:
    """The content of one of `EXAMPLES`."""
    return EXAMPLES[name].content()


def read_example(name: str) -> Reading | Question:
    """Read one of `EXAMPLES`. They are small enough to stay in memory."""
    return read_upload(EXAMPLES[name].file_name, example_file(name), None, {})
