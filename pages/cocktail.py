"""The cocktail party: sounds are mixed, heard mixed, and heard apart."""

import streamlit as st

from jdcore.demos.party import Apart, hear_alone, hear_apart, hear_mixed, verdict
from jdcore.pool import Failure
from pages.widgets import cocktail, demo
from pages.widgets.cocktail_controls import choose_sweep, read_party
from pages.widgets.controls import link, tip
from pages.widgets.shell import open_page
from pages.widgets.work import gather

open_page("cocktail")
demo.introduce(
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

jobs = [party.job(hear_mixed), party.job(hear_apart, method, statistics, sweep)]
mixed, apart = demo.latest("party", jobs, "Mixing and unmixing")
with left:
    if isinstance(mixed, Failure):
        demo.warn(mixed.message)
    elif mixed:
        cocktail.show_tracks(mixed, "mixed", party.noisy)
        st.caption(cocktail.READ_TRACKS)
with right:
    if isinstance(apart, Apart):
        cocktail.show_tracks(apart.tracks, "apart", party.noisy)
        st.markdown(verdict(apart))
        for note in apart.account.notes:
            demo.warn(note)
    elif isinstance(apart, Failure) and apart != mixed:
        demo.warn(apart.message)
st.caption(
    "The built-in voices and tune are synthetic. **This mixing has no echoes** or delays. A real room has both, "
    "and is a harder problem than these algorithms solve."
)

if isinstance(apart, Apart):
    box = st.expander("Hear each sound as it was before mixing", key="alone", on_change="rerun")
    if box.open:
        with box:
            cocktail.show_originals(*gather("alone", [party.job(hear_alone)], "Fetching the sounds"))
    st.subheader("How it was done", anchor="how")
    left, right = st.columns([3, 2], gap="medium")
    with left:
        demo.show_matrices(apart.account, statistics, "real")
    with right:
        demo.show_leaks(apart.account, "microphone")
st.html(f"Next: {link('the same idea on radio signals', 'radio')}, or {link('on your own data', 'data')}.")
