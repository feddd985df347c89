"""Plotly's script, served from the installed package, so that it needs no network."""

import gzip
from functools import cache
from pathlib import Path

import plotly
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

_SCRIPT = Path(plotly.__file__).parent / "package_data" / "plotly.min.js"
_HEADERS = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}


def plotly_url() -> str:
    return f"api/plotly.min.js?v={plotly.__version__}"


@cache
def compressed() -> bytes:
    """Made once: compressing 5 MB for each student would hold up a class that arrives together."""
    return gzip.compress(_SCRIPT.read_bytes(), compresslevel=4)


async def _send(request: Request) -> Response:
    if "gzip" in request.headers.get("accept-encoding", ""):
        return Response(compressed(), headers=_HEADERS | {"Content-Encoding": "gzip"}, media_type="text/javascript")
    return FileResponse(_SCRIPT, headers=_HEADERS, media_type="text/javascript")


ROUTES = [Route("/api/plotly.min.js", _send)]
