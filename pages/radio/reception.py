"""The jobs behind the radio page."""

from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array
from jdcore.demos.radio import CONSTELLATIONS, receive, symbol_error_rates
from jdcore.demos.scene import Scene, Signals
from jdcore.wording import percent
from pages.common.unmixing import Unmixing, describe_step, describe_unmixing, unmix

DRAWN_SYMBOLS = 600
# A long run is filmed sweep by sweep at first, and then in strides.
_FILMED = (*range(13), 15, 20, 25, 30, 40, 50, 70)


class Snapshot(NamedTuple):
    """Three signals, each judged as a copy of one transmitter."""

    symbols: Array
    """The first few of each, at unit power."""
    shares: Array
    """As `Signals.shares`."""
    misread: Array
    """The share of all the symbols that a receiver would get wrong."""


class Reception(NamedTuple):
    steps: dict[str, Snapshot]
    """By name and in order: some of the sweeps, then the refinement if there was one."""
    unmixing: Unmixing
    verdicts: dict[str, str]
    """A sentence for each step."""


def at_antennas(spacing_deg: float, snr_db: float | None, seed: int) -> Snapshot:
    """What the antennas pick up. The arguments are those of `radio.receive`."""
    scene = receive(spacing_deg, snr_db, seed)
    return _snapshot(scene, scene.mixed())


def tune_in(spacing_deg: float, snr_db: float | None, seed: int, method: str, statistics: str) -> Reception:
    """The outputs as the sweeps go by."""
    unmixed = unmix(receive(spacing_deg, snr_db, seed), method, statistics)
    filmed = [sweep for sweep in _FILMED if sweep < unmixed.sweeps] + [unmixed.sweeps]
    unmixing = describe_unmixing(unmixed, method, unmixed.last_step)
    antennas = _snapshot(unmixed.scene, unmixed.scene.mixed())
    steps, verdicts = {}, {}
    for step in [*filmed, unmixed.last_step] if unmixed.is_refined else filmed:
        refined = step > unmixed.sweeps
        name = "refinement" if refined else f"sweep {step}"
        steps[name] = _snapshot(unmixed.scene, unmixed.outputs(step))
        verdicts[name] = _verdict(antennas, steps[name], describe_step(unmixing.label, step, unmixed.sweeps, refined))
    return Reception(steps, unmixing, verdicts)


def _verdict(antennas: Snapshot, outputs: Snapshot, when: str) -> str:
    """How many symbols are misread before and after, and whether the worst output suffers from noise or crosstalk."""
    after = outputs.misread.mean()
    told = (
        f"Straight from the antennas, {percent(antennas.misread.mean())} of the symbols are misread. "
        f"{when}, {percent(after) if after else 'none'} are."
    )
    if not after:
        return told
    worst = int(outputs.misread.argmax())
    name = list(CONSTELLATIONS)[worst]
    crosstalk, noise = 1 - outputs.shares[worst, worst], outputs.shares[worst, -1]
    if noise <= crosstalk:
        return f"{told} The {name} output still has {percent(crosstalk)} crosstalk."
    at_antennas = antennas.shares[:, -1].mean()
    if noise <= 2 * at_antennas:
        return f"{told} Noise is {percent(noise)} of the {name} output, and unmixing cannot remove it."
    growth = f"from {percent(at_antennas)} to {percent(noise)}"
    return f"{told} Unmixing has magnified the noise, {growth} of the {name} output."


def _snapshot(scene: Scene, signals: Signals) -> Snapshot:
    symbols = signals.samples[:, :DRAWN_SYMBOLS] / signals.samples.std(axis=1, keepdims=True)
    return Snapshot(symbols.astype(np.complex64), signals.shares, symbol_error_rates(scene, signals))
