"""The routes over real HTTP, under a base path, with a cookie jar for each phone."""

import json
import socket
import threading
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import pytest
import uvicorn
from starlette.applications import Starlette
from starlette.routing import Mount

from pages.vote import messages
from pages.vote.classes import MOST_CLASSES
from pages.vote.routes import ROUTES

QUESTION = {"id": "noise/2", "title": "Noise", "question": "Who <b>wins</b>?", "answers": ["CJDi", "ACDC"]}


class Browser:
    def __init__(self, url, cookies=True):
        self.url = url
        self.headers = {"Content-Type": "application/json"}
        self._opener = build_opener(ProxyHandler({}), *([HTTPCookieProcessor()] if cookies else []))

    def open(self, path, method="GET", body=None):
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        try:
            reply = self._opener.open(Request(self.url + path, data, self.headers, method=method))
        except HTTPError as error:
            reply = error
        with reply:
            self.status, self.address = reply.status, reply.url
            text = reply.read().decode()
        return json.loads(text) if reply.headers["Content-Type"] == "application/json" else text


class Lecturer(Browser):
    def __init__(self, url):
        super().__init__(url)
        opened = self.open("api/vote", "POST", {})
        self.code, self.headers["X-Class-Key"] = opened["code"], opened["key"]
        self.step("show")

    def step(self, step, question=QUESTION):
        return self.open(f"api/vote/{self.code}", "PUT", {"step": step, "question": question})

    def poll(self):
        return self.open(f"api/vote/{self.code}")["poll"]


class Phone(Browser):
    def __init__(self, lecturer, cookies=True):
        super().__init__(lecturer.url, cookies)
        self.page = self.open(f"vote/{lecturer.code}")
        self.ballot = f"vote/{lecturer.code}/ballot"

    def poll(self):
        return self.open(self.ballot)["poll"]

    def vote(self, answer):
        return self.open(self.ballot, "PUT", {"poll": self.poll()["number"], "answer": answer})


@pytest.fixture(scope="module")
def url():
    app = Starlette(routes=[Mount("/course/jd", routes=ROUTES)])
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, lifespan="off", ws="none", loop="asyncio"))
    with socket.create_server(("127.0.0.1", 0)) as listening:
        thread = threading.Thread(target=server.run, args=([listening],))
        address = f"http://127.0.0.1:{listening.getsockname()[1]}/course/jd/"
        thread.start()
        yield address
        server.should_exit = True
        thread.join()


def test_a_vote_from_the_question_to_the_tallies(url):
    lecturer, other = Lecturer(url), Lecturer(url)
    first, second = Phone(lecturer), Phone(lecturer)
    assert len(first.page) < 10_000
    first.vote(0)
    first.open(f"vote/{lecturer.code.lower()}")  # a reload makes no second voter
    first.vote(1)
    second.vote(1)
    assert (lecturer.poll()["voters"], lecturer.poll()["counts"], other.poll()["voters"]) == (2, None, 0)
    assert first.poll().items() >= {"question": QUESTION["question"], "choice": 1, "counts": None}.items()

    assert lecturer.step("reveal")["poll"]["counts"] == [0, 2]
    assert "closed" in first.vote(0)["problem"]
    assert first.poll()["right"] is None
    lecturer.step("show", QUESTION | {"right": 0})
    assert first.poll()["right"] == 0
    lecturer.step("show", None)
    assert first.poll() is None
    assert "noise/2,Noise,Who <b>wins</b>?,1,ACDC,2,2,no" in lecturer.open(f"api/vote/{lecturer.code}/tallies")

    lecturer.open(f"api/vote/{lecturer.code}", "DELETE")
    assert "ended" in first.open(first.ballot)["problem"]


def test_only_the_lecturer_leads(url):
    lecturer = Lecturer(url)
    for stranger in (Phone(lecturer), Lecturer(url)):
        for path, method in [("", "GET"), ("", "PUT"), ("", "DELETE"), ("/tallies", "GET")]:
            body = {"step": "reveal", "question": QUESTION} if method == "PUT" else None
            stranger.open(f"api/vote/{lecturer.code}{path}", method, body)
            assert stranger.status == 403
    assert lecturer.poll()["counts"] is None


def test_a_phone_without_cookies_is_told_why_it_cannot_vote(url):
    lecturer = Lecturer(url)
    assert "cookies" in Phone(lecturer, cookies=False).vote(0)["problem"]
    assert lecturer.poll()["voters"] == 0


def test_a_typed_address_finds_its_class_under_the_base_path(url):
    code, phone = Lecturer(url).code, Browser(url)
    for typed in (f"vote/{code}/", f"vote?code=+{code.lower()}+"):
        phone.open(typed)
        assert (phone.status, phone.address) == (200, f"{url}vote/{code}")
    assert "Type the code" in phone.open("vote/")
    assert "No class has this code" in phone.open("vote/AAAA")
    assert phone.status == 404


def test_the_invitation_keeps_the_proxys_address(url):
    lecturer = Lecturer(url)
    query = urlencode({"dashboard": "https://uni.example/outside/", "code": lecturer.code})
    (invitation,) = lecturer.open(f"api/vote/invitations?{query}")["invitations"]
    assert invitation["address"] == f"https://uni.example/outside/vote/{lecturer.code}"
    assert invitation["qr"].startswith("data:image/svg+xml")


@pytest.mark.parametrize("answer", [-1, 2, 0.5, "0", True, None])
def test_a_vote_for_no_answer_is_refused(url, answer):
    lecturer = Lecturer(url)
    phone = Phone(lecturer)
    assert phone.vote(answer)["problem"]
    assert (phone.status, lecturer.poll()["voters"]) == (400, 0)


def test_a_malformed_step_gets_a_sentence(url):
    lecturer = Lecturer(url)
    questions = [5, {}, QUESTION | {"answers": [1]}, QUESTION | {"right": 2}, QUESTION | {"question": "x" * 5000}]
    for body in [b"", b"\xff", b"[]", {"step": "dance"}, *({"step": "show", "question": each} for each in questions)]:
        assert lecturer.open(f"api/vote/{lecturer.code}", "PUT", body)["problem"]
        assert lecturer.status in (400, 409)


def test_a_request_that_stalls_is_let_go(url, monkeypatch):
    monkeypatch.setattr(messages, "_PATIENCE", 0.05)
    head = "POST /course/jd/api/vote HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n"
    with socket.create_connection(("127.0.0.1", urlsplit(url).port), timeout=60) as connection:
        connection.sendall(head.encode())
        assert connection.recv(100).startswith(b"HTTP/1.1 408")


def test_fifty_other_classes_leave_those_that_a_projector_or_a_phone_is_showing(url):
    on_projector, on_phone, idle = Lecturer(url), Lecturer(url), Lecturer(url)
    on_projector.poll()
    Phone(on_phone).poll()
    for _ in range(MOST_CLASSES):
        Lecturer(url)
    assert on_projector.poll()["card"] == on_phone.poll()["card"] == QUESTION["id"]
    assert "problem" in idle.open(f"api/vote/{idle.code}")
