"""One side of the cocktail party: a player for each signal, beside its row of one chart."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from jdcore.figures.signals import TIME_AXIS_PIXELS, sounds
from jdcore.wording import decibels, listed
from pages.cocktail.party import Track
from pages.common import messages
from pages.common.chart import chart
from pages.pool import JobResult

READ_TRACKS = (
    "Each row shows loudness over time, above a spectrogram: pitch rises to 4 kHz, and brighter is louder. "
    "SIR compares the named sound with the others in that row: 0 dB is a tie, and 20 dB is clean."
)
_STYLE = """<style>
.st-key-mixed_head, .st-key-apart_head { min-height: 2.3rem; }
.st-key-sweep button { min-height: 2rem; padding: 0 .65rem; }
:has(> .st-key-players_mixed, > .st-key-players_apart) { flex: 0 0 max(38%, 10rem) !important; min-width: 0; }
.jd-track div { white-space: nowrap; overflow: hidden; text-overflow: ellipsis; line-height: 1.3; }
[class*="st-key-track_"] audio { height: 34px; }
[class*="st-key-track_"] audio::-webkit-media-controls-time-remaining-display,
[class*="st-key-track_"] audio::-webkit-media-controls-current-time-display { display: none; }
</style>"""


def show_tracks(tracks: Sequence[Track], side: str, noisy: bool) -> None:
    """Draw the side called "mixed" or "apart"."""
    st.html(_STYLE)
    pitch = min(408 // len(tracks), 170)
    kind = "Output" if side == "apart" else "Microphone"
    with st.container(horizontal=True, wrap=False, gap=None):
        with st.container(key=f"players_{side}", gap=None):
            for number, track in enumerate(tracks, 1):
                with st.container(
                    height=pitch, border=False, gap="xxsmall", key=f"track_{side}_{number}", vertical_alignment="center"
                ):
                    hiss = f" <small>SNR {decibels(track.snr_db)}</small>" if noisy else ""
                    st.html(
                        f'<div class="jd-track"><div><b>{kind} {number}</b>{hiss}</div>'
                        f"<div>SIR <b>{decibels(track.sir_db)}</b> for {escape(track.name)}</div></div>"
                    )
                    st.audio(track.wav, alt=f"{kind} {number}")
        shown = sounds([t.outline for t in tracks], [t.levels for t in tracks], tracks[0].seconds, side == "apart")
        ratios = listed([decibels(track.sir_db) for track in tracks])
        alt = f"The waveform and spectrogram of each {kind.lower()}. Their SIRs are {ratios}."
        chart(shown, side, alt, pitch * len(tracks) + TIME_AXIS_PIXELS)


def show_originals(originals: JobResult[dict[str, bytes]]) -> None:
    if isinstance(originals, dict):
        for column, (name, wav) in zip(st.columns(len(originals)), originals.items(), strict=True):
            with column:
                messages.remark([name])
                st.audio(wav, alt="A sound before mixing")
