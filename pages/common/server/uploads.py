"""Visitors' files: kept on disk, within a total, and deleted when their visitor leaves.

Streamlit would hold each file in memory, with no total, until long after. So a middleware takes the file on its
way in and hands Streamlit an empty one of the same name. A page asks `received` for the real one.
"""

import re
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders, UploadFile
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.typing import UploadedFile

from pages.common.server import leases, storage
from pages.pool.machine import JOB_BYTES, MEMORY_BYTES

TOTAL_BYTES = int(float(f"{MEMORY_BYTES / 4:.1g}"))
"""About a quarter of the memory, since many systems keep their temporary folder there."""
LARGEST_MB = min(JOB_BYTES, TOTAL_BYTES) // 2 // 10**6
_ADDRESS = re.compile(r".*/_stcore/upload_file/[^/]+/(?P<file_id>[^/]+)")
_GONE = "The server no longer has your file: it restarted, or the connection was lost. Remove it and upload it again."


@dataclass
class _Upload:
    size: int = 0
    folder: Path | None = None
    refusal: str = ""
    arrival: leases.Lease = field(default_factory=leases.Lease)
    """Keeps the file until its page asks for it."""


def _discard(upload: _Upload) -> None:
    if upload.folder:
        storage.remove(upload.folder)


_uploads: leases.Shelf[_Upload] = leases.Shelf(_discard)


def received(file: UploadedFile) -> Path:
    """Where the file is, alone in a folder that is deleted with it. Call this on every run that needs the file.

    Raises ValueError, with a sentence for the visitor, if the file was refused or is gone.
    """
    upload = _uploads.hold(file.file_id, leases.current())
    if upload and upload.refusal:
        raise ValueError(upload.refusal)
    if upload is None or upload.folder is None or not upload.folder.exists():
        raise ValueError(_GONE)
    upload.arrival.ends = 0
    return upload.folder / "upload"


def warn_if_lost(key: str) -> None:
    """Call this after the uploader with this key. Having lost a file, Streamlit returns none but still lists it."""
    listed = st.session_state.get(key) or []
    files = listed if isinstance(listed, list) else [listed]
    if not all(isinstance(file, UploadedFile) for file in files):
        st.warning(_GONE)


def limits_sentence() -> str:
    return f"All visitors' files together may take {_amount(TOTAL_BYTES)}; yours is deleted when you leave."


def could_not_store(error: OSError) -> str:
    return f"The server could not store the file ({error.strerror}). Try a smaller one."


def tidy() -> None:
    _uploads.tidy()


class StoreUploads:
    """Middleware around Streamlit's upload route, which still checks who is asking."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        address = _ADDRESS.fullmatch(scope["path"]) if scope["type"] == "http" else None
        if address and scope["method"] == "PUT":
            return await self._take(address["file_id"], Request(scope, receive), send)
        if address and scope["method"] == "DELETE":
            _uploads.release(address["file_id"])
        await self._app(scope, receive, send)

    async def _take(self, file_id: str, request: Request, send: Send) -> None:
        size = request.headers.get("content-length", "")
        if not size.isdecimal() or _uploads.get(file_id):
            return await Response(status_code=400)(request.scope, request.receive, send)
        await run_in_threadpool(tidy)  # the file that this one replaces makes room for it
        upload = _admit(int(size))
        _uploads.put(file_id, upload, upload.arrival)

        async def watch(message: Message) -> None:
            if message["type"] == "http.response.start" and message["status"] >= 400:
                _uploads.release(file_id)
            await send(message)

        try:
            file_name = await _read(request, upload)
            await self._pass_on_empty(request.scope, file_name, watch)
        except (ClientDisconnect, HTTPException):
            await Response(status_code=400)(request.scope, request.receive, watch)
        finally:
            upload.arrival.end_soon()

    async def _pass_on_empty(self, scope: Scope, file_name: str, send: Send) -> None:
        quoted = re.sub(r'(["\\])', r"\\\1", " ".join(file_name.splitlines()))
        body = f'--x\r\nContent-Disposition: form-data; name="file"; filename="{quoted}"\r\n\r\n\r\n--x--\r\n'.encode()
        headers = MutableHeaders(scope=scope)
        headers["content-type"] = "multipart/form-data; boundary=x"
        headers["content-length"] = str(len(body))

        async def receive() -> Message:
            return {"type": "http.request", "body": body}

        await self._app(scope, receive, send)


def _admit(size: int) -> _Upload:
    free = TOTAL_BYTES - sum(upload.size for upload in _uploads.things())
    if size <= free:
        return _Upload(size)
    return _Upload(
        refusal=f"The server has no room for this file of {_amount(size)}: all visitors' files together may take "
        f"{_amount(TOTAL_BYTES)}, and {_amount(free)} is free. Upload it again later, or use jdcore's command line."
    )


async def _read(request: Request, upload: _Upload) -> str:
    """Store the request's file, or note why not. Returns its name."""
    if upload.refusal:
        async for _ in request.stream():  # a browser hears no answer until it has sent everything
            pass
        return "your file"
    try:
        async with request.form(max_files=1) as form:
            file = next(iter(form.values()), None)
            if not isinstance(file, UploadFile):
                raise HTTPException(400)
            await run_in_threadpool(_write, file.file, upload)
            return file.filename or "your file"
    except OSError as error:
        upload.refusal = could_not_store(error)
        return "your file"


def _write(content: BinaryIO, upload: _Upload) -> None:
    upload.folder = Path(tempfile.mkdtemp(prefix="upload-", dir=storage.folder()))
    with (upload.folder / "upload").open("wb") as stored:
        shutil.copyfileobj(content, stored)


def _amount(size: int) -> str:
    return f"{size / 1e9:.2g} GB" if size >= 10**9 else f"{size / 1e6:.3g} MB"
