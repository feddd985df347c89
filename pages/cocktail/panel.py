"""The cocktail party's controls, and the visitor's own sounds."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.typing import UploadedFile

from jdcore.arrays import Array
from jdcore.demos.audio import LONGEST_SECONDS
from jdcore.demos.cocktail import CLIPS
from pages.cocktail.party import Guests, Listening, Mixture, read_sound
from pages.common import controls, frame, messages, signal_controls
from pages.common.controls import tip
from pages.common.jobs import gather, visitor
from pages.common.parsers import Number, choice_parser
from pages.common.server import uploads
from pages.pool import Failure, Job

MOST_SOUNDS = 4
LARGEST_SOUND_MB = 50
_SWEEPS = (0, 1, 2, 3, 4, 5, 10)


def choose_guests() -> Guests:
    """The built-in clips, and the visitor's own sounds."""
    clips = _choose_clips()
    own_box = st.expander("Add your own sounds")
    own, upload_ids = _own_sounds(own_box)
    if left_out := clips[MOST_SOUNDS - len(own) :]:
        messages.remark([f"The party takes {MOST_SOUNDS} sounds, so yours replace: {', '.join(left_out)}."])
    return Guests(clips[: MOST_SOUNDS - len(own)], own, upload_ids)


def choose_mixture() -> tuple[Mixture, str, str]:
    """The other controls, without a room. Returns the mixture, the method and the statistics."""
    help = (
        "At 0 each microphone favours one sound. At 1 they all hear nearly the same. That costs nothing until "
        "there is noise: unmixing magnifies their small differences, and any noise with them."
    )
    stops = [tenths / 10 for tenths in range(11)]
    with frame.dock():
        alike = controls.stop_slider("Alike microphones", "alike", stops, Mixture().alike, help)
        snr_db = signal_controls.choose_noise(None)
    method = signal_controls.choose_method()
    statistics = signal_controls.choose_statistics("blocks")
    seed = signal_controls.choose_seed()
    return Mixture(alike, snr_db, seed), method, statistics


def choose_step(method: str, statistics: str) -> Listening:
    """The row above the player: after which sweep to listen, and whether the refinement follows."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("Hear the outputs after sweep", help=tip("sweep"), width="content")
        sweep = _choose_sweep()
        if statistics != "auto" or sweep is not None:
            return Listening(method, statistics, sweep, refine=False)
        help = "After the last sweep, `auto` fits a model to each sound and polishes the result. Off: the sweeps alone."
        return Listening(method, statistics, sweep, controls.switch("and the refinement", "refine", help, True))


def _choose_sweep() -> int | None:
    """The sweep to listen after; None for the last. A link may name any."""

    def parse(text: str) -> str:
        return "last" if text.strip().lower() == "last" else str(Number(0, 100, whole=True)(text))

    linked = {controls.from_url("sweep", parse), st.session_state.get("sweep")}
    numbers = {int(sweep) for sweep in linked if sweep and sweep != "last"}.union(_SWEEPS)
    options = [*map(str, sorted(numbers)), "last"]
    chosen = st.segmented_control(
        "Listen after sweep",
        options,
        default="last",
        required=True,
        key="sweep",
        label_visibility="collapsed",
        **controls.BOUND,
    )
    return None if chosen == "last" else int(chosen)


def _choose_clips() -> tuple[str, ...]:
    clip = choice_parser({name: name for name in CLIPS})
    controls.from_url(
        "sounds",
        lambda text: [clip(name) for name in text.split(",") if name],
        lambda names: list(dict.fromkeys(names)) or [""],
    )
    chosen = st.pills(
        "Sounds: two to four",
        list(CLIPS),
        selection_mode="multi",
        default=list(Guests().clips),
        key="sounds",
        help="  \n".join(CLIPS.values()),
        wrap=True,
        **controls.BOUND,
    )
    return tuple(name for name in CLIPS if name in chosen)


def _own_sounds(box: DeltaGenerator) -> tuple[dict[str, Array], tuple[str, ...]]:
    """The visitor's sounds by name, and the ids of their files."""
    jobs = {}
    for name, file in _offer_uploads(box):
        try:
            jobs[name, file.file_id] = Job(read_sound, (name, uploads.received(file)), (visitor(), file.file_id))
        except ValueError as error:
            messages.warn(f"{name}: {error}")
    own: dict[str, Array] = {}
    upload_ids = []
    for (name, file_id), sound in zip(jobs, gather("sounds", list(jobs.values()), "Reading your sounds"), strict=True):
        if isinstance(sound, Failure):
            messages.warn(sound.message)
        elif sound is not None and len(own) == MOST_SOUNDS:
            messages.warn(f"The party takes {MOST_SOUNDS} sounds, so {name} is left out.")
        elif sound is not None:
            while name in own or name in CLIPS:
                name += "′"
            own[name] = sound
            upload_ids.append(file_id)
    return own, tuple(upload_ids)


def _offer_uploads(box: DeltaGenerator) -> list[tuple[str, UploadedFile]]:
    with box:
        recorded = st.audio_input(
            "Record a few seconds",
            help="Browsers lend their microphone only on the server's own computer or over HTTPS. "
            "Elsewhere, upload a file.",
        )
        uploaded = st.file_uploader(
            "Or upload WAV, FLAC, MP3, Ogg or AIFF files",
            accept_multiple_files=True,
            max_upload_size=LARGEST_SOUND_MB,
            key="own_sounds",
            help="One sound in each file. To separate a recording that is mixed already, use [Your data](data).",
        )
        uploads.warn_if_lost("own_sounds")
        st.caption(f"The first {LONGEST_SECONDS} seconds join the party. No other visitor can hear them.")
    files = [("your recording", recorded)] if recorded else []
    return files + [(file.name, file) for file in uploaded]
