"""Routes that answer with a job's result: computed once for all who ask, and dropped when nobody waits."""

import asyncio
import gzip
import json
from collections import Counter
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from starlette.datastructures import QueryParams
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from pages.common.server.page_lock import crowded
from pages.pool import POOL, Failure, Job, JobResult
from pages.pool.job import T
from pages.pool.machine import LIMITS

_PATIENCE = 180  # seconds; a browser gives up soon after
_MOST_WAITING = 200  # requests of one visitor
_MOST_AT_AN_ADDRESS = 1000  # a whole hall may share one, but a request cannot prove which tab it is from
_TAB_HEADER = "x-jdcore-tab"  # sent by route_source.js
_MOST_IN_SERVER = 8  # light jobs that may queue for the server's own thread
_server_thread = ThreadPoolExecutor(1, "light-jobs")
_in_server: Counter[Hashable] = Counter()
_waiting: Counter[Hashable] = Counter()


def json_route(path: str, job_for: Callable[[QueryParams], Job[object] | None]) -> Route:
    """A route that answers with the JSON of a pure job.

    `job_for` only parses the query, since it runs on the event loop. Its ValueError is answered with 400, its
    KeyError with 404, and None with 204.
    """

    async def answer(request: Request) -> Response:
        try:
            job = job_for(request.query_params)
        except ValueError as error:
            return PlainTextResponse(str(error), 400)
        except KeyError:
            return PlainTextResponse("No page shows this. Reload the page.", 404)
        if job is None:
            return Response(status_code=204)
        packing = Job(_packed_json, (job.function, job.args), job.key, job.light, job.needs)
        in_server = job.light and (packing.key in _in_server or _server_has_time())
        # A tab's light jobs have a queue apart, so that they do not wait behind its heavy ones.
        visitor = (_address(request), request.headers.get(_TAB_HEADER), job.light)
        result = await result_of(packing, request, visitor, in_server)
        if not isinstance(result, bytes):
            return refusal(result)
        headers = {"Cache-Control": "no-store", "Vary": "Accept-Encoding"}
        if "gzip" in request.headers.get("accept-encoding", ""):
            return Response(result, headers=headers | {"Content-Encoding": "gzip"}, media_type="application/json")
        return Response(gzip.decompress(result), headers=headers, media_type="application/json")

    return Route(path, answer)


async def result_of(job: Job[T], request: Request, visitor: Hashable, in_server: bool) -> JobResult[T]:
    """Wait without holding a thread. None means that the client left, or that the server is too busy."""
    (ready,) = POOL.peek([job])
    address = _address(request)
    if ready is not None or _waiting[visitor] >= _MOST_WAITING or _waiting[address] >= _MOST_AT_AN_ADDRESS:
        return ready
    result = asyncio.wrap_future(_server_thread.submit(POOL.compute, job) if in_server else POOL.submit(visitor, job))
    departure: asyncio.Future[Any] = asyncio.ensure_future(_departure(request))
    tallies = [(_waiting, Counter([visitor, address])), (_in_server, Counter([job.key] if in_server else []))]
    for tally, this_request in tallies:
        tally += this_request
    try:
        await asyncio.wait([result, departure], timeout=_PATIENCE, return_when=asyncio.FIRST_COMPLETED)
        return result.result() if result.done() else None
    finally:
        result.cancel()
        departure.cancel()
        for tally, this_request in tallies:
            tally -= this_request


def refusal(failure: Failure | None, preface: str = "") -> Response:
    if failure is None:
        return PlainTextResponse(f"{preface}The server is too busy. Try again soon.", 503, {"Retry-After": "2"})
    return PlainTextResponse(preface + failure.message, 422 if failure.lasting else 500)


def _address(request: Request) -> str:
    return request.client.host if request.client else ""


def _server_has_time() -> bool:
    """In a full room light jobs go to the workers, unless the only one may be held by a long job."""
    return len(_in_server) < _MOST_IN_SERVER and (LIMITS.workers == 1 or not crowded())


async def _departure(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass


def _packed_json(function: Callable[..., object], args: tuple[object, ...], *needed: object) -> bytes:
    """Compressed by the job, so that an answer from the cache costs the server almost nothing."""
    text = json.dumps(function(*args, *needed), allow_nan=False, separators=(",", ":"))
    return gzip.compress(text.encode(), compresslevel=1)
