"""The route that draws live charts while a slider is held. It takes only light work, and gives way to pages."""

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import QueryParams
from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from pages.common.server import turns

_MOST_PICTURES = 6


async def preview(request: Request) -> Response:
    """`api/preview?n=7&picture=…` gives each picture's drawing, 204 for heavy settings, or 503 when busy."""
    if turns.crowded():  # a whole class may be asking, so this answer must cost nothing, and put them off
        return Response(status_code=503, headers={"Retry-After": "2"})
    return await run_in_threadpool(draw, request.query_params)


def draw(query: QueryParams) -> Response:
    # The solvers are slow to import, and the server should listen before that.
    from pages.common.settings import Settings
    from pages.pictures.registry import shown_pictures
    from pages.pictures.results import can_preview, run_now

    try:
        settings = Settings.parse({name: ",".join(query.getlist(name)) for name in query if name != "picture"})
        pictures = shown_pictures(query.getlist("picture")[:_MOST_PICTURES])
    except ValueError as error:
        return PlainTextResponse(str(error), 400)
    except KeyError:
        return PlainTextResponse("No page shows this picture.", 404)
    if not pictures or not can_preview(settings):
        return Response(status_code=204)
    with turns.spare_turn() as granted:
        if not granted:
            return Response(status_code=503)
        run_now(settings)
        return JSONResponse({name: picture(settings).payload() for name, picture in pictures.items()})


ROUTES = [Route("/api/preview", preview)]
