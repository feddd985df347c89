"""The route that draws live charts while a slider is held."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from starlette.datastructures import QueryParams

from pages.common.server.job_routes import json_route
from pages.pool import Job

if TYPE_CHECKING:
    from pages.common.settings import Settings
    from pages.pictures.registry import DrawingFunction

_MOST_PICTURES = 6


def job_for(query: QueryParams) -> Job[object] | None:
    """`api/preview?n=7&picture=…` gives each picture's drawing, or 204 for settings that are too heavy."""
    # The solvers are slow to import, and the server should listen before that.
    from pages.common.settings import Settings
    from pages.pictures.registry import shown_pictures
    from pages.pictures.results import can_preview

    settings = Settings.parse({name: ",".join(query.getlist(name)) for name in query if name != "picture"})
    pictures = shown_pictures(sorted(query.getlist("picture")[:_MOST_PICTURES]))
    if not pictures or not can_preview(settings):
        return None
    return Job(_draw, (settings, pictures), name=(settings, *pictures), light=True)


def _draw(settings: "Settings", pictures: Mapping[str, "DrawingFunction"]) -> object:
    from pages.pictures.results import run_now

    run_now(settings)
    return {name: picture(settings).payload() for name, picture in pictures.items()}


ROUTES = [json_route("/api/preview", job_for)]
