"""The route that draws the picture while a lag or a slider is held."""

from starlette.datastructures import QueryParams

from pages.common.server.job_routes import json_route
from pages.pool import Job


def job_for(query: QueryParams) -> Job[object]:
    # The solvers are slow to import, and the server should listen before that.
    from pages.pictures.signals.drawing import signals_drawing
    from pages.pictures.signals.settings import SignalSettings

    settings = SignalSettings.parse({name: ",".join(query.getlist(name)) for name in query})
    return Job(signals_drawing, (settings,), light=True)


ROUTES = [json_route("/api/signals", job_for)]
