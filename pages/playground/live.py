"""Charts that follow a slider while it is held.

A picture is a pure function of the settings. The page draws it on a release. On a drag the browser asks the route
in `preview.py`, which calls the same function with the settings that the thumbs show.
"""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Mapping
from typing import Literal

from pages.common.charts import chart
from pages.common.charts.chart import Drawing
from pages.common.parsers import spell
from pages.common.settings import FACTOR_SLIDERS, Settings, stops_of

Picture = Callable[[Settings], Drawing]
"""A module-level function, or a `partial` of one with plain values. It takes its runs from `available_runs`."""

_MOST_PICTURES = 1000
_STOPS = {name: [str(spell(stop)) for stop in stops_of(name)] for name in (*FACTOR_SLIDERS, "max_sweeps")}
_shown: OrderedDict[str, Picture] = OrderedDict()
_lock = threading.Lock()


def live_chart(
    picture: Picture,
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

    The keywords are for a film. Those on one `clock` show the sweep of the one that leads. `parameter` keeps its
    position in the URL, a new `scene` takes it to its end, and `greets` plays it once to a newcomer.
    """
    playing = {"clock": clock, "role": role, "parameter": parameter, "scene": scene, "greets": greets}
    live = {"picture": register(picture), "settings": _spelled(settings), "stops": _STOPS}
    chart.mount(key, picture(settings).payload() | chart.surroundings(key, height) | playing | {"live": live})


def shown_pictures(names: list[str]) -> Mapping[str, Picture]:
    """Only what a page has shown can be asked for. Raises KeyError for anything else."""
    with _lock:
        return {name: _shown[name] for name in names}


def register(picture: Picture) -> str:
    """The name by which the browser may now ask for the picture."""
    name = hashlib.sha256(repr(picture).encode()).hexdigest()[:16]
    with _lock:
        _shown[name] = picture
        _shown.move_to_end(name)
        if len(_shown) > _MOST_PICTURES:
            _shown.popitem(last=False)
    return name


def _spelled(settings: Settings) -> dict[str, str]:
    texts = {name: str(spell(value)) for name, value in settings.values().items()}
    return texts | {"algorithms": ",".join(settings.algorithms)}
