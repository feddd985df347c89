"""Three radio transmitters on one frequency, received by three antennas half a wavelength apart."""

import numpy as np

from jdcore.arrays import Array, number_between, whole_number
from jdcore.demos.scene import Scene, Signals, make_scene

_LEVELS = np.array([-3, -1, 1, 3])
# Each has unit mean power.
CONSTELLATIONS = {
    "QPSK": np.exp(1j * np.pi * (np.arange(4) + 0.5) / 2),
    "16-QAM": (_LEVELS + 1j * _LEVELS[:, None]).ravel() / np.sqrt(10),
    "8-PSK": np.exp(1j * np.pi * np.arange(8) / 4),
}
SYMBOLS = 4000
# Independent symbols have no memory and a steady power, so lags and blocks cannot tell them apart.
STATISTICS = "cumulants"


def directions(spacing_deg: float) -> Array:
    """Where the transmitters stand, in degrees from straight ahead of the array."""
    return spacing_deg * (np.arange(len(CONSTELLATIONS)) - 1.0)


def receive(spacing_deg: float = 25.0, snr_db: float | None = 30.0, seed: int = 0) -> Scene:
    """Send random symbols from each transmitter and record them at the antennas.

    Parameters
    ----------
    spacing_deg : float
        The angle between neighbouring transmitters, from 1 to 60 degrees.
    snr_db : float or None
        How far each antenna's noise lies below its signal; None for no noise.
    seed : int
        Fixes the symbols, the carriers' phases and the noise.

    Returns
    -------
    Scene
        Separate it with `scene.unmix(method, STATISTICS)`.
    """
    spacing_deg = number_between(spacing_deg, "spacing_deg", 1, 60)
    rng = np.random.default_rng(whole_number(seed, "seed", 0))
    sources = np.array([rng.choice(points, SYMBOLS) for points in CONSTELLATIONS.values()])
    delays = np.pi * np.outer(np.arange(len(sources)), np.sin(np.radians(directions(spacing_deg))))
    mixing = np.exp(1j * (delays + rng.uniform(0, 2 * np.pi, len(sources))))
    return make_scene(tuple(CONSTELLATIONS), sources, mixing / np.sqrt(len(sources)), snr_db, rng)


def symbol_error_rates(scene: Scene, signals: Signals) -> Array:
    """For each transmitter, the share of symbols that a receiver would misread from its signal."""
    rates = []
    received = signals.samples / np.diag(signals.global_matrix)[:, None]
    for points, heard, sent in zip(CONSTELLATIONS.values(), received, scene.sources, strict=True):
        nearest = points[np.abs(heard[:, None] - points).argmin(axis=1)]
        rates.append(np.mean(nearest != sent))
    return np.array(rates)
