"""The dashboard's JavaScript modules: the route that serves them, and the component that runs one.

Modules lie beside the Python that uses them and import each other by relative paths, with no build step.
"""

import hashlib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

_PAGES = Path(__file__).parents[1]


@cache
def sources() -> Mapping[str, str]:
    """Every script, by its path below `pages/`."""
    paths = sorted(_PAGES.rglob("*.js"))
    return {path.relative_to(_PAGES).as_posix(): path.read_text(encoding="utf-8") for path in paths}


@cache
def styles(paths: tuple[str, ...]) -> str:
    """These CSS files below `pages/`, joined."""
    return "\n".join((_PAGES / path).read_text(encoding="utf-8") for path in paths)


def url(module: str) -> str:
    """The module's address, relative to the page."""
    return f"api/scripts/{_version()}/{module}"


def mount(module: str, key: str, data: object, *, html: str | None = None, css: str | None = None, **more: Any) -> Any:
    """Show a component that a module draws, given its path below `pages/`.

    The module's default export gets `data`, `parentElement`, `setTriggerValue` and `setStateValue` whenever the
    data change, and may return a function that cleans up. `more` goes to Streamlit: a height, or callbacks.
    """
    name = module.removesuffix(".js").replace("/", "-")
    loader = sources()["common/mount.js"]
    component = st.components.v2.component(name, html=html, css=css, js=loader, isolate_styles=False)
    return component(key=key, data={"module": url(module), "data": data}, **more)


@cache
def _version() -> str:
    """It changes with any script, so a browser may keep them for good."""
    return hashlib.sha256(repr(sources()).encode()).hexdigest()[:12]


async def _send(request: Request) -> Response:
    source = sources().get(request.path_params["module"])
    if source is None:
        return PlainTextResponse("There is no such script.", 404)
    is_current = request.path_params["version"] == _version()
    keep = "public, max-age=31536000, immutable" if is_current else "no-store"
    return Response(source, headers={"Cache-Control": keep}, media_type="text/javascript")


ROUTES = [Route("/api/scripts/{version}/{module:path}", _send)]
