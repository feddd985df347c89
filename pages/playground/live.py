"""Charts that follow a slider while it is held.

A picture is a pure function of the settings and their runs. The page draws it on a release. On a drag the browser asks
the route in `preview.py`, which calls the same function with the settings that the thumbs show.
"""

from collections.abc import Sequence

from pages.common.charts import chart
from pages.common.charts.followed import followed
from pages.common.finished import finished_runs, notice_of_loading
from pages.common.jobs import at_once
from pages.common.settings import Settings
from pages.pictures.drawings import DrawingFunction
from pages.playground.registry import Picture, pictures_job, register


class LiveCharts:
    """The runs of a page's settings, whose names are its sliders' keys, and the charts of these pictures."""

    def __init__(self, settings: Settings, pinned: Settings | None, pictures: Sequence[DrawingFunction]) -> None:
        """Starts the runs, and shows their progress here."""
        self.settings = settings
        self._names = {picture: register(Picture(picture, pinned)) for picture in pictures}
        # As one job, light runs and their drawings are shared by a class.
        job = pictures_job(list(self._names.values()), settings)
        with notice_of_loading(settings, "charts"):
            drawn = at_once(job) if job.light else None
        self._drawn = drawn if isinstance(drawn, dict) else {}
        self.runs = {settings: finished_runs(settings, "curves")}
        if pinned and pinned != settings:
            self.runs[pinned] = finished_runs(pinned, "pinned")

    def chart(self, picture: DrawingFunction, key: str, height: int, **playing: object) -> None:
        """Draw one of the pictures. The keywords are for an animation.

        Those on one `clock` show the sweep of the one whose `role` is "leads". `parameter` keeps its position in the
        URL, a new `take` moves it to its end, and `greets` plays it once to a newcomer.
        """
        name = self._names[picture]
        payload = self._drawn.get(name) or picture(self.settings, self.runs).payload()
        live = followed(self.settings) | {"picture": name}
        chart.mount(key, payload | chart.surroundings(key, height) | playing | {"live": live})
