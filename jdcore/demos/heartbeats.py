"""A simulated recording from an expecting mother's skin, in which her baby's heartbeat is too faint to see."""

from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array

RATE = 250
ELECTRODES = ("chest", "left side", "right side", "belly")


class Heartbeats(NamedTuple):
    time: Array
    """In seconds."""
    sources: Array
    """The mother's heart, the baby's, her breathing, and mains hum."""
    leads: Array
    """What each of `ELECTRODES` records."""


def heartbeats() -> Heartbeats:
    """Eight seconds, which are the same at every call."""
    rng = np.random.default_rng(0)
    time = np.arange(8 * RATE) / RATE

    def heart(per_minute: float, width: float) -> Array:
        since = (time + 0.1) % (60 / per_minute) - 0.15
        spike = (1 - (since / width) ** 2) * np.exp(-((since / width) ** 2) / 2)
        return spike + 0.25 * np.exp(-((since / width - 12) ** 2) / 18)

    breath, hum = np.sin(2 * np.pi * 0.27 * time), np.sin(2 * np.pi * 50 * time)
    sources = np.array([heart(71, 0.02), 0.15 * heart(137, 0.01), 0.2 * breath, 0.05 * hum])
    leads = rng.standard_normal((4, 4)) @ sources + 0.001 * rng.standard_normal(sources.shape)
    return Heartbeats(time, sources, leads)
