"""The route that draws live charts while a slider is held. It takes only light work, and gives way to pages."""

import threading

from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from pages.common.turns import busy

_MOST_PICTURES = 6
_LONGEST_WAIT = 0.1  # seconds
_one_preview = threading.Lock()


def preview(request: Request) -> Response:
    """`api/preview?n=7&picture=…` gives each picture's drawing, 204 for heavy settings, or 503 when busy."""
    # The solvers are slow to import, and the server should listen before that.
    from pages.common.settings import Settings
    from pages.playground.finished import can_preview, run_now
    from pages.playground.live import shown_pictures

    query = request.query_params
    try:
        settings = Settings.parse({name: text for name, text in query.items() if name != "picture"})
        pictures = shown_pictures(query.getlist("picture")[:_MOST_PICTURES])
    except ValueError as error:
        return PlainTextResponse(str(error), 400)
    except KeyError:
        return PlainTextResponse("No page shows this picture.", 404)
    if not pictures or not can_preview(settings):
        return Response(status_code=204)
    if busy() or not _one_preview.acquire(timeout=_LONGEST_WAIT):
        return Response(status_code=503)
    try:
        run_now(settings)
        return JSONResponse({name: picture(settings).payload() for name, picture in pictures.items()})
    finally:
        _one_preview.release()


ROUTES = [Route("/api/preview", preview)]
