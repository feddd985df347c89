"""All that the exhibit shows, as the `ExhibitData` of exhibit.js."""

import base64
from functools import cache
from typing import Any

import numpy as np

import jdcore
from jdcore.arrays import Array
from jdcore.demos.heartbeats import RATE, heartbeats
from pages.show.blends import PATCHES, PICTURES, SIDE, mixing

STYLES = ("show/show.css",)
_SAMPLES_SHOWN = 5 * RATE


@cache
def exhibit_data(mixings: int) -> dict[str, Any]:
    return {
        "pictures": [f"data:image/webp;base64,{base64.b64encode(path.read_bytes()).decode()}" for path in PICTURES],
        "side": SIDE,
        "patches": PATCHES,
        "mixings": [mixing(seed).tolist() for seed in range(mixings)],
        "hearts": hearts(),
    }


def hearts() -> dict[str, Any]:
    """The sensors and the two hearts in them. The spikiest outputs are the hearts, and the quicker is the baby's."""
    leads = heartbeats().leads
    outputs = jdcore.separate(leads).sources
    spikiest = outputs[np.argsort((outputs**4).mean(axis=1))[-2:]]
    mother, baby = sorted((_heart(output) for output in spikiest), key=lambda heart: -heart["seconds"])
    return {"sensors": _trace(leads), "mother": mother, "baby": baby}


def _heart(output: Array) -> dict[str, Any]:
    upright = output / output[np.abs(output).argmax()]
    beats = np.flatnonzero((upright[:-1] < 0.6) & (upright[1:] >= 0.6))
    return {"trace": _trace(upright), "seconds": float(np.diff(beats).mean() / RATE)}


def _trace(signals: Array) -> Any:
    """From 0 at the lowest to 1 at the highest."""
    shown = signals[..., :_SAMPLES_SHOWN]
    return ((shown - shown.min()) / np.ptp(shown)).round(3).tolist()
