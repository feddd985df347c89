"""The cocktail party's controls, and the visitor's own sounds."""

from collections.abc import Callable, Hashable
from typing import NamedTuple, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from jdcore.arrays import Array
from jdcore.demos.audio import LONGEST_SECONDS
from jdcore.demos.cocktail import CLIPS
from pages.cocktail.party import Mixture, read_sound
from pages.common import controls, messages, signal_controls
from pages.common.jobs import gather, visitor
from pages.common.parsers import Number, choice_parser
from pages.pool import Failure, Job

MOST_SOUNDS = 4
LARGEST_SOUND_MB = 50
_SWEEPS = (0, 1, 2, 3, 4, 5, 10)

T = TypeVar("T")


class Party(NamedTuple):
    mixture: Mixture
    own: dict[str, Array]
    uploads: tuple[str, ...]
    """The ids of the files that `own` came from."""

    @property
    def noisy(self) -> bool:
        return self.mixture.snr_db is not None

    def job(self, function: Callable[..., T], *more: Hashable) -> Job[T]:
        """Visitors share the results for the built-in clips, and never those for their own sounds."""
        owner = (visitor(), self.uploads) if self.own else None
        return Job(function, (self.mixture, self.own, *more), (owner, self.mixture, *more))


def read_party() -> tuple[Party, str, str]:
    """Draw the sidebar. Returns the party, the method and the statistics."""
    with st.sidebar:
        clips = _choose_clips()
        own_box = st.expander("Add your own sounds")
        help = "At 0 each microphone favours one sound. At 1 they all hear nearly the same, and noise hurts more."
        alike = controls.stop_slider("How alike the microphones are", "alike", [s / 10 for s in range(11)], 0.3, help)
        snr_db = signal_controls.choose_noise(None)
        method = signal_controls.choose_method()
        statistics = signal_controls.choose_statistics("blocks")
        seed = signal_controls.choose_seed()
    own, uploads = _own_sounds(own_box)
    if left_out := clips[MOST_SOUNDS - len(own) :]:
        messages.remark([f"The party takes {MOST_SOUNDS} sounds, so yours replace: {', '.join(left_out)}."])
    mixture = Mixture(clips[: MOST_SOUNDS - len(own)], alike, snr_db, seed)
    return Party(mixture, own, uploads), method, statistics


def choose_sweep() -> int | None:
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
        default=["recipe", "train", "tune"],
        key="sounds",
        help="  \n".join(CLIPS.values()),
        wrap=True,
        **controls.BOUND,
    )
    return tuple(name for name in CLIPS if name in chosen)


def _own_sounds(box: DeltaGenerator) -> tuple[dict[str, Array], tuple[str, ...]]:
    with box:
        recorded = st.audio_input(
            "Record a few seconds",
            help="Browsers lend their microphone only on the server's own computer or over HTTPS. "
            "Elsewhere, upload a file.",
        )
        uploaded = st.file_uploader(
            "Or upload WAV or FLAC files",
            accept_multiple_files=True,
            max_upload_size=LARGEST_SOUND_MB,
            help="One sound in each file. To separate a recording that is mixed already, use [Your data](data).",
        )
        st.caption(f"The first {LONGEST_SECONDS} seconds join the party. No other visitor can hear them.")
    files = [("your recording", recorded)] if recorded else []
    files += [(file.name, file) for file in uploaded]
    if len(files) > MOST_SOUNDS:
        messages.warn(f"The party takes {MOST_SOUNDS} sounds, so only your first {MOST_SOUNDS} are used.")
        del files[MOST_SOUNDS:]
    jobs = [Job(read_sound, (name, file.getvalue()), (visitor(), file.file_id)) for name, file in files]
    own: dict[str, Array] = {}
    uploads = []
    for (name, file), sound in zip(files, gather("sounds", jobs, "Reading your sounds"), strict=True):
        if isinstance(sound, Failure):
            messages.warn(sound.message)
        elif sound is not None:
            while name in own or name in CLIPS:
                name += "′"
            own[name] = sound
            uploads.append(file.file_id)
    return own, tuple(uploads)
