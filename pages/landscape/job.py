"""The map as a job, for the page and for its route."""

from typing import Any

from pages.common.cost import is_light
from pages.pictures.map.drawing import draw
from pages.pictures.map.settings import MapSettings
from pages.pool import Job, checkpoint


def map_job(chosen: MapSettings) -> Job[dict[str, Any]]:
    return Job(draw, (chosen, checkpoint), light=is_light(chosen.settings))
