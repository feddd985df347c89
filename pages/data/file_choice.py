"""The top of the data page: choose a file, settle how to read it, and say what was read."""

from html import escape
from typing import Any

import streamlit as st
from streamlit.typing import UploadedFile

from jdcore.files import limits
from jdcore.files.errors import quoted_list
from jdcore.files.matrices import MATRIX_LAYOUTS
from jdcore.files.recording import channel_names
from jdcore.files.recording import SIGNAL_LAYOUTS
from jdcore.wording import counted, short
from pages.common import controls, messages
from pages.common.jobs import gather
from pages.data import upload
from pages.data.examples import EXAMPLES, example_file, read_example
from pages.data.reading import Question, Reading, read_upload
from pages.data.upload import Subject
from pages.pool import Failure, Job, JobResult

_HOLDS = {"Work it out": None, "A recording": "recording", "A set of matrices": "matrices"}
_LAYOUTS = {None: SIGNAL_LAYOUTS + MATRIX_LAYOUTS, "recording": SIGNAL_LAYOUTS, "matrices": MATRIX_LAYOUTS}
_QUESTIONS = {
    "variable": "Which variable or sheet?",
    "layout": "Which layout?",
    "decimal": "Which decimal mark?",
    "rate": "Which rate, in Hz?",
}
_MEANINGS = {
    ("layout", "KNN"): "KNN: first axis counts the matrices",
    ("layout", "NNK"): "NNK: last axis counts the matrices",
    ("layout", "columns"): "columns are channels",
    ("layout", "rows"): "rows are channels",
    ("decimal", "."): "point: 1.5",
    ("decimal", ","): "comma: 1,5",
}


def open_file() -> tuple[Subject, Reading] | None:
    """The upload, or else an example. None while it is being read, or if it cannot be."""
    with st.container(horizontal=True, vertical_alignment="bottom", key="choose_file"):
        file = st.file_uploader(
            "Your file",
            help="Recordings: WAV, FLAC, EDF, CSV or other text, .xlsx, .npy, .npz or .mat. Matrices: .npy, .npz, "
            ".mat, text or .xlsx. No other visitor can see your file, and it is deleted when you leave.",
        )
        help = "Made here, and read like any upload."
        example = controls.choice("Or a synthetic example", "example", {e: e for e in EXAMPLES}, help)
    # Hidden, it keeps its value and its place in the URL.
    hidden = "display: none;" if file else ""
    st.html(f"<style>.st-key-example {{ {hidden} }}</style>")
    with st.container(key="reading", gap="xsmall"):
        if file:
            return _open_upload(file)
        upload.forget()
        (found,) = gather("reading", [Job(read_example, (example,))], "Making the example")
        _report(EXAMPLES[example].file_name, found, EXAMPLES[example].description)
    st.sidebar.download_button(
        "This example's file",
        upload.on_demand(example_file, example),
        EXAMPLES[example].file_name,
        on_click="ignore",
        icon=":material/download:",
        help="A model for your own file.",
    )
    return (Subject(example), found) if isinstance(found, Reading) else None


def state_limits() -> None:
    largest = min(st.get_option("server.maxUploadSize") * 10**6, limits.MAX_FILE_BYTES)
    st.sidebar.caption(
        f"Limits: {largest / 1e9:g} GB a file and {limits.MAX_UNPACKED_BYTES / 1e9:g} GB once unpacked; "
        f"{limits.MAX_VALUES // 10**6} million values; {limits.MAX_CHANNELS} channels; "
        f"N up to {limits.MAX_N} and K up to {limits.MAX_K:,}."
    )


def _open_upload(file: UploadedFile) -> tuple[Subject, Reading] | None:
    """A question stays on the page once it is answered, so that the answer can be changed."""
    holds, options = _reading_options(file.file_id)
    name = file.name
    key = f"{file.file_id} {holds}"
    asked: dict[str, Question] = st.session_state.setdefault(f"questions {key}", {})
    answers = {option: st.session_state.get(f"answer {option} {key}") for option in asked}
    chosen = {option: value for option, value in answers.items() if value is not None} | options
    try:
        subject, path = upload.keep(file, (holds, *chosen.items()))
    except ValueError as error:
        messages.warn(str(error))
        return None
    (found,) = gather("reading", [subject.job(read_upload, (name, path, holds, chosen))], "Reading the file")
    question = found.doubt if isinstance(found, Reading) else found
    _report(name, found)
    if isinstance(question, Question):
        asked[question.option] = question
        messages.warn(question.text)
    if still_open := [question for option, question in asked.items() if option not in options]:
        with st.container(horizontal=True):
            for _, option, choices in still_open:
                _menu(_QUESTIONS.get(option, option), option, choices, f"answer {option} {key}", "Choose", width=320)
    return (subject, found) if isinstance(found, Reading) else None


def _menu(label: str, option: str, choices: tuple[str, ...], key: str, empty: str, **more: Any) -> str | None:
    # A menu, because buttons would read a file's names as Markdown.
    return st.selectbox(
        label, choices, None, lambda c: _MEANINGS.get((option, c), c), key=key, placeholder=empty, **more
    )


def _reading_options(file_id: str) -> tuple[str | None, dict[str, Any]]:
    """The keys hold the file's id, so that nothing carries over to the next file."""

    def text(label: str, help: str) -> str | None:
        return st.text_input(label, key=f"{label} {file_id}", placeholder="Automatic", help=help) or None

    def menu(label: str, option: str, choices: tuple[str, ...], help: str) -> str | None:
        return _menu(label, option, choices, f"{label} {file_id}", "Automatic", help=help)

    with st.sidebar:
        help = "A plain table of numbers can be either."
        holds = _HOLDS[st.selectbox("The file holds", list(_HOLDS), key=f"holds {file_id}", help=help)]
        layouts = _LAYOUTS[holds]
        with st.expander("Reading options"):
            options: dict[str, Any] = {
                "variable": text("Variable or sheet", "Its name in a .mat, .npz or .xlsx file."),
                "layout": menu("Layout", "layout", layouts, "Which way round the numbers lie."),
                "decimal": menu("Decimal mark", "decimal", (".", ","), "Is 1,234 about one or a thousand?"),
                "encoding": text("Encoding", "The code page of a text file, such as cp1251."),
            }
            if holds != "matrices":
                options["time"] = text("Time column", "Its name or number, or none.")
                help = "Samples per second, in place of what the file says."
                options["rate"] = st.number_input(
                    "Rate in Hz", 1e-6, 1e12, None, 1.0, "%g", f"rate {file_id}", help, placeholder="Automatic"
                )
    return holds, {option: value for option, value in options.items() if value is not None}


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
