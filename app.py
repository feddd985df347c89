"""The dashboard's server: `streamlit run app.py`."""

from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware
from starlette.routing import Route

from pages.common import scripts
from pages.common.server import leases, plotly_script, polls, served_files, uploads
from pages.export import route as export_route
from pages.landscape import route as landscape_route
from pages.lessons import route as lessons_route
from pages.lifespan import lifespan
from pages.playground import preview
from pages.show import route as show_route
from pages.signals import route as signals_route
from pages.vote import routes as vote_routes

ROUTES = [
    *plotly_script.ROUTES,
    *scripts.ROUTES,
    *served_files.ROUTES,
    *preview.ROUTES,
    *landscape_route.ROUTES,
    *signals_route.ROUTES,
    *show_route.ROUTES,
    *vote_routes.ROUTES,
    *lessons_route.ROUTES,
    *export_route.ROUTES,
]
# Streamlit puts its base path, such as /course/jd, before its own routes only.
BASE_PATH = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")

app = st.App(
    Path(__file__).resolve().parent / "pages" / "main.py",
    routes=[Route(BASE_PATH + route.path, route.endpoint, methods=route.methods) for route in ROUTES],
    middleware=[Middleware(leases.WatchTabs), Middleware(polls.DropCrossingPolls), Middleware(uploads.StoreUploads)],
    lifespan=lifespan,
)
