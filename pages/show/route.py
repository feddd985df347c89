"""The route that takes the small matrices of a visitor's blends, and answers with CJDi's sweeps."""

from starlette.datastructures import QueryParams

from pages.common.server.job_routes import json_route
from pages.pool import Job


def job_for(query: QueryParams) -> Job[object]:
    # The solvers are slow to import, and the server should listen before that.
    from pages.show.sweeps import matrices_from, sweeps

    matrices = matrices_from(query.get("sums", ""))
    return Job(sweeps, (matrices,), name=matrices.tobytes(), light=True)


ROUTES = [json_route("/api/show", job_for)]
