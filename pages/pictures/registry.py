"""The pictures that pages have shown, each under a name by which the browser may ask for it again."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Mapping

from pages.common.charts.drawing import Drawing
from pages.common.settings import Settings

DrawingFunction = Callable[[Settings], Drawing]
"""A module-level function, or a `partial` of one with plain values. It takes its runs from `available_runs`."""

_MOST_PICTURES = 1000
_shown: OrderedDict[str, DrawingFunction] = OrderedDict()
_lock = threading.Lock()


def shown_pictures(names: list[str]) -> Mapping[str, DrawingFunction]:
    """Only what a page has shown can be asked for. Raises KeyError for anything else."""
    with _lock:
        return {name: _shown[name] for name in names}


def register(picture: DrawingFunction) -> str:
    """The name by which the browser may now ask for the picture."""
    name = hashlib.sha256(repr(picture).encode()).hexdigest()[:16]
    with _lock:
        _shown[name] = picture
        _shown.move_to_end(name)
        if len(_shown) > _MOST_PICTURES:
            _shown.popitem(last=False)
    return name


def payload_of(picture: DrawingFunction, settings: Settings) -> dict[str, str]:
    return picture(settings).payload()
