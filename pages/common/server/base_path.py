"""Serving under a sub-path, such as https://example.edu/course/jd/."""

from collections.abc import Iterable

import streamlit as st
from starlette.routing import Route


def under_base_path(routes: Iterable[Route]) -> list[Route]:
    """The routes, moved below `server.baseUrlPath`. Streamlit does this for its own routes only."""
    base = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
    return [Route(base + route.path, route.endpoint, methods=route.methods) for route in routes]
