"""Settings at which the map has something to tell. The sentences under it come from the runs."""

from typing import NamedTuple

from jdcore.landscape import Place
from pages.common.settings import Settings
from pages.pictures.map.settings import DEFAULT


class Story(NamedTuple):
    title: str
    question: str
    settings: Settings
    start: Place = Place()


STORIES = (
    Story("One matrix", "Why must it be joint?", DEFAULT.but(k=1)),
    Story("Two matrices", "What does a second matrix add?", DEFAULT.but(k=2)),
    Story(
        "Alike sources",
        "Why do some methods crawl when MOU is near 1?",
        DEFAULT.but(mou=0.99, algorithms=("cjdi", "fajd", "lucjd")),
        Place(-20, -1),
    ),
    Story("Noise", "Why is there no exact answer under noise?", DEFAULT.but(k=4, cond_a=2.0, pl_db=10.0)),
    Story("Alike sensors", "What does a large cond(A) do?", DEFAULT.but(cond_a=20.0)),
    Story(
        "Turns only",
        "Why is turning not enough, and how does whitening mend that?",
        DEFAULT.but(algorithms=("cjdi", "jade", "jade-whitened")),
    ),
)
