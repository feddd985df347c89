"""The top of the data page: choose a file, settle how to read it, and say what was read."""

from contextlib import suppress
from html import escape
from pathlib import PurePath

import streamlit as st
from streamlit.typing import UploadedFile

from jdcore.files import limits
from jdcore.files.errors import quoted_list
from jdcore.files.kinds import RECORDING_FORMATS, TABLE_FORMATS
from jdcore.files.recording import channel_names
from jdcore.wording import counted, short
from pages.common import controls, messages
from pages.common.jobs import gather
from pages.common.server import uploads
from pages.common.server.budget import BUDGET
from pages.common.server.served_files import download
from pages.data import reading_options, upload
from pages.data.examples import EXAMPLES, example_file, read_example
from pages.data.reading import Question, Reading, read_upload
from pages.data.upload import Subject
from pages.pool import Failure, Job, JobResult

_COMPANION_SUFFIXES = {".vhdr": (".eeg", ".vmrk"), ".ahdr": (".eeg", ".amrk"), ".set": (".fdt",)}
_UPLOAD_HELP = (
    f"Recordings: {RECORDING_FORMATS}, {TABLE_FORMATS}. Matrices: {TABLE_FORMATS}. Choose a .vhdr together with its "
    ".eeg, and a .set with its .fdt. No other visitor can see your file, and it is deleted when you leave."
)


def open_file() -> tuple[Subject, Reading] | None:
    """The upload, or else an example. None while it is being read, or if it cannot be."""
    with st.container(horizontal=True, vertical_alignment="bottom", key="choose_file"):
        files = st.file_uploader(
            "Your file", accept_multiple_files=True, key="files", help=_UPLOAD_HELP, max_upload_size=uploads.LARGEST_MB
        )
        help = "Made here, and read like any upload."
        example = controls.choice("Or a synthetic example", "example", {e: e for e in EXAMPLES}, help)
    # Hidden, it keeps its value and its place in the URL.
    hidden = "display: none;" if files else ""
    st.html(f"<style>.st-key-example {{ {hidden} }}</style>")
    with st.container(key="reading", gap="xsmall"):
        uploads.warn_if_lost("files")
        if files:
            return _open_upload(files)
        (found,) = gather("reading", [Job(read_example, (example,))], "Making the example")
        _report(EXAMPLES[example].file_name, found, EXAMPLES[example].description)
    with st.sidebar:
        content = upload.on_demand(example_file, example)
        download("This example's file", content, EXAMPLES[example].file_name, help="A model for your own file.")
    return (Subject(example), found) if isinstance(found, Reading) else None


def state_limits() -> None:
    st.sidebar.caption(
        f"Limits: {uploads.LARGEST_MB:,} MB a file and {BUDGET.unpacked_bytes // 10**6} MB once unpacked; "
        f"{BUDGET.values // 10**6} million values, or {BUDGET.workbook_cells // 10**6} million in a workbook; "
        f"{limits.MAX_CHANNELS} channels; N up to {limits.MAX_N} and K up to {limits.MAX_K:,}. "
        f"The command line takes more values. {uploads.limits_sentence()}"
    )


def _open_upload(files: list[UploadedFile]) -> tuple[Subject, Reading] | None:
    for listed in files:  # The server keeps only the files that a page asks for.
        with suppress(ValueError):
            uploads.received(listed)
    companions = [file for file in files if any(_belongs(file.name, other.name) for other in files)]
    file = _choose_among([file for file in files if not any(file is companion for companion in companions)])
    together = [file, *(companion for companion in companions if _belongs(companion.name, file.name))]
    holds, settled = reading_options.sidebar_options(file.file_id)
    key = f"{file.file_id} {holds}"
    options = reading_options.answers(key) | settled
    picker_key = f"{key} {sorted(options.items())}"  # Another sheet or layout has other channels.
    if channels := reading_options.picked_channels(picker_key):
        options |= {"channels": channels}
    try:
        subject, (path, *other_paths) = upload.keep_all(together, (holds, *options.items()))
    except ValueError as error:
        messages.warn(str(error))
        return None
    beside = {companion.name: kept for companion, kept in zip(together[1:], other_paths, strict=True)}
    job = subject.job(read_upload, (file.name, path, holds, options, beside))
    # The picker's place comes first, so that it stays open while the lines beside it change.
    with st.container(horizontal=True, horizontal_alignment="right"):
        report = st.container(gap="xsmall")
        picker = st.container(width="content")
    with report:
        (found,) = gather("reading", [job], "Reading the file")
        _report(file.name, found)
        reading = found if isinstance(found, Reading) else None
        question = reading.doubt if reading else found
        if isinstance(question, Question):
            messages.warn(question.text)
        reading_options.ask(question if isinstance(question, Question) else None, settled, key)
    with picker:
        reading_options.pick_channels(reading, picker_key)
    return (subject, reading) if reading else None


def _belongs(name: str, header_name: str) -> bool:
    """Tell whether a file could be a companion of this header. A .dat can also be a table of its own."""
    file = PurePath(name.lower())
    header = PurePath(header_name.lower())
    if header.suffix == ".vhdr" and file.suffix in (".dat", ".seg"):
        return file.stem == header.stem
    return file.suffix in _COMPANION_SUFFIXES.get(header.suffix, ())


def _choose_among(files: list[UploadedFile]) -> UploadedFile:
    """The newest file, unless the visitor goes back to another."""
    if len(files) == 1:
        return files[0]
    position = st.sidebar.selectbox(
        "File to read",
        range(len(files)),
        len(files) - 1,
        format_func=lambda position: f"{position + 1} · {files[position].name}",
        key=f"file among {len(files)} up to {files[-1].file_id}",
        help="One file is read at a time: the one added last, unless you choose another.",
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
