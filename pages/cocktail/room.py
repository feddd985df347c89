"""The jobs behind the party in a room, and what a listener will notice."""

from typing import NamedTuple

import numpy as np

from jdcore.algorithms import lookup
from jdcore.demos.audio import RATE
from jdcore.demos.room import Heard, Room, record
from jdcore.demos.room_steps import RoomSteps, retrace
from jdcore.separation import separate
from jdcore.separation.room import separate_room
from jdcore.wording import percent
from pages.cocktail.party import Guests, how_far_apart, is_hissing
from pages.cocktail.tracks import Track, make_track
from pages.common.unmixing import FAINT_DB
from pages.pool import checkpoint

SHOWN_HERTZ = range(100, 4001, 50)
# From here on, the echo outlasts the room method's longest window, of half a second.
LONG_ECHO = 0.5


class Take(NamedTuple):
    """One recording in the room."""

    room: Room
    snr_db: float | None = None
    seed: int = 0


class Plain(NamedTuple):
    """The microphones, and the outputs of the method that knows no echoes."""

    mixed: list[Track]
    tracks: list[Track]


class Solved(NamedTuple):
    """The outputs of the room method, and how they came about."""

    take: Take
    label: str
    tracks: list[Track]
    steps: RoomSteps
    failed_share: float


def hear_plain(guests: Guests, take: Take, method: str) -> Plain:
    heard = record(guests.sounds(), take.room, take.snr_db, take.seed)
    unmixing = separate(heard.samples, method, "auto", on_sweep=checkpoint).unmixing
    _check_microphones_differ(len(unmixing), guests)
    loudest = heard.power.argmax(axis=1)
    return Plain(_tracks(heard, loudest.tolist()), _outputs(heard.through(lambda microphones: unmixing @ microphones)))


def hear_solved(guests: Guests, take: Take, method: str) -> Solved:
    heard = record(guests.sounds(), take.room, take.snr_db, take.seed)
    found = separate_room(heard.samples, RATE, method, on_progress=checkpoint)
    _check_microphones_differ(len(found.sources), guests)
    return Solved(
        take=take,
        label=lookup(method).short_label,
        tracks=_outputs(heard.through(found.apply)),
        steps=retrace(heard, found, SHOWN_HERTZ),
        failed_share=float(np.mean(~found.solved)),
    )


def verdict(plain: Plain, solved: Solved) -> str:
    """What a listener will notice of each method, and the likely reason."""
    sentences = [f"With the **plain method**, {how_far_apart(plain.tracks)}"]
    if _falls_short(plain.tracks):
        sentences[0] += ": it can turn a microphone up or down, but cannot undo a delay"
    sentences.append(f"With the **room method**, {how_far_apart(solved.tracks)}")
    if solved.failed_share >= 0.05:
        sentences.append(f"{solved.label} failed at {percent(solved.failed_share)} of the frequencies")
    elif is_hissing(solved.tracks):
        sentences.append("The hiss stays: unmixing cannot remove it, and may raise it")
    elif _falls_short(solved.tracks) and solved.take.room.echo >= LONG_ECHO:
        sentences.append("So long an echo is too much for it; a microphone beside each talker helps")
    elif _falls_short(solved.tracks):
        sentences.append("Try the talkers further from each other, and nearer to the microphones")
    return ". ".join(sentences) + "."


def _falls_short(tracks: list[Track]) -> bool:
    return round(min(track.sir_db for track in tracks)) < FAINT_DB


def _check_microphones_differ(outputs: int, guests: Guests) -> None:
    if outputs < len(guests.names):
        raise ValueError("Two microphones hear exactly the same here, so one is wasted. Move one, or move a talker.")


def _outputs(heard: Heard) -> list[Track]:
    return _tracks(heard, list(range(len(heard.voices))))


def _tracks(heard: Heard, wanted: list[int]) -> list[Track]:
    sir_db = heard.sir_table_db
    snr_db = heard.snr_table_db
    return [
        make_track(signal, heard.voices[row], talker, sir_db[row, talker], snr_db[row, talker])
        for row, (signal, talker) in enumerate(zip(heard.samples, wanted, strict=True))
    ]
