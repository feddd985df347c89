"""Visitors' files: kept on disk, within limits, and deleted when their visitor leaves.

Streamlit would hold each file in memory, with no total, until long after. So a middleware takes the content on its
way in and hands Streamlit an empty file of the same name. A page asks `received` for the real one.
"""

import asyncio
import re
import time
import uuid
from collections.abc import AsyncIterator
from dataclasses import dataclass, field
from pathlib import Path

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.typing import UploadedFile

from pages.common.server import leases, storage
from pages.pool.machine import LIMITS, MB, amount

KEPT = "kept uploads"
LARGEST_MB = min(LIMITS.job_bytes // 2, LIMITS.storage_bytes // 4) // MB
_VISITOR_BYTES = 2 * LARGEST_MB * MB
_VISITOR_FILES = 100
_LONGEST_SILENCE = 30.0  # seconds
_SLOWEST = 10_000  # bytes a second
_PIECE = 2 * MB  # what is gathered for one write to the disk
_FRAMING = 10_000  # bytes; more than a form has around its file
_ADDRESS = re.compile(r".*/_stcore/upload_file/(?P<session>[^/]+)/(?P<file_id>[^/]+)")
_GONE = "The server no longer has your file: it restarted, or the connection was lost. Remove it and upload it again."


@dataclass
class _Upload:
    session: str
    folder: Path
    refusal: str = ""
    arrival: leases.Lease = field(default_factory=leases.Lease)
    """Keeps the file until its page asks for it."""


_uploads: leases.ExpiringStore[_Upload] = leases.ExpiringStore(lambda upload: storage.remove(upload.folder))


def received(file: UploadedFile) -> Path:
    """Where the file is, alone in a folder that is deleted with it. Call this on every run that needs the file.

    Raises ValueError, with a sentence for the visitor, if the file was refused or is gone.
    """
    upload = _uploads.hold(file.file_id, leases.current())
    if upload is None or not upload.folder.exists():
        raise ValueError((upload and upload.refusal) or _GONE)
    upload.arrival.ends = 0
    return upload.folder / "upload"


def warn_if_lost(key: str) -> None:
    """Call this after the uploader with this key. Having lost a file, Streamlit returns none but still lists it."""
    listed = st.session_state.get(key) or []
    files = listed if isinstance(listed, list) else [listed]
    if not all(isinstance(file, UploadedFile) for file in files):
        st.warning(_GONE)


def limits_sentence() -> str:
    return f"Your files together may take {amount(_VISITOR_BYTES)}, and are deleted when you leave."


def hold_kept() -> None:
    """Keep the files that a page has listed under `KEPT`, while their visitor looks at other pages."""
    for file in st.session_state.get(KEPT, ()):
        _uploads.hold(file.file_id, leases.current())


def tidy() -> None:
    _uploads.tidy()


class StoreUploads:
    """Middleware around Streamlit's upload route. Nothing is stored or deleted until that has checked who is asking."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        address = _ADDRESS.fullmatch(scope["path"]) if scope["type"] == "http" else None
        if address is None:
            return await self._app(scope, receive, send)
        session, file_id = address.groups()

        async def receive_emptied() -> Message:
            """Streamlit asks for the body only once it has accepted the session and its token."""
            announced = int(Headers(scope=scope).get("content-length") or 0)
            return {"type": "http.request", "body": await _take(session, file_id, announced, _pieces(receive))}

        async def send_and_delete(message: Message) -> None:
            upload = _uploads.get(file_id)
            if message.get("status") == 204 and upload and upload.session == session:
                _uploads.release(file_id)
            await send(message)

        method = scope["method"]
        await self._app(
            scope, receive_emptied if method == "PUT" else receive, send_and_delete if method == "DELETE" else send
        )


async def _pieces(receive: Receive) -> AsyncIterator[bytes]:
    """The request's body. Each byte earns a little time, so a trickle is cut off as a silence is."""
    deadline = time.monotonic() + _LONGEST_SILENCE
    piece = bytearray()
    message: Message = {"more_body": True}
    while message.get("more_body"):
        try:
            message = await asyncio.wait_for(receive(), deadline - time.monotonic())
        except TimeoutError:
            raise HTTPException(408, "The upload stalled.", {"Connection": "close"}) from None
        if message["type"] == "http.disconnect":
            raise HTTPException(400)
        piece += message["body"]
        deadline = min(deadline + len(message["body"]) / _SLOWEST, time.monotonic() + _LONGEST_SILENCE)
        if len(piece) >= _PIECE or not message.get("more_body"):
            yield bytes(piece)
            piece.clear()


async def _take(session: str, file_id: str, announced: int, pieces: AsyncIterator[bytes]) -> bytes:
    """Store the form's one file, or note why not. Returns the form without the file's content."""
    await run_in_threadpool(tidy)  # the file that this one replaces makes room for it
    if _uploads.get(file_id) or len(_folders_of(session)) >= _VISITOR_FILES:
        raise HTTPException(400, f"One visitor may upload {_VISITOR_FILES} files, each once.")
    upload = _Upload(session, storage.folder() / f"upload-{uuid.uuid4().hex}")
    upload.folder.mkdir()
    _uploads.put(file_id, upload, upload.arrival)
    try:
        first = await anext(pieces)
        head, blank_line, _ = first[:_FRAMING].partition(b"\r\n\r\n")
        opening, closing = head + blank_line, b"\r\n" + head.partition(b"\r\n")[0] + b"--\r\n"
        unwritten = first[len(opening) :]
        size = 0
        async for piece in pieces:  # even of a refused file, as a browser hears no answer until it has sent it all
            unwritten += piece
            content, unwritten = unwritten[: -len(closing)], unwritten[-len(closing) :]
            size += len(content)
            if size > max(announced, _VISITOR_BYTES):
                raise HTTPException(413, "File too large")
            await run_in_threadpool(_append, upload, content, max(size, announced - len(opening + closing)))
        if not blank_line or not unwritten.endswith(closing):
            raise HTTPException(400, "This is not a form with one file.")
        content = unwritten.removesuffix(closing)
        await run_in_threadpool(_append, upload, content, size + len(content))
    except BaseException:
        _uploads.release(file_id)
        raise
    upload.arrival.end_soon()
    return opening + closing


def _folders_of(session: str) -> list[Path]:
    return [upload.folder for upload in _uploads.values() if upload.session == session]


def _append(upload: _Upload, content: bytes, whole_size: int) -> None:
    """Only what has arrived takes up room. The size that was announced can refuse a file, but reserves nothing."""
    if upload.refusal:
        return
    try:
        to_come = whole_size - storage.used_bytes(upload.folder)
        if whole_size > LARGEST_MB * 2**20:  # the megabytes of Streamlit's own check in the browser
            raise ValueError(f"This file has {amount(whole_size)}, and the limit here is {LARGEST_MB:,} MB.")
        if storage.used_bytes(*_folders_of(upload.session)) + to_come > _VISITOR_BYTES:
            raise ValueError(f"Your files together may take {amount(_VISITOR_BYTES)}. Remove one, and try again.")
        storage.check_room(to_come)
        with (upload.folder / "upload").open("ab") as file:
            file.write(content)
    except (OSError, ValueError) as error:
        upload.refusal = storage.could_not_store(error) if isinstance(error, OSError) else str(error)
        storage.remove(upload.folder)
