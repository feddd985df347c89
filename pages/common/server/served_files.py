"""Downloads and sounds, served by our own routes.

Streamlit's own are deleted whenever any visitor's run ends while their page is rerunning, so that in a busy room
a click can find its file gone. These stay for as long as their page's lease.
"""

import hashlib
import mimetypes
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, urljoin

import streamlit as st
from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response
from starlette.routing import Route

from pages.common.server import leases, storage

Content = bytes | str | Callable[[], bytes | str]
_GONE = "This download is no longer on offer. Go back to the dashboard's tab, reload it, and press the button again."
_PRIVATE = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}


class _Download(NamedTuple):
    content: Content
    file_name: str


_downloads: leases.Shelf[_Download] = leases.Shelf()
_sounds: leases.Shelf[Path] = leases.Shelf(lambda path: path.unlink(missing_ok=True))


def download(label: str, content: Content, file_name: str, help: str | None = None, disabled: bool = False) -> None:
    """A button that saves a file. A function is called on the click, and its ValueError is shown to the visitor."""
    name = _digest(repr((leases.visitor(), label, file_name)).encode())
    if not disabled:
        _downloads.put(name, _Download(content, file_name), leases.current())
    st.link_button(label, f"api/download/{name}", help=help, icon=":material/download:", disabled=disabled)


def sound(wav: bytes, alt: str) -> None:
    """A player. `alt` names it to a screen reader."""
    try:
        st.audio(urljoin(st.context.url or "http://localhost/", sound_url(wav)), alt=alt)
    except ValueError as error:
        st.caption(str(error))


def sound_url(wav: bytes) -> str:
    """The sound's address, relative to the page. Raises ValueError if the disk is full."""
    name = _digest(wav)
    if not _sounds.hold(name, leases.current()):
        try:
            with tempfile.NamedTemporaryFile(dir=storage.folder(), suffix=".wav", delete=False) as file:
                file.write(wav)
        except OSError as error:
            raise ValueError(f"The server could not store this sound ({error.strerror}).") from None
        _sounds.put(name, Path(file.name), leases.current())
    return f"api/sound/{name}.wav"


def tidy() -> None:
    _downloads.tidy()
    _sounds.tidy()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _send_download(request: Request) -> Response:
    offer = _downloads.get(request.path_params["name"])
    if offer is None:
        return PlainTextResponse(_GONE, 404, _PRIVATE)
    try:
        content = offer.content() if callable(offer.content) else offer.content
    except ValueError as error:
        return PlainTextResponse(f"{offer.file_name} could not be made. {error}", 422, _PRIVATE)
    saved_as = {"Content-Disposition": f"attachment; filename*=utf-8''{quote(offer.file_name, safe='')}"}
    media_type, _ = mimetypes.guess_type(offer.file_name)
    return Response(content, headers=_PRIVATE | saved_as, media_type=media_type or "application/octet-stream")


def _send_sound(request: Request) -> Response:
    path = _sounds.get(request.path_params["name"])
    if path is None:
        return Response(status_code=404)
    return FileResponse(path, headers={"Cache-Control": "private, max-age=3600"}, media_type="audio/wav")


ROUTES = [Route("/api/download/{name}", _send_download), Route("/api/sound/{name}.wav", _send_sound)]
