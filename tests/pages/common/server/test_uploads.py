"""The middleware, in front of Streamlit's own upload route."""

import errno
import socket
import uuid
from http.client import HTTPConnection
from pathlib import Path
from types import SimpleNamespace

import pytest
from starlette.applications import Starlette
from starlette.middleware import Middleware
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.web.server.starlette.starlette_app_utils import generate_xsrf_token_string
from streamlit.web.server.starlette.starlette_routes import create_upload_routes

from pages.common.server import leases, storage, uploads

TOKEN = generate_xsrf_token_string()
TRUSTED = {"X-Xsrftoken": TOKEN, "Cookie": f"_streamlit_xsrf={TOKEN}"}
FORM = {"Content-Type": "multipart/form-data; boundary=edge"}


def form(content, name="a.csv"):
    head = f'--edge\r\nContent-Disposition: form-data; name="{name}"; filename="{name}"\r\n\r\n'
    return head.encode() + content + b"\r\n--edge--\r\n"


class Client:
    def __init__(self, address, files):
        self.address = address
        self.files = files

    def ask(self, method, session, file_id, body=None, headers=TRUSTED):
        connection = HTTPConnection(*self.address)
        connection.request(method, f"/_stcore/upload_file/{session}/{file_id}", body, headers | FORM)
        with connection.sock, connection.getresponse() as response:
            return response.status

    def upload(self, content, name="a.csv", session="mine"):
        """Returns the file as Streamlit holds it."""
        file_id = uuid.uuid4().hex
        assert self.ask("PUT", session, file_id, form(content, name)) == 204
        return self.files.get_files(session, [file_id])[0]

    def stall(self, session, announced):
        connection = socket.create_connection(self.address, timeout=90)
        headers = "".join(f"{name}: {value}\r\n" for name, value in (TRUSTED | FORM).items())
        start = f"PUT /_stcore/upload_file/{session}/stalled HTTP/1.1\r\nHost: here\r\nContent-Length: {announced}\r\n"
        connection.sendall(f"{start}{headers}\r\n".encode() + form(b"1,2")[:-12])
        return connection


@pytest.fixture
def client(lease, serve, monkeypatch):
    monkeypatch.setattr(storage, "LIMITS", storage.LIMITS._replace(storage_bytes=12_000_000))
    monkeypatch.setattr(uploads, "LARGEST_MB", 7)
    monkeypatch.setattr(uploads, "_VISITOR_BYTES", 8_000_000)
    monkeypatch.setattr(uploads, "_uploads", leases.ExpiringStore(uploads._uploads._discard))
    files = MemoryUploadedFileManager("/_stcore/upload_file")
    runtime = SimpleNamespace(is_active_session=lambda session: session in ("mine", "yours"))
    routes = create_upload_routes(runtime, files, "")
    return Client(serve(Starlette(routes=routes, middleware=[Middleware(uploads.StoreUploads)])), files)


@pytest.mark.parametrize(("name", "repeats"), [("a.csv", 0), ("Größe; 2.wav", 20), ("../up.npy", 20_000)])
def test_the_file_is_on_disk_and_streamlit_holds_only_its_name(client, name, repeats, tmp_path):
    content = (bytes(range(250)) + b"\r\n\r\n--x--\r\n") * repeats
    file = client.upload(content, name)
    assert (file.name, file.data) == (name, b"")
    assert uploads.received(file).read_bytes() == content
    assert uploads.received(file).parents[1] == tmp_path


def test_a_file_beyond_the_total_is_refused_until_another_is_removed(client):
    first = client.upload(bytes(7_000_000), session="yours")
    with pytest.raises(ValueError, match="may take 12 MB, and 5 MB is free"):
        uploads.received(client.upload(bytes(6_000_000)))
    assert uploads.received(first).exists()
    assert client.ask("DELETE", "yours", first.file_id) == 204
    assert uploads.received(client.upload(bytes(6_000_000))).stat().st_size == 6_000_000


def test_one_visitor_cannot_take_all_the_room(client):
    with pytest.raises(ValueError, match="the limit here is 7 MB"):
        uploads.received(client.upload(bytes(7_500_000)))
    client.upload(bytes(5_000_000))
    with pytest.raises(ValueError, match="Your files together may take 8 MB"):
        uploads.received(client.upload(bytes(4_000_000)))
    assert uploads.received(client.upload(bytes(7_000_000), session="yours")).exists()


def test_a_body_of_unstated_size_is_counted_as_it_arrives(client, tmp_path):
    assert client.ask("PUT", "mine", "chunked", iter([form(bytes(7_500_000))])) == 204
    with pytest.raises(ValueError, match="the limit here is 7 MB"):
        uploads.received(SimpleNamespace(file_id="chunked"))
    assert storage.used_bytes(tmp_path) == 0


def test_a_stalled_upload_reserves_nothing(client, eventually):
    with client.stall("yours", announced=7_000_000):
        eventually(uploads._uploads.values)
        assert uploads.received(client.upload(bytes(7_000_000))).exists()


def test_a_stalled_upload_is_cut_off_and_leaves_nothing(client, monkeypatch, tmp_path):
    monkeypatch.setattr(uploads, "_LONGEST_SILENCE", 0.05)
    with client.stall("mine", announced=7_000_000) as connection:
        assert b" 408 " in connection.recv(100)
    uploads.tidy()
    assert list(tmp_path.iterdir()) == []


def test_nothing_is_stored_for_whom_streamlit_turns_away(client, tmp_path):
    with client.stall("nobody", announced=7_000_000) as connection:
        assert b" 400 " in connection.recv(100)
    assert client.ask("PUT", "mine", "untrusted", form(b"1,2"), headers={}) == 403
    assert list(tmp_path.iterdir()) == []


def test_only_its_own_visitor_can_delete_or_replace_a_file(client):
    file = client.upload(b"1,2")
    assert client.ask("DELETE", "mine", file.file_id, headers={}) == 403
    client.ask("DELETE", "yours", file.file_id)
    assert client.ask("PUT", "yours", file.file_id, form(b"3,4")) == 400
    uploads.tidy()
    assert uploads.received(file).read_bytes() == b"1,2"


@pytest.mark.parametrize("body", [b"", b"1,2", form(b"1,2")[:-5]])
def test_what_is_not_a_form_is_not_kept(client, body, tmp_path):
    assert client.ask("PUT", "mine", "odd", body) == 400
    uploads.tidy()
    assert list(tmp_path.iterdir()) == []


def test_a_file_goes_when_its_visitor_leaves(client, lease, tmp_path):
    file = client.upload(b"1,2")
    uploads.received(file)
    lease.left.set()
    uploads.tidy()
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(ValueError, match="upload it again"):
        uploads.received(file)


def test_a_full_disk_is_named(client, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", full)
        file = client.upload(b"1,2")
    with pytest.raises(ValueError, match="No space left on device"):
        uploads.received(file)
