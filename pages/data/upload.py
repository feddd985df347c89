"""A visitor's file: where it is kept, and the jobs that work on it."""

import shutil
import tempfile
import uuid
from collections.abc import Callable, Hashable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

import streamlit as st
from streamlit.typing import UploadedFile

from pages.common.jobs import visitor
from pages.common.server import storage, uploads
from pages.pool import Job

T = TypeVar("T")


class Subject(NamedTuple):
    """Stands for the data that a job works on. It holds the visitor for an upload; examples are shared."""

    name: Hashable

    def narrowed(self, *how: Hashable) -> "Subject":
        return Subject((self.name, *how))

    def job(self, function: Callable[..., T], data: tuple[object, ...], *settings: Hashable) -> Job[T]:
        """`function(*data, *settings)`, where this subject determines `data`."""
        return Job(function, (*data, *settings), (self.name, *settings))


class _Workspace(NamedTuple):
    originals: list[Path]
    how: Hashable
    folder: Path


def keep_all(files: Sequence[UploadedFile], how: Hashable) -> tuple[Subject, list[Path]]:
    """The uploads, together in a private folder where workers may leave what they make of them.

    The folder is deleted with the first of them, and when they or `how` they are read change.
    """
    originals = [uploads.received(file) for file in files]
    workspace: _Workspace | None = st.session_state.get("upload workspace")
    if workspace is None or workspace.originals != originals or workspace.how != how:
        if workspace:
            storage.remove(st.session_state.pop("upload workspace").folder)
        workspace = st.session_state["upload workspace"] = _Workspace(originals, how, _folder_with(originals))
    paths = [workspace.folder / f"upload-{number}" for number in range(len(files))]
    return Subject((visitor(), workspace.folder)), paths


def _folder_with(originals: list[Path]) -> Path:
    try:
        folder = Path(tempfile.mkdtemp(dir=originals[0].parent))
        for number, original in enumerate(originals):
            _link(original, folder / f"upload-{number}")
    except OSError as error:
        raise ValueError(storage.could_not_store(error)) from None
    return folder


def _link(original: Path, path: Path) -> None:
    try:
        path.hardlink_to(original)
    except OSError:  # a file system without links
        storage.check_room(original.stat().st_size)
        shutil.copyfile(original, path)


def on_demand(function: Callable[..., T], *args: object) -> Job[T]:
    """A download that a worker builds when its button is pressed, for this visitor alone."""
    return Job(function, args, name=uuid.uuid4().hex)
