"""The cocktail party: sounds are mixed, heard mixed, and heard apart, with or without a room."""

import streamlit as st

from pages.cocktail import listening, panel, room_view
from pages.cocktail.party import Guests, hear_alone
from pages.common import controls, frame, messages, signal_controls, unmixing_view
from pages.common.controls import link
from pages.common.jobs import gather
from pages.common.server.served_files import sound


def party_without_echoes(guests: Guests) -> None:
    with left:
        mixture, method, statistics = panel.choose_mixture()
    sounds = f"{', '.join(guests.names)}; microphones {mixture.alike:g} alike"
    footer = signal_controls.in_one_line(sounds, mixture.snr_db, method, statistics, mixture.seed)
    apart = listening.show_apart(guests, mixture, panel.choose_step(method, statistics), footer)
    for note in apart.unmixing.notes if apart else ():
        messages.warn(note)
    st.caption(
        "Under each waveform, pitch rises to 4 kHz and brighter is louder. The built-in sounds are synthetic. "
        "**This mixing has no echoes** or delays: for those, switch the room on."
    )
    if apart:
        offer_originals(guests)
        st.subheader("How it was done", anchor="how")
        matrices, shares = st.container(key="stale_party_steps").columns([3, 2], gap="medium")
        with matrices:
            unmixing_view.show_matrices(apart.unmixing, "real", footer)
        with shares:
            unmixing_view.show_shares(guests.names, "microphone", apart.mixed_shares, {"": apart.shares}, footer)


def party_in_a_room(guests: Guests) -> None:
    with left:
        snr_db = signal_controls.choose_noise(None)
        method = signal_controls.choose_method()
        seed = controls.seed(help="Another number gives other noise.")
    solved = listening.show_room(guests, method, snr_db, seed)
    st.caption(
        "The room is simulated, and the built-in sounds are synthetic. The plain method is the one that works without "
        "a room. The room method leaves each talker's own echo in."
    )
    if solved:
        offer_originals(guests)
        st.subheader("How the room method works", anchor="how")
        with st.container(key="stale_party_steps"):
            room_view.show_steps(solved, guests.names, listening.room_in_one_line(guests, solved.take, method))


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


left, stage = frame.frame("Cocktail party", "Every microphone hears every sound. Play one, then hear it apart.")
with left:
    help = "Sound takes time to arrive, and arrives again from every wall. Drag a talker or a microphone, and listen."
    in_a_room = controls.switch("In a room, with echoes", "room", help)
    guests = panel.choose_guests()
with stage:
    if in_a_room:
        party_in_a_room(guests)
    else:
        party_without_echoes(guests)
    st.html(f"Next: {link('the same idea on radio signals', 'radio')}, or {link('on your own data', 'data')}.")
