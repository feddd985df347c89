"""The picture as the data that `signals.js` draws."""

from typing import Any

import numpy as np

from jdcore.algorithms import lookup
from jdcore.demos import two_sources
from jdcore.landscape import place_of
from pages.pictures.map.drawing import reach
from pages.pictures.signals import words
from pages.pictures.signals.answers import measured, recording_of, unmixers
from pages.pictures.signals.settings import CONTROLS, SignalSettings
from pages.pictures.signals.strips import as_tables, rounded, strip_of

_DOTS = 500
_LOOKS = {"cjdi": "cjdi", "whitened": "jade-whitened"}


def signals_drawing(settings: SignalSettings) -> dict[str, Any]:
    recording = recording_of(settings)
    heard, strip = recording.heard, strip_of(settings)
    at_lag_0 = two_sources.lagged(heard, [0])
    found = unmixers(settings)
    crosstalk, labels = measured(settings, found), words.labels(settings)
    truth = place_of(np.linalg.inv(recording.mixing))
    given = two_sources.matrices_of(heard, settings.statistics, settings.lags)
    told, small_print = words.sentences(settings, strip["traces"], crosstalk)
    texts = settings.texts()
    in_force = ("sources", "statistics", strip["name"], "snr_db", "samples", "cond_a", "seed")
    return {
        "clouds": {
            "dots": rounded(heard[:, :: settings.samples // _DOTS][:, :_DOTS].T),
            "mixing": rounded(recording.mixing, 4),
            "whitener": rounded(two_sources.whitener(at_lag_0[0]), 4),
            "turned": rounded(found["whitened"], 4),
        },
        "strip": strip,
        "hand": {name: texts[name] for name in ("lags", "window", "direction")},
        "ground": {
            "tables": [] if settings.statistics == "lags" else as_tables(given),
            "whitening": as_tables(at_lag_0)[0],
            "reach": reach(truth),
            "truth": truth,
        },
        "answers": [
            {
                "label": labels[name],
                "crosstalk": words.share(crosstalk[name]),
                "colour": lookup(method).look.colour,
                "marker": lookup(method).look.marker,
                "place": place_of(found[name]),
            }
            for name, method in _LOOKS.items()
        ],
        "told": told,
        "smallPrint": small_print,
        "footer": " · ".join(f"{CONTROLS[name].symbol} = {texts[name]}" for name in in_force),
    }
