"""The pictures that pages have shown, each under a name by which the browser may ask for it again."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Mapping
from typing import NamedTuple

from pages.common.plan import drawing_job
from pages.common.runs import Runs
from pages.common.settings import Settings
from pages.pictures.drawings import DrawingFunction
from pages.pool import Job

_MOST_PICTURES = 1000


class Picture(NamedTuple):
    draw: DrawingFunction
    pinned: Settings | None
    """It is given the runs of these settings too."""


_shown: OrderedDict[str, Picture] = OrderedDict()
_lock = threading.Lock()


def register(picture: Picture) -> str:
    """The name by which the browser may now ask for the picture."""
    name = hashlib.sha256(repr(picture).encode()).hexdigest()[:16]
    with _lock:
        _shown[name] = picture
        _shown.move_to_end(name)
        if len(_shown) > _MOST_PICTURES:
            _shown.popitem(last=False)
    return name


def pictures_job(names: list[str], settings: Settings) -> Job[dict[str, dict[str, str]]]:
    """Draws each of the pictures, for a page or for the route. Raises KeyError for one that no page has shown."""
    with _lock:
        pictures = {name: _shown[name] for name in sorted(names)}
    pinned = [picture.pinned for picture in pictures.values() if picture.pinned]
    return drawing_job(_draw, (pictures, settings), [settings, *pinned], name=("pictures", *pictures))


def _draw(pictures: Mapping[str, Picture], settings: Settings, runs: Runs) -> dict[str, dict[str, str]]:
    return {name: picture.draw(settings, runs).payload() for name, picture in pictures.items()}
