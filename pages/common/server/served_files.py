"""Downloads and sounds, served by our own routes.

Streamlit's own are deleted whenever any visitor's run ends while their page is rerunning, so that in a busy room
a click can find its file gone. These stay for as long as their page's lease.
"""

import hashlib
import mimetypes
import uuid
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, urljoin

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response
from starlette.routing import Route

from pages.common.server import job_routes, leases, storage
from pages.pool import Job

Content = bytes | str | Callable[[], bytes | str] | Job[bytes | str]
_GONE = "This download is no longer on offer. Go back to the dashboard's tab, reload it, and press the button again."
_PRIVATE = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}


class _Offer(NamedTuple):
    content: Content
    file_name: str
    visitor: str


_offers: leases.ExpiringStore[_Offer] = leases.ExpiringStore()
_files: leases.ExpiringStore[Path] = leases.ExpiringStore(storage.remove)
"""Sounds by their digest, and built downloads by their job's key."""


def download(label: str, content: Content, file_name: str, help: str | None = None, disabled: bool = False) -> None:
    """A button that saves a file.

    On the click, a `Job` is run by a worker, and a quick function by the server. The visitor sees their ValueError.
    """
    name = _digest(repr((leases.visitor(), label, file_name)).encode())
    if not disabled:
        _offers.put(name, _Offer(content, file_name, leases.visitor()), leases.current())
    st.link_button(label, f"api/download/{name}", help=help, icon=":material/download:", disabled=disabled)


def sound(wav: bytes, alt: str) -> None:
    """A player. `alt` names it to a screen reader."""
    try:
        st.audio(urljoin(st.context.url or "http://localhost/", sound_url(wav)), alt=alt)
    except ValueError as error:
        st.caption(str(error))


def sound_url(wav: bytes) -> str:
    """The sound's address, relative to the page. Raises ValueError if there is no room for it."""
    name = _digest(wav)
    path = _path_for(("sound", name), leases.current())
    if not path.exists():
        storage.write(path, wav)
    return f"api/sound/{name}.wav"


def tidy() -> None:
    _offers.tidy()
    _files.tidy()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _path_for(key: Hashable, lease: leases.Lease) -> Path:
    return _files.put(key, storage.folder() / uuid.uuid4().hex, lease, replace=False)


async def _send_download(request: Request) -> Response:
    offer = _offers.get(request.path_params["name"])
    if offer is None:
        return PlainTextResponse(_GONE, 404, _PRIVATE)
    headers = _PRIVATE | {"Content-Disposition": f"attachment; filename*=utf-8''{quote(offer.file_name, safe='')}"}
    media_type = mimetypes.guess_type(offer.file_name)[0] or "application/octet-stream"
    if isinstance(offer.content, bytes | str):
        return Response(offer.content, headers=headers, media_type=media_type)
    job = offer.content if isinstance(offer.content, Job) else Job(offer.content, (), light=True)
    lease = leases.Lease()
    path = _path_for(job.key, lease)
    building = Job(storage.write_result, (path, job.function, job.args), name=path)
    try:
        built = await job_routes.result_of(building, request, offer.visitor, in_server=job.light)
    finally:
        lease.end_soon()
    if not isinstance(built, Path):
        if built:  # the next click tries anew, as there may be room by then
            _files.release(job.key)
            await run_in_threadpool(_files.tidy)
        return job_routes.refusal(built, f"{offer.file_name} could not be made. ")
    return FileResponse(built, headers=headers, media_type=media_type)


async def _send_sound(request: Request) -> Response:
    path = _files.get(("sound", request.path_params["name"]))
    if path is None or not path.exists():
        return Response(status_code=404)
    return FileResponse(path, headers={"Cache-Control": "private, max-age=3600"}, media_type="audio/wav")


ROUTES = [Route("/api/download/{name}", _send_download), Route("/api/sound/{name}.wav", _send_sound)]
