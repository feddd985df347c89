"""The party with and without a room, each computed and drawn by one call."""

from collections.abc import Callable, Hashable
from typing import TypeVar

import streamlit as st

from pages.cocktail import party, room
from pages.cocktail.floor_plan import floor_plan
from pages.cocktail.party import Apart, Guests, Listening, Mixture
from pages.cocktail.player import Side, player
from pages.cocktail.room import Plain, Solved, Take
from pages.common import messages
from pages.common.jobs import latest, visitor
from pages.common.signal_controls import in_one_line
from pages.pool import Failure, Job, JobResult

T = TypeVar("T")


def job(function: Callable[..., T], guests: Guests, *settings: Hashable) -> Job[T]:
    """Visitors share the results for the built-in clips, and never those for their own sounds."""
    owner = (visitor(), guests.uploads) if guests.own else None
    return Job(function, (guests, *settings), (owner, guests.names, *settings))


def show_apart(guests: Guests, mixture: Mixture, listening: Listening, footer: str) -> Apart | None:
    """The player with its switch between mixed and apart, and the verdict. Returns the outputs once they are in."""
    jobs = (job(party.hear_mixed, guests, mixture), job(party.hear_apart, guests, mixture, listening))
    mixed, apart = latest("party", jobs, "Mixing and unmixing", ("apart", guests.names))
    with st.container(key="stale_party", gap="xsmall"):
        if isinstance(mixed, list):
            sides = [Side("Mixed: what the microphones hear", "Microphone", mixed)]
            if isinstance(apart, Apart):
                sides.append(Side("Apart: what the algorithm makes of them", "Output", apart.tracks))
            player(guests.names, sides, footer, spectrograms=True)
        _warn_of(mixed, apart)
        if not isinstance(apart, Apart):
            return None
        st.markdown(party.verdict(apart, mixture))
    return apart


def show_room(guests: Guests, method: str, snr_db: float | None, seed: int) -> Solved | None:
    """The floor plan beside the player, and the verdict. Returns the room method's outputs once they are in."""
    plan_column, player_column = st.columns([3, 7], gap="small")
    with plan_column:
        take = Take(floor_plan(guests.names), snr_db, seed)
    jobs = (job(room.hear_solved, guests, take, method), job(room.hear_plain, guests, take, method))
    solved, plain = latest("party", jobs, "Recording and unmixing", ("room", guests.names))
    with player_column.container(key="stale_party"):
        if isinstance(plain, Plain):
            sides = [Side("Mixed", "Microphone", plain.mixed), Side("Plain method", "Output", plain.tracks)]
            if isinstance(solved, Solved):
                sides.append(Side("Room method", "Output", solved.tracks))
            player(guests.names, sides, room_in_one_line(guests, take, method))
        _warn_of(plain, solved)
    if not (isinstance(plain, Plain) and isinstance(solved, Solved)):
        return None
    st.container(key="stale_party_verdict").markdown(room.verdict(plain, solved))
    return solved


def room_in_one_line(guests: Guests, take: Take, method: str) -> str:
    sounds = f"{', '.join(guests.names)}; echo {take.room.echo:g} s"
    return in_one_line(sounds, take.snr_db, method, "each frequency", take.seed)


def _warn_of(*results: JobResult[object]) -> None:
    for message in dict.fromkeys(result.message for result in results if isinstance(result, Failure)):
        messages.warn(message)
