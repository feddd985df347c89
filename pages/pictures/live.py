"""Charts that follow a slider while it is held.

A picture is a pure function of the settings. The page draws it on a release. On a drag the browser asks the route
in `preview.py`, which calls the same function with the settings that the thumbs show.
"""

from typing import Literal

from pages.common.charts import chart
from pages.common.parsers import spell
from pages.common.settings import FACTOR_SLIDERS, Settings, stops_of
from pages.pictures.registry import DrawingFunction, register

_STOPS = {name: [str(spell(stop)) for stop in stops_of(name)] for name in (*FACTOR_SLIDERS, "max_sweeps")}


def live_chart(
    picture: DrawingFunction,
    settings: Settings,
    key: str,
    height: int,
    *,
    clock: str = "",
    role: Literal["leads", "follows", "alone"] = "alone",
    parameter: str = "",
    scene: str = "",
    greets: bool = False,
) -> None:
    """Draw the picture. A page's live charts share one `settings`, whose names are its sliders' keys.

    The keywords are for an animation. Those on one `clock` show the sweep of the one that leads. `parameter` keeps its
    position in the URL, a new `scene` takes it to its end, and `greets` plays it once to a newcomer.
    """
    playing = {"clock": clock, "role": role, "parameter": parameter, "scene": scene, "greets": greets}
    live = {"picture": register(picture), "settings": _spelled(settings), "stops": _STOPS}
    chart.mount(key, picture(settings).payload() | chart.surroundings(key, height) | playing | {"live": live})


def _spelled(settings: Settings) -> dict[str, str]:
    texts = {name: str(spell(value)) for name, value in settings.values().items()}
    return texts | {"algorithms": ",".join(settings.algorithms)}
