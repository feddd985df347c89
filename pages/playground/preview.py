"""The route that draws live charts while a slider is held."""

from starlette.datastructures import QueryParams

from pages.common.server.job_routes import json_route
from pages.pool import Job

_MOST_PICTURES = 6


def job_for(query: QueryParams) -> Job[object] | None:
    """`api/preview?n=7&picture=…` gives each picture's drawing, or 204 for settings that are too heavy."""
    # The solvers are slow to import, and the server should listen before that.
    from pages.common.cost import is_light
    from pages.common.settings import Settings
    from pages.playground.registry import pictures_job

    settings = Settings.parse({name: ",".join(query.getlist(name)) for name in query if name != "picture"})
    names = query.getlist("picture")[:_MOST_PICTURES]
    return pictures_job(names, settings) if names and is_light(settings) else None


ROUTES = [json_route("/api/preview", job_for)]
