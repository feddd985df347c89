"""The vote's routes: `/vote/CODE` for phones, and `/api/vote` for the lecturer's panel.

Phones and the panel ask again every second or two. Unlike a held connection, that passes any proxy and needs no
repair after a phone has slept. Every address that a page uses is relative, so a base path changes nothing.
"""

import re
import secrets
from typing import Any

import streamlit as st
from starlette.requests import Request
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.routing import Route

from pages.vote import addresses, classes, phone_page
from pages.vote.classes import Classes, NoSuchClass, Poll, Question, Refused, VotingClass
from pages.vote.messages import explaining_refusals, number_of, read_json, text_of
from pages.vote.tallies import tallies_csv

CLASSES = Classes()
_VOTER_COOKIE = "jdcore-voter"
_KEY_HEADER = "X-Class-Key"  # not Authorization, which a proxy's password uses
_LIMITS = (
    f"No names are kept. A class takes {classes.MOST_VOTERS} voters and {classes.MOST_POLLS} questions. Its code and "
    f"tallies expire {classes.HOURS_KEPT} hours after your last step, or when the server stops."
)


async def ask_for_code(request: Request) -> Response:
    code = re.sub("[^A-Z]", "", request.query_params.get("code", "").upper())
    return RedirectResponse(f"vote/{code}", 303) if code else phone_page.code_form(action="vote")


async def drop_slash(request: Request) -> Response:
    """Starlette's own redirect would name the address behind the proxy."""
    code = re.sub("[^A-Za-z]", "", request.path_params.get("code", ""))
    return RedirectResponse(f"../{code}" if code else "../vote", 303)


async def join(request: Request) -> Response:
    try:
        CLASSES.find(request.path_params["code"])
    except NoSuchClass as error:
        return phone_page.code_form(action="../vote", problem=str(error))
    page = phone_page.ballot()
    # With no path given, the browser sends it to the folder that it sees, whatever a proxy has put in front.
    voter = _voter(request) or secrets.token_hex(16)
    page.set_cookie(_VOTER_COOKIE, voter, max_age=24 * 3600, path=None, httponly=True)
    return page


async def ballot(request: Request) -> Response:
    """What a phone shows. A PUT brings its vote."""
    message = await read_json(request) if request.method == "PUT" else None
    voting = CLASSES.find(request.path_params["code"])
    voter = _voter(request)
    if message is not None:
        if not voter:
            raise Refused("Your vote was not counted. Allow cookies for this page and reload it: one marks your vote.")
        voting.vote(voter, number_of(message.get("poll")), number_of(message.get("answer")))
    else:
        CLASSES.note_shown(voting)
    poll = voting.current
    if poll is None:
        return JSONResponse({"poll": None})
    asked = {"question": poll.question.text, "answers": poll.question.answers, "choice": voting.choice_of(voter)}
    return JSONResponse({"poll": _outcome(poll) | asked})


async def invitations(request: Request) -> Response:
    """Whether phones can reach this server and, given a class's code, the addresses and QR codes that lead to it."""
    found = addresses.reach(request.query_params.get("dashboard", ""), st.get_option("server.address") or "")
    code = request.query_params.get("code")
    links = [f"{address}vote/{CLASSES.find(code).code}" for address in found.addresses] if code else []
    offered = [{"address": link, "qr": addresses.qr_code(link)} for link in links]
    return JSONResponse({"obstacle": found.obstacle, "invitations": offered, "limits": _LIMITS})


async def open_class(request: Request) -> Response:
    await read_json(request)
    voting = CLASSES.open()
    return JSONResponse({"code": voting.code, "key": voting.key}, 201)


async def lead(request: Request) -> Response:
    """What the projector shows. A PUT brings the lecturer's step, and a DELETE ends the class."""
    message = await read_json(request) if request.method == "PUT" else None
    voting = _lecturers_class(request)
    if message is not None:
        _take_step(voting, message)
    elif request.method == "DELETE":
        CLASSES.end(voting)
    else:
        CLASSES.note_shown(voting)
    poll = voting.current
    return JSONResponse({"poll": poll and _outcome(poll) | {"card": poll.question.card, "voters": len(poll.votes)}})


async def download(request: Request) -> Response:
    return Response(tallies_csv(_lecturers_class(request)), media_type="text/csv")


def _voter(request: Request) -> str:
    voter = request.cookies.get(_VOTER_COOKIE, "")
    return voter if re.fullmatch("[0-9a-f]{32}", voter) else ""


def _lecturers_class(request: Request) -> VotingClass:
    return CLASSES.of_lecturer(request.path_params["code"], request.headers.get(_KEY_HEADER, ""))


def _take_step(voting: VotingClass, message: dict[str, Any]) -> None:
    """Each step names its question, so that it cannot act on one that another tab has put up meanwhile."""
    step, asked = message.get("step"), message.get("question")
    if step not in ("show", "reveal", "again"):
        raise ValueError("The step must be show, reveal or again.")
    CLASSES.keep(voting)
    if asked is None:
        voting.show(None)
        return
    if not isinstance(asked, dict) or not isinstance(asked.get("answers"), list):
        raise ValueError("A question needs a list of answers.")
    card, title, text = (text_of(asked.get(name, "")) for name in ("id", "title", "question"))
    right = None if asked.get("right") is None else number_of(asked["right"])
    question = Question(card, title, text, tuple(map(text_of, asked["answers"])))
    if step == "reveal":
        voting.show(question)
        voting.reveal()
    voting.show(question, right)
    if step == "again":
        voting.ask_again()


def _outcome(poll: Poll) -> dict[str, object]:
    """Nobody learns the counts before the reveal, so that they sway no vote."""
    return {"number": poll.number, "counts": poll.counts() if poll.revealed else None, "right": poll.right}


ROUTES = [
    Route(path, explaining_refusals(endpoint), methods=methods)
    for path, endpoint, methods in [
        ("/vote", ask_for_code, ["GET"]),
        ("/vote/", drop_slash, ["GET"]),
        ("/vote/{code}", join, ["GET"]),
        ("/vote/{code}/", drop_slash, ["GET"]),
        ("/vote/{code}/ballot", ballot, ["GET", "PUT"]),
        ("/api/vote", open_class, ["POST"]),
        ("/api/vote/invitations", invitations, ["GET"]),
        ("/api/vote/{code}", lead, ["GET", "PUT", "DELETE"]),
        ("/api/vote/{code}/tallies", download, ["GET"]),
    ]
]
