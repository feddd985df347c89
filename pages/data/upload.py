"""A visitor's file: where it is kept, and the jobs that work on it."""

import tempfile
import time
import uuid
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import NamedTuple, TypeVar

import streamlit as st
from streamlit.typing import UploadedFile

from pages.common.jobs import POOL, visitor
from pages.pool import Failure, Job

T = TypeVar("T")
_DOWNLOAD_PATIENCE = 180  # seconds; the browser gives up then


class Subject(NamedTuple):
    """Stands for the data that a job works on. It holds the visitor for an upload; examples are shared."""

    name: Hashable

    def narrowed(self, *how: Hashable) -> "Subject":
        return Subject((self.name, *how))

    def job(self, function: Callable[..., T], data: tuple[object, ...], *settings: Hashable) -> Job[T]:
        """`function(*data, *settings)`, where this subject determines `data`."""
        return Job(function, (*data, *settings), (self.name, *settings))


def _discard(folder: tempfile.TemporaryDirectory[str]) -> None:
    folder.cleanup()


@st.cache_resource(scope="session", max_entries=1, on_release=_discard, show_spinner=False)
def _folder(file_id: str, how: Hashable, _content: bytes) -> tempfile.TemporaryDirectory[str]:
    folder = tempfile.TemporaryDirectory(prefix="jdcore-", ignore_cleanup_errors=True)
    Path(folder.name, "upload").write_bytes(_content)
    return folder


def keep(file: UploadedFile, how: Hashable) -> tuple[Subject, Path]:
    """Put an upload in a private folder, where workers can reach it without its being pickled for each job.

    The folder is deleted when the file is replaced or forgotten, when `how` it is read changes, and when the
    visitor leaves.
    """
    try:
        path = Path(_folder(file.file_id, how, file.getvalue()).name, "upload")
    except OSError as error:
        raise ValueError(f"The server could not store the file ({error.strerror}). Try a smaller one.") from None
    return Subject((visitor(), path)), path


def forget() -> None:
    _folder.clear()


def on_demand(function: Callable[..., bytes | Path], *args: object) -> Callable[[], bytes]:
    """A download that a worker builds when its button is pressed."""
    owner = visitor()

    def fetch() -> bytes:
        purpose = uuid.uuid4().hex
        deadline = time.monotonic() + _DOWNLOAD_PATIENCE
        job = Job(function, args, (owner, purpose))
        while (result := POOL.want(owner, purpose, [job])[0]) is None and time.monotonic() < deadline:
            time.sleep(0.05)
        POOL.want(owner, purpose, [])
        if result is None:
            raise ValueError("The file took too long to build.")
        if isinstance(result, Failure):
            raise ValueError(result.message)
        if isinstance(result, bytes):
            return result
        content = result.read_bytes()
        result.unlink()
        return content

    return fetch
