"""The tour as one file."""

import base64

from pages.export.single_file import single_file
from pages.tour.data import STYLES, tour_data, voices_sound


def tour_file() -> str:
    sound = f"data:audio/wav;base64,{base64.b64encode(voices_sound()).decode()}"
    styles = ["common/charts/chart.css", *STYLES]
    return single_file("The tour", "export/tour_file.js", styles, tour_data() | {"sound": sound}, plotly=False)
