"""A landscape as the data that `landscape.js` draws."""

from typing import Any

import numpy as np

from jdcore import landscape
from jdcore.algorithms import lookup
from jdcore.algorithms.jade_whitened import whitening_matrix
from jdcore.arrays import Array
from jdcore.landscape import Place
from pages.common.settings import Settings
from pages.pictures.map.settings import MapSettings
from pages.pictures.map.survey import Checkpoint, Journey, ground_of, travel
from pages.pictures.map.words import about_map, about_runs

_LEAST_REACH = 1.2
_MARGIN = 1.25


def landscape_drawing(settings: Settings, checkpoint: Checkpoint = None) -> dict[str, Any]:
    """The landscape of a lesson's settings, with two real sources whatever those say, and from the identity."""
    return draw(MapSettings(settings.but(n=2, field="real")), checkpoint)


def draw(chosen: MapSettings, checkpoint: Checkpoint = None) -> dict[str, Any]:
    ground = ground_of(chosen)
    settings = chosen.settings
    journeys = [travel(ground, method, chosen.start, settings.max_sweeps, checkpoint) for method in settings.algorithms]
    truth = ground.truth
    lowest = landscape.lowest_place(ground.matrices) if ground.noisy or truth is None else None
    return {
        "ground": {
            "tables": tables(ground.matrices),
            "reach": reach(truth, lowest),
            "truth": truth,
            "lowest": lowest,
            "whitening": _whitening(ground.matrices) if "jade-whitened" in settings.algorithms else None,
        },
        "answer": _answer(ground.matrices) if truth is None else None,
        "mixing": None if ground.mixing is None else ground.mixing.tolist(),
        "hand": chosen.hand,
        "paths": [path(journey) for journey in journeys],
        "aboutMap": about_map(ground),
        "aboutRuns": about_runs(ground, journeys),
        "note": "" if len(ground.matrices) == 1 else ground.note,
        "footer": chosen.line(),
    }


def _whitening(matrices: Array) -> list[float] | None:
    try:
        return tables(whitening_matrix(matrices)[None])[0]
    except np.linalg.LinAlgError:  # the method then fails, and says why
        return None


def _answer(matrices: Array) -> dict[str, Any] | None:
    """The place that one who has typed these matrices is looking for."""
    answers = landscape.exact_answers(matrices)
    if answers == "a curve":
        return {"title": "One answer", "place": landscape.place_of(np.linalg.eigh(matrices[0]).eigenvectors.T)}
    lowest = landscape.lowest_place(matrices)
    return lowest and {"title": "The answer" if answers == "one" else "The best V", "place": lowest}


def tables(matrices: Array) -> list[list[float]]:
    """Each symmetric matrix as its top left, corner and bottom right."""
    return matrices[:, [0, 0, 1], [0, 1, 1]].tolist()


def reach(*landmarks: Place | None) -> float:
    """How far the map goes in shear: it follows the truth."""
    return max([_LEAST_REACH, *(_MARGIN * abs(place.shear) + 0.2 for place in landmarks if place)])


def path(journey: Journey) -> dict[str, Any]:
    row = lookup(journey.method)
    # A run goes on for a sweep or more after it has arrived, with nothing left to see.
    places = journey.places[: journey.sweeps + 1]
    return {
        "label": row.short_label,
        "colour": row.look.colour,
        "marker": row.look.marker,
        "dash": row.look.dash,
        "places": np.round(places, 4).tolist(),
    }
