"""The cocktail party: sounds are mixed, heard mixed, and heard apart, with or without a room."""

import streamlit as st

from pages.cocktail import listening, room_view, sidebar
from pages.cocktail.party import Guests, hear_alone
from pages.common import controls, messages, signal_controls, unmixing_view
from pages.common.controls import link, tip
from pages.common.jobs import gather
from pages.common.server.served_files import sound

PLAYER_HEIGHT = 455


def party_without_echoes(guests: Guests) -> None:
    mixture, method, statistics = sidebar.choose_mixture()
    wanted = sidebar.choose_step(method, statistics)
    apart = listening.show_apart(guests, mixture, wanted, PLAYER_HEIGHT, spectrograms=True)
    for note in apart.unmixing.notes if apart else ():
        messages.warn(note)
    st.caption(
        "Under each waveform, pitch rises to 4 kHz and brighter is louder. The built-in sounds are synthetic. "
        "**This mixing has no echoes** or delays: for those, switch the room on.",
        help=tip("sir"),
    )
    if apart:
        offer_originals(guests)
        st.subheader("How it was done", anchor="how")
        left, right = st.columns([3, 2], gap="medium")
        with left:
            unmixing_view.show_matrices(apart.unmixing, statistics, "real")
        with right:
            unmixing_view.show_leaks(apart.unmixing, "microphone")


def party_in_a_room(guests: Guests) -> None:
    with st.sidebar:
        snr_db = signal_controls.choose_noise(None)
        method = signal_controls.choose_method()
        seed = controls.seed(help="Another number gives other noise.")
    solved = listening.show_room(guests, PLAYER_HEIGHT, method, snr_db, seed)
    st.caption(
        "The room is simulated, and the built-in sounds are synthetic. The plain method is the one that works without "
        "a room. The room method leaves each talker's own echo in.",
        help=tip("sir"),
    )
    if solved:
        offer_originals(guests)
        st.subheader("How the room method works", anchor="how")
        room_view.show_steps(solved, guests.names)


def offer_originals(guests: Guests) -> None:
    box = st.expander("Hear each sound as it was before mixing", key="alone", on_change="rerun")
    if not box.open:
        return
    (originals,) = gather("alone", [listening.job(hear_alone, guests)], "Fetching the sounds")
    if isinstance(originals, dict):
        for column, (name, wav) in zip(box.columns(len(originals)), originals.items(), strict=True):
            with column:
                messages.remark([name])
                sound(wav, "A sound before mixing")


with st.container(horizontal=True, vertical_alignment="center"):
    opening = st.container()
    help = "Sound takes time to arrive, and arrives again from every wall. That needs another method."
    in_a_room = controls.switch("**In a room**", "room", help)
with opening:
    if in_a_room:
        messages.introduce("<b>Now the sounds arrive late, and echo.</b> Drag a talker or a microphone, and listen.")
    else:
        messages.introduce("<b>Every microphone hears every sound.</b> Play one, then switch to Apart.")
guests = sidebar.choose_guests()
if in_a_room:
    party_in_a_room(guests)
else:
    party_without_echoes(guests)
st.html(f"Next: {link('the same idea on radio signals', 'radio')}, or {link('on your own data', 'data')}.")
