"""The jobs behind the radio page."""

from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array
from jdcore.demos.radio import receive, symbol_error_rates
from jdcore.demos.scene import Scene, Signals
from jdcore.wording import percent
from pages.common.unmixing import Unmixing, describe_unmixing, unmix

DRAWN_SYMBOLS = 600
# A long run is filmed sweep by sweep at first, and then in strides.
_FILMED = (*range(13), 15, 20, 25, 30, 40, 50, 70)


class Snapshot(NamedTuple):
    """Three signals, each judged as a copy of one transmitter."""

    symbols: Array
    """The first few of each, at unit power."""
    sir_db: Array
    misread: Array
    """The share of all the symbols that a receiver would get wrong."""


class Reception(NamedTuple):
    steps: dict[str, Snapshot]
    """By name and in order: some of the sweeps, then the refinement if there was one."""
    unmixing: Unmixing

    @property
    def outputs(self) -> Snapshot:
        return list(self.steps.values())[-1]


def at_antennas(spacing_deg: float, snr_db: float | None, seed: int) -> Snapshot:
    """What the antennas pick up. The arguments are those of `radio.receive`."""
    scene = receive(spacing_deg, snr_db, seed)
    return _snapshot(scene, scene.mixed())


def tune_in(spacing_deg: float, snr_db: float | None, seed: int, method: str, statistics: str) -> Reception:
    """The outputs as the sweeps go by."""
    unmixed = unmix(receive(spacing_deg, snr_db, seed), method, statistics)
    filmed = [sweep for sweep in _FILMED if sweep < unmixed.sweeps] + [unmixed.sweeps]
    steps = {f"sweep {sweep}": _snapshot(unmixed.scene, unmixed.outputs(sweep)) for sweep in filmed}
    if unmixed.is_refined:
        steps["refinement"] = _snapshot(unmixed.scene, unmixed.outputs())
    return Reception(steps, describe_unmixing(unmixed, method, unmixed.last_step))


def verdict(antennas: Snapshot, reception: Reception) -> str:
    """How many symbols are misread before and after."""
    after = reception.outputs.misread.mean()
    return (
        f"Straight from the antennas, {percent(antennas.misread.mean())} of the symbols are misread. "
        f"{reception.unmixing.when}, {percent(after) if after else 'none'} are."
    )


def _snapshot(scene: Scene, signals: Signals) -> Snapshot:
    symbols = signals.samples[:, :DRAWN_SYMBOLS] / signals.samples.std(axis=1, keepdims=True)
    return Snapshot(symbols.astype(np.complex64), signals.sir_db, symbol_error_rates(scene, signals))
