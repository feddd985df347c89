import base64
import json

import numpy as np
import pytest

from jdcore.figures.animation import Animation
from pages.common.charts.drawing import Drawing
from pages.common.plan import run_now
from pages.common.settings import Settings
from pages.pictures import drawings


def unpacked(item):
    if "bdata" not in item or item["dtype"] == "half":
        return item
    values = np.frombuffer(base64.b64decode(item["bdata"]), item["dtype"]).tolist()
    return [item["shape"], values] if "shape" in item else values


def sent(shown):
    """What the browser gets, with whole numbers alike whether they travel packed or listed."""
    figure = json.loads(Drawing(shown, "").payload()["figure"], object_hook=unpacked)
    return json.dumps(figure, sort_keys=True)


@pytest.mark.parametrize("picture", [drawings.curves, drawings.heatmaps])
def test_plain_dictionaries_reach_the_browser_as_plotly_would_send_them(picture):
    settings = Settings().but(algorithms=("uwedge", "pham"), pl_db=20.0)
    animation = picture(settings, {settings: run_now(settings)}).shown
    assert isinstance(animation.still, dict)
    assert sent(animation) == sent(Animation(animation.figure, animation.frames))
