"""The tour as one file."""

import base64
from collections.abc import Sequence
from html import escape

from pages.export.single_file import single_file
from pages.tour.data import STYLES, tour_data, voices_sound


def tour_file(neighbours: Sequence[tuple[str, str, str]] = ()) -> str:
    """Its last stop links to `neighbours`, each a title, an address and a sentence, if it has any."""
    data = tour_data()
    *stops, last = data["stops"]
    words = "".join(f"<h2>{escape(stop['title'])}</h2><p>{escape(stop['idea'].replace('*', ''))}</p>" for stop in stops)
    task = "Choose one. It opens if its file is beside this one." if neighbours else "The jdcore dashboard has more:"
    data = data | {
        "sound": f"data:audio/wav;base64,{base64.b64encode(voices_sound()).decode()}",
        "stops": [*stops, last | {"task": task}],
        "onward": neighbours or [(title, "", about) for title, _, about in data["onward"]],
    }
    styles = ["common/charts/chart.css", *STYLES]
    return single_file("The tour", "export/tour_file.js", styles, data, words, plotly=False)
