"""What the vote's routes read from a request, and how they answer one that cannot be met."""

import asyncio
import functools
import json
from collections.abc import Awaitable, Callable
from typing import Any

from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response

from pages.vote.classes import NoSuchClass, NotTheLecturer, Refused

Endpoint = Callable[[Request], Awaitable[Response]]
_MOST_BYTES = 64_000
_PATIENCE = 10  # seconds for a request to arrive
_STATUS: dict[type, int] = {NoSuchClass: 404, NotTheLecturer: 403, Refused: 409}
# Hundreds of phones that kept their connections would use up the server's open files: macOS allows it 256.
_HEADERS = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff", "Connection": "close"}


def explaining_refusals(endpoint: Endpoint) -> Endpoint:
    """A refusal becomes {"problem": a sentence}, and no answer is kept by a cache."""

    @functools.wraps(endpoint)
    async def answer(request: Request) -> Response:
        try:
            response = await endpoint(request)
        except (Refused, ValueError) as error:
            response = JSONResponse({"problem": str(error)}, _STATUS.get(type(error), 400))
        except (ClientDisconnect, TimeoutError):
            response = Response(status_code=408)  # with no sentence, so that the page sends it again
        response.headers.update(_HEADERS)
        return response

    return answer


async def read_json(request: Request) -> dict[str, Any]:
    """The request's JSON object. Other sites' forms cannot send this type, so they cannot vote or open a class."""
    if not request.headers.get("content-type", "").startswith("application/json"):
        raise ValueError("The request must be JSON.")
    body = b""
    async with asyncio.timeout(_PATIENCE):
        async for part in request.stream():
            body += part
            if len(body) > _MOST_BYTES:
                raise Refused("This question is too long for a vote.")
    try:
        message = json.loads(body)
    except (ValueError, RecursionError):
        message = None
    if not isinstance(message, dict):
        raise ValueError("The request must be a JSON object.")
    return message


def text_of(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError("A text is missing from the request.")
    return value.encode(errors="replace").decode()  # half of a surrogate pair could not be sent on


def number_of(value: object) -> int:
    if type(value) is not int:
        raise ValueError("A whole number is missing from the request.")
    return value
