"""The controls that say how to read an upload. Their keys hold the file's id, so nothing carries over."""

from typing import Any, NamedTuple

import streamlit as st

from jdcore.files.matrices import MATRIX_LAYOUTS
from jdcore.files.recording import SIGNAL_LAYOUTS
from jdcore.files.text.cells import DECIMAL_MARKS
from pages.common import frame
from pages.data.reading import Question, Reading

KEPT: dict[str, Any] = {"persist_state": "session"}
"""Keeps a control's value while the visitor looks at another page."""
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


class _Offer(NamedTuple):
    """What the channel picker offers. The first `signals` of them are taken by default."""

    names: tuple[str, ...]
    signals: int


def set_options(file_id: str) -> tuple[str | None, dict[str, Any]]:
    """What the file holds, if the visitor says so, and the keywords for its reader."""

    def text(label: str, help: str) -> str | None:
        return st.text_input(label, key=f"{label} {file_id}", placeholder="Automatic", help=help, **KEPT) or None

    def menu(label: str, option: str, choices: tuple[str, ...], help: str) -> str | None:
        return _menu(label, option, choices, f"{label} {file_id}", "Automatic", help=help)

    with frame.menu("Reading options", "reading"):
        help = "A plain table of numbers can be either."
        holds = _HOLDS[st.selectbox("The file holds", list(_HOLDS), key=f"holds {file_id}", help=help, **KEPT)]
        options: dict[str, Any] = {
            "variable": text("Variable or sheet", "Its name in a .mat, .npz or .xlsx file."),
            "layout": menu("Layout", "layout", _LAYOUTS[holds], "Which way round the numbers lie."),
            "decimal": menu("Decimal mark", "decimal", DECIMAL_MARKS, "Is 1,234 about one or a thousand?"),
            "encoding": text("Encoding", "The code page of a text file, such as cp1251."),
        }
        if holds != "matrices":
            options["time"] = text("Time column", "Its name or number, or none.")
            help = "Samples per second, in place of what the file says."
            options["rate"] = st.number_input(
                "Rate in Hz", 1e-6, 1e12, None, 1.0, "%g", f"rate {file_id}", help, placeholder="Automatic", **KEPT
            )
    return holds, {option: value for option, value in options.items() if value is not None}


def answers(key: str) -> dict[str, str]:
    """The answers so far to the questions that `ask` has put."""
    given = {option: st.session_state.get(f"answer {option} {key}") for option in _asked(key)}
    return {option: answer for option, answer in given.items() if answer is not None}


def ask(question: Question | None, settled: dict[str, Any], key: str) -> None:
    """Earlier questions stay on the page once they are answered, so that an answer can be changed."""
    if question:
        _asked(key)[question.option] = question
    if still_open := [asked for option, asked in _asked(key).items() if option not in settled]:
        with st.container(horizontal=True):
            for _, option, choices in still_open:
                _menu(_QUESTIONS.get(option, option), option, choices, f"answer {option} {key}", "Choose", width=320)


def picked_channels(key: str) -> tuple[int, ...] | None:
    """The numbers in the picker, or None while they are the reader's own choice."""
    offer: _Offer | None = st.session_state.get(f"offer {key}")
    picked = tuple(st.session_state.get(f"channels {key}") or ())
    if offer is None or picked in ((), tuple(range(1, offer.signals + 1))):
        return None
    return picked


def pick_channels(reading: Reading | None, key: str) -> None:
    """The picker stays while the file is read again, and if that fails."""
    if reading and reading.is_recording:
        st.session_state.setdefault(f"offer {key}", _Offer(reading.available, len(reading.names)))
    offer: _Offer | None = st.session_state.get(f"offer {key}")
    if offer is None:
        return
    with frame.menu("Channels", "channels"):
        st.multiselect(
            "Channels to separate",
            range(1, len(offer.names) + 1),
            default=range(1, offer.signals + 1),
            format_func=lambda number: f"{number} · {offer.names[number - 1]}",
            key=f"channels {key}",
            help="Remove a faulty channel, or bring back a column that was left out.",
            placeholder="All signals",
            **KEPT,
        )


def _asked(key: str) -> dict[str, Question]:
    questions: dict[str, Question] = st.session_state.setdefault(f"questions {key}", {})
    return questions


def _menu(label: str, option: str, choices: tuple[str, ...], key: str, empty: str, **more: Any) -> str | None:
    # A menu, because buttons would read a file's names as Markdown.
    return st.selectbox(
        label, choices, None, lambda c: _MEANINGS.get((option, c), c), key=key, placeholder=empty, **KEPT, **more
    )
