"""The middleware, in front of a stand-in for Streamlit's upload route."""

import asyncio
import errno
import uuid
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from starlette.requests import Request
from starlette.responses import Response

from pages.common.server import leases, storage, uploads


@pytest.fixture(autouse=True)
def lease(monkeypatch, tmp_path):
    page = leases.Lease()
    monkeypatch.setattr(leases, "current", lambda: page)
    monkeypatch.setattr(storage, "_folder", tmp_path)
    monkeypatch.setattr(uploads, "TOTAL_BYTES", 3_000_000)
    monkeypatch.setattr(uploads, "_uploads", leases.Shelf(uploads._discard))
    return page


def request(method, file_id, body=b"", status=204):
    """Returns the file as Streamlit would give it to a page."""
    seen = SimpleNamespace(file_id=file_id)

    async def streamlit(scope, receive, send):
        async with Request(scope, receive).form() as form:
            for file in form.values():
                seen.name = file.filename
                seen.size = file.size
        await Response(status_code=status)(scope, receive, send)

    async def receive():
        return {"type": "http.request", "body": body}

    async def send(message):
        pass

    headers = [(b"content-length", b"%d" % len(body))]
    if body:
        headers.append((b"content-type", b"multipart/form-data; boundary=edge"))
    scope = {"type": "http", "method": method, "path": f"/_stcore/upload_file/session/{file_id}", "headers": headers}
    with ThreadPoolExecutor(1) as thread:  # Playwright may have an event loop in this one
        thread.submit(asyncio.run, uploads.StoreUploads(streamlit)(scope, receive, send)).result()
    return seen


def upload(content, name="a.csv", status=204):
    head = f'--edge\r\nContent-Disposition: form-data; name="{name}"; filename="{name}"\r\n\r\n'
    return request("PUT", uuid.uuid4().hex, head.encode() + content + b"\r\n--edge--\r\n", status)


@pytest.mark.parametrize("name", ["a.csv", "Größe; 2.wav", "../up.npy"])
def test_the_file_is_on_disk_and_streamlit_holds_only_its_name(name, tmp_path):
    content = bytes(range(256)) * 5000 + b"\r\n--x--\r\n"
    file = upload(content, name)
    assert (file.name, file.size) == (name, 0)
    assert uploads.received(file).read_bytes() == content
    assert uploads.received(file).parents[1] == tmp_path


def test_a_file_beyond_the_total_is_refused_until_another_is_removed():
    first = upload(bytes(2_000_000))
    with pytest.raises(ValueError, match=r"file of 1\.5 MB: .* may take 3 MB, and 1 MB is free"):
        uploads.received(upload(bytes(1_500_000)))
    assert uploads.received(first).exists()
    request("DELETE", first.file_id)
    assert uploads.received(upload(bytes(1_500_000))).stat().st_size == 1_500_000


def test_a_file_goes_when_its_visitor_leaves(lease, tmp_path):
    file = upload(b"1,2")
    uploads.received(file)
    lease.left.set()
    uploads.tidy()
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(ValueError, match="upload it again"):
        uploads.received(file)


def test_a_file_that_streamlit_turns_away_is_not_kept(tmp_path):
    upload(b"1,2", status=403)
    uploads.tidy()
    assert list(tmp_path.iterdir()) == []


def test_a_full_disk_is_named(monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(uploads.shutil, "copyfileobj", full)
    with pytest.raises(ValueError, match="No space left on device"):
        uploads.received(upload(b"1,2"))
