"""The party in a room, checked against geometry and against the sound that is served."""

import io

import numpy as np
import pytest
import soundfile
from scipy import signal

from jdcore.demos.cocktail import RATE
from jdcore.demos.room import Room, record
from pages.cocktail import room
from pages.cocktail.party import Guests
from pages.common.unmixing import others_in_words

GUESTS = Guests(("recipe", "train"))
ROOM = Room(talkers=((1.7, 1.9), (4.3, 1.8)), microphones=((2.7, 2.5), (3.3, 2.4)), echo=0.2)


def clicks():
    sounds = np.zeros((2, 2 * RATE))
    sounds[0, :2] = sounds[1, 2:4] = 1, -1
    return dict(zip("ab", sounds, strict=True))


def test_without_walls_a_sound_is_as_late_and_as_faint_as_its_distance():
    near, far = record(clicks(), Room(((1, 1), (5, 4)), ((2, 1), (5, 1)), 0)).voices[:, 0]
    near_metres, far_metres = np.hypot([1, 4], 0.3)
    lag = signal.correlate(far, near).argmax() - len(near) + 1
    assert lag == pytest.approx(RATE * (far_metres - near_metres) / 343, abs=1)
    assert near.std() / far.std() == pytest.approx(far_metres / near_metres, rel=0.1)


@pytest.mark.parametrize("echo", [0.25, 1.2])
def test_the_echo_lasts_about_as_long_as_the_slider_says(echo):
    heard = record(clicks(), ROOM._replace(echo=echo)).voices[0, 1]
    left = np.cumsum(heard[::-1] ** 2)[::-1] / np.sum(heard**2)
    seconds_for_20_db = (np.argmax(left < 10**-2.5) - np.argmax(left < 10**-0.5)) / RATE
    assert 3 * seconds_for_20_db == pytest.approx(echo, rel=0.35)


def test_the_plain_method_fails_and_the_room_method_works():
    take = room.Take(ROOM)
    plain = room.hear_plain(GUESTS, take, "cjdi")
    solved = room.hear_solved(GUESTS, take, "cjdi")
    assert max(track.sir_db for track in plain.tracks) < 6
    assert "still a jumble: it can turn" in room.verdict(plain, solved)
    for track, voice in zip(solved.tracks, record(GUESTS.sounds(), ROOM).voices[0], strict=True):
        served, _ = soundfile.read(io.BytesIO(track.wav))
        assert np.corrcoef(served, voice)[0, 1] > 0.98
        assert track.sir_db > 18
        assert track.layers[track.wanted].sum() > 0.9 * track.layers.sum()

    steps = solved.steps
    speech = (steps.hertz > 200) & (steps.hertz < 4000)
    assert np.mean(steps.sorted_talkers[speech] == [0, 1]) > 0.95
    assert steps.unsorted_sir_db + 5 < steps.sorted_sir_db
    assert steps.frequencies[500].share_after < steps.frequencies[500].share_before / 3


@pytest.mark.parametrize("hear", [room.hear_plain, room.hear_solved])
def test_microphones_in_one_place_are_explained(hear):
    with pytest.raises(ValueError, match="hear exactly the same"):
        hear(GUESTS, room.Take(ROOM._replace(microphones=((3, 3), (3, 3)))), "cjdi")


def test_a_leak_is_put_in_words():
    assert others_in_words(-1, 3) == "the others are as loud"
    assert others_in_words(-8, 3) == "the others are louder"
    assert others_in_words(25, 2) == "the other is barely there"
