"""The route that draws a landscape while the start or a slider is held."""

from starlette.datastructures import QueryParams

from pages.common.server.job_routes import json_route
from pages.pool import Job


def job_for(query: QueryParams) -> Job[object]:
    # The solvers are slow to import, and the server should listen before that.
    from pages.landscape.job import map_job
    from pages.pictures.map.settings import MapSettings

    return map_job(MapSettings.parse({name: ",".join(query.getlist(name)) for name in query}))


ROUTES = [json_route("/api/landscape", job_for)]
