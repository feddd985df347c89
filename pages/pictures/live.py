"""Charts that follow a slider while it is held.

A picture is a pure function of the settings. The page draws it on a release. On a drag the browser asks the route
in `preview.py`, which calls the same function with the settings that the thumbs show.
"""

from typing import Any, Literal

from pages.common.charts import chart
from pages.common.jobs import cached_or_now
from pages.common.settings import FACTOR_SLIDERS, SETTINGS, Settings, stops_of
from pages.pictures.registry import DrawingFunction, payload_of, register
from pages.pool import Job

_STOPS = {name: [SETTINGS[name].spell(stop) for stop in stops_of(name)] for name in (*FACTOR_SLIDERS, "max_sweeps")}


def live_chart(
    picture: DrawingFunction,
    settings: Settings,
    key: str,
    height: int,
    *,
    clock: str = "",
    role: Literal["leads", "follows", "alone"] = "alone",
    parameter: str = "",
    take: str = "",
    greets: bool = False,
) -> None:
    """Draw the picture. A page's live charts share one `settings`, whose names are its sliders' keys.

    The keywords are for an animation. Those on one `clock` show the sweep of the one that leads. `parameter` keeps its
    position in the URL, a new `take` takes it to its end, and `greets` plays it once to a newcomer.
    """
    playing = {"clock": clock, "role": role, "parameter": parameter, "take": take, "greets": greets}
    live = followed(settings) | {"picture": register(picture)}
    payload = cached_or_now(drawing_job(picture, settings))
    chart.mount(key, payload | chart.surroundings(key, height) | playing | {"live": live})


def drawing_job(picture: DrawingFunction, settings: Settings) -> Job[dict[str, str]]:
    """Do it ahead only if all the runs are light. Otherwise the picture would be kept without the heavy ones."""
    return Job(payload_of, (picture, settings), name=(repr(picture), settings))


def followed(settings: Settings) -> dict[str, Any]:
    """What the script's `SliderPreview.update` takes: the settings as their sliders spell them, and the stops."""
    texts = {name: SETTINGS[name].spell(value) for name, value in settings.values().items()}
    return {"settings": texts | {"algorithms": ",".join(settings.algorithms)}, "stops": _STOPS}
