"""The top of the data page: choose a file, settle how to read it, and say what was read."""

from contextlib import suppress
from html import escape
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.typing import UploadedFile

from jdcore.files import limits
from jdcore.files.errors import quoted_list
from jdcore.files.kinds import RECORDING_FORMATS, TABLE_FORMATS
from jdcore.files.recording import channel_names
from jdcore.files.source import is_companion
from jdcore.wording import counted, short
from pages.common import controls, frame, messages
from pages.common.jobs import gather
from pages.common.server import uploads
from pages.common.server.budget import BUDGET
from pages.common.server.served_files import download
from pages.data import reading_options, upload
from pages.data.examples import EXAMPLES, example_file, read_example
from pages.data.reading import Question, Reading, read_upload
from pages.data.upload import Subject
from pages.pool import Failure, Job, JobResult

_UPLOAD_HELP = (
    f"Recordings: {RECORDING_FORMATS}, {TABLE_FORMATS}. Matrices: {TABLE_FORMATS}. Choose a .vhdr together with its "
    ".eeg, a .set with its .fdt, or one file for each microphone. No other visitor can see your files."
)
LIMITS = (
    f"Limits: {uploads.LARGEST_MB:,} MB a file and {BUDGET.unpacked_bytes // 10**6} MB once unpacked; "
    f"{BUDGET.values // 10**6} million values, or {BUDGET.workbook_cells // 10**6} million in a workbook; "
    f"{limits.MAX_CHANNELS} channels; N up to {limits.MAX_N} and K up to {limits.MAX_K:,}. "
    f"The command line takes more values. {uploads.limits_sentence()}"
)


class Opened(NamedTuple):
    name: str
    subject: Subject
    reading: Reading


def open_file(example_box: DeltaGenerator) -> Opened | None:
    """The upload, or else an example. None while it is being read, or if it cannot be."""
    with st.container(horizontal=True, vertical_alignment="bottom", key="choose_file"):
        files = _visitors_files()
        help = "Made here, and read like any upload."
        example = controls.choice("Or a synthetic example", "example", {e: e for e in EXAMPLES}, help)
    # The charts are saved from the page's menu. A hidden example keeps its value and its place in the URL.
    hidden = '[data-part="offer"]' + ", .st-key-example" * bool(files)
    st.html(f"<style>:is({hidden}) {{ display: none !important; }}</style>")
    with st.container(key="reading", gap="xsmall"):
        uploads.warn_if_lost("files")
        # The menus have their place from the start, so that one stays open while the lines beside it change.
        with st.container(horizontal=True, horizontal_alignment="right"):
            report, beside = st.container(gap="xsmall"), st.container(horizontal=True, width="content", gap="xsmall")
    if files:
        return _open_upload(files, report, beside)
    name = EXAMPLES[example].file_name
    with report:
        (found,) = gather("reading", [Job(read_example, (example,))], "Making the example")
        _report(name, found, EXAMPLES[example].description)
    with example_box:
        download("This example's file", upload.on_demand(example_file, example), name, "A model for your own file.")
    return Opened(name, Subject(example), found) if isinstance(found, Reading) else None


def _visitors_files() -> list[UploadedFile]:
    """Streamlit empties the uploader when its visitor looks at another page, so the files are remembered here."""
    state = st.session_state
    listed = st.file_uploader(
        "Your files",
        accept_multiple_files=True,
        key="files",
        help=_UPLOAD_HELP,
        on_change=state.pop,  # What the visitor removes is forgotten.
        args=("listed uploads", None),
        max_upload_size=uploads.LARGEST_MB,
    )
    earlier: list[UploadedFile] = state.setdefault("earlier uploads", [])
    earlier += [] if listed else state.get("listed uploads", [])
    state["listed uploads"] = listed
    if earlier:
        st.button(f"Remove {counted(len(earlier), 'earlier file')}", on_click=earlier.clear)
    state[uploads.KEPT] = files = [*earlier, *listed]
    return files


def _open_upload(files: list[UploadedFile], report: DeltaGenerator, beside: DeltaGenerator) -> Opened | None:
    held = []
    for listed in files:  # The server keeps only the files that a page asks for.
        with suppress(ValueError):
            uploads.received(listed)
            held.append(listed.file_id)
    mains = [file for file in files if not any(is_companion(file.name, other.name) for other in files)]
    with beside:
        file = _choose_among(mains)
        holds, settled = reading_options.set_options(file.file_id)
    companions = [other for other in files if is_companion(other.name, file.name)]
    others = [other for other in mains if other is not file and other.file_id in held]
    key = f"{file.file_id} {holds}"
    options = reading_options.answers(key) | settled
    picker_key = f"{key} {sorted(options.items())} {held}"  # Another sheet, layout or file brings other channels.
    if channels := reading_options.picked_channels(picker_key):
        options |= {"channels": channels}
    with report:
        try:
            subject, (path, *paths) = upload.keep_all([file, *companions, *others], (holds, *options.items()))
        except ValueError as error:
            messages.warn(str(error))
            return None
        named = [(other.name, kept) for other, kept in zip(companions + others, paths, strict=True)]
        arguments = (file.name, path, holds, options, dict(named[: len(companions)]), named[len(companions) :])
        (found,) = gather("reading", [subject.job(read_upload, arguments)], "Reading the file")
        reading = found if isinstance(found, Reading) else None
        name = " + ".join(reading.files) if reading and reading.files else file.name
        _report(name, found)
        question = reading.doubt if reading else found
        if isinstance(question, Question):
            messages.warn(question.text)
        reading_options.ask(question if isinstance(question, Question) else None, settled, key)
    with beside:
        reading_options.pick_channels(reading, picker_key)
    return Opened(name, subject, reading) if reading else None


def _choose_among(files: list[UploadedFile]) -> UploadedFile:
    """The newest file, unless the visitor goes back to another."""
    if len(files) == 1:
        return files[0]
    with frame.menu("File", "file"):
        position = st.selectbox(
            "File to read",
            range(len(files)),
            len(files) - 1,
            format_func=lambda position: f"{position + 1} · {files[position].name}",
            key=f"file among {len(files)} up to {files[-1].file_id}",
            help="The one added last, unless you choose another. All files of one channel are read together.",
            **reading_options.KEPT,
        )
    return files[position]


def _report(name: str, found: JobResult[Reading | Question], *more: str) -> None:
    if isinstance(found, Failure):
        messages.warn(found.message)
    if not isinstance(found, Reading):
        return
    field = "complex " if found.is_complex else ""
    if found.is_recording:
        channels, samples = found.shape
        pace = f"at {found.rate:g} Hz ({short(samples / found.rate, 3)} s)" if found.rate else "at an unknown rate"
        what = f"{counted(channels, f'{field}channel')} of {samples:,} samples {pace}"
        if list(found.names) != channel_names([""] * channels):
            what += f": {quoted_list(found.names)}"
    else:
        k, n, _ = found.shape
        truth = "with the true A" if found.mixing is not None else "with no true A"
        what = f"K = {k:,} {field or 'real '}{'matrix' if k == 1 else 'matrices'} of N = {n}, {truth}"
    st.html(f'<div class="jd-read"><b>{escape(name)}</b> holds {escape(what)}.</div>')
    messages.remark([*more, *found.notes])
