"""The cocktail party: sounds are mixed, heard mixed, and heard apart."""

import streamlit as st

from pages.cocktail import players
from pages.cocktail.party import Apart, hear_alone, hear_apart, hear_mixed, verdict
from pages.cocktail.sidebar import choose_sweep, read_party
from pages.common import messages, unmixing_view
from pages.common.controls import link, tip
from pages.common.jobs import gather, latest
from pages.pool import Failure

messages.introduce(
    "<b>Several sounds at once, and every microphone hears them all.</b> Play a microphone, then an output. "
    "The algorithm was given only the microphones."
)
party, method, statistics = read_party()

left, right = st.columns(2, gap="medium")
with left.container(horizontal=True, vertical_alignment="center", key="mixed_head"):
    st.markdown("**Mixed: what the microphones hear**", help=tip("sir"))
with right.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="apart_head"):
    st.markdown("**Apart, after sweep**", help=tip("sweep"), width="content")
    sweep = choose_sweep()

jobs = (party.job(hear_mixed), party.job(hear_apart, method, statistics, sweep))
mixed, apart = latest("party", jobs, "Mixing and unmixing")
with left:
    if isinstance(mixed, Failure):
        messages.warn(mixed.message)
    elif mixed:
        players.show_tracks(mixed, "mixed", party.noisy)
        st.caption(players.READ_TRACKS)
with right:
    if isinstance(apart, Apart):
        players.show_tracks(apart.tracks, "apart", party.noisy)
        st.markdown(verdict(apart))
        for note in apart.unmixing.notes:
            messages.warn(note)
    elif isinstance(apart, Failure) and apart != mixed:
        messages.warn(apart.message)
st.caption(
    "The built-in voices and tune are synthetic. **This mixing has no echoes** or delays. A real room has both, "
    "and is a harder problem than these algorithms solve."
)

if isinstance(apart, Apart):
    box = st.expander("Hear each sound as it was before mixing", key="alone", on_change="rerun")
    if box.open:
        with box:
            players.show_originals(*gather("alone", [party.job(hear_alone)], "Fetching the sounds"))
    st.subheader("How it was done", anchor="how")
    left, right = st.columns([3, 2], gap="medium")
    with left:
        unmixing_view.show_matrices(apart.unmixing, statistics, "real")
    with right:
        unmixing_view.show_leaks(apart.unmixing, "microphone")
st.html(f"Next: {link('the same idea on radio signals', 'radio')}, or {link('on your own data', 'data')}.")
