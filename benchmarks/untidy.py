"""`separate` on recordings with faults, and on loud sources that must not be taken for faults."""

from collections.abc import Callable

import numpy as np
from scipy.signal import lfilter

from benchmarks import sources
from benchmarks.separation import worst_sir
from jdcore.arrays import Array
from jdcore.separation import separate

RATE = 250
SAMPLES = 30 * RATE
# No setting of the method was chosen on these seeds.
SEEDS = range(1000, 1011)
Fault = Callable[[Array, np.random.Generator], Array]


def rhythms(rng: np.random.Generator, count: int = 4) -> list[Array]:
    """Resonances at different pitches, driven by peaked noise."""
    poles = rng.uniform(0.8, 0.95, count) * np.exp(1j * np.linspace(0.25, 2, count))
    return [lfilter([1], [1, -2 * pole.real, abs(pole) ** 2], rng.laplace(size=SAMPLES)) for pole in poles]


def _pulses(times: Array, width: float, odd: bool = False) -> Array:
    """A bump, or its slope, at each of the times. (times, samples)"""
    since = (np.arange(SAMPLES) / RATE - times[:, None]) / width
    return np.exp(-(since**2) / 2) * (since if odd else 1)


def blinks(rng: np.random.Generator, others: int = 3) -> list[Array]:
    count = rng.integers(2, 12)
    eye = rng.uniform(0.5, 1.5, count) @ _pulses(rng.uniform(0, 30, count), rng.uniform(0.04, 0.1))
    return [eye + 0.002 * rng.standard_normal(SAMPLES), *rhythms(rng, others)]


def heartbeats(rng: np.random.Generator) -> list[Array]:
    """A heart beats unevenly, and in three directions at once."""
    times = np.cumsum(rng.uniform(0.6, 1.2, 50))
    sizes = rng.uniform(0.8, 1.2, 50)
    parts = [_pulses(times, 0.012), _pulses(times, 0.012, odd=True), _pulses(times + 0.03, 0.01)]
    return [*(sizes @ part + 0.005 * rng.standard_normal(SAMPLES) for part in parts), *rhythms(rng, 1)]


def brief_talk(rng: np.random.Generator) -> list[Array]:
    """Three voices, all at once for one second in eight."""
    talk = np.pad(sources.excerpts(rng, 1, 8000), [(0, 0), (24_000, 32_000)])
    return list(talk + 1e-3 * talk.std() * rng.standard_normal(talk.shape))


def _somewhere(data: Array, rng: np.random.Generator, share: float = 1 / 30) -> slice:
    length = max(1, round(share * data.shape[1]))
    start = rng.integers(data.shape[1] - length)
    return slice(start, start + length)


def burst(data: Array, rng: np.random.Generator, share: float = 1 / 30, rows: slice = slice(None)) -> Array:
    spoilt = data.copy()
    part = spoilt[rows, _somewhere(data, rng, share)]
    part += rng.uniform(10, 50) * data[rows].std(axis=1, keepdims=True) * rng.standard_normal(part.shape)
    return spoilt


def gap(data: Array, rng: np.random.Generator, share: float = 1 / 30, rows: slice = slice(None)) -> Array:
    """Zeros, in channels that have offsets."""
    spoilt = data + data.std() * rng.uniform(100, 1000, (len(data), 1))
    spoilt[rows, _somewhere(data, rng, share)] = 0
    return spoilt


def glitch(data: Array, rng: np.random.Generator) -> Array:
    spoilt = data.copy()
    spoilt[:, _somewhere(data, rng, 0)] += 300 * data.std() * rng.standard_normal((len(data), 1))
    return spoilt


def wander(data: Array, rng: np.random.Generator) -> Array:
    """Each channel's own smooth drift, 3 to 30 times its size."""
    drift = rng.standard_normal(data.shape).cumsum(axis=1).cumsum(axis=1)
    return data + rng.uniform(3, 30) * data.std() * drift / drift.std(axis=1, keepdims=True)


def random_walk(data: Array, rng: np.random.Generator) -> Array:
    drift = rng.standard_normal(data.shape).cumsum(axis=1)
    return data + rng.uniform(1, 3) * data.std() * drift / drift.std(axis=1, keepdims=True)


def sway(data: Array, rng: np.random.Generator) -> Array:
    """A slow wave of each channel's own, with 1 to 9 cycles in the recording."""
    cycles, phases = rng.uniform(1, 9, (2, len(data), 1))
    return data + rng.uniform(2, 20) * data.std() * np.sin(cycles * np.linspace(0, 2 * np.pi, data.shape[1]) + phases)


def trend(data: Array, rng: np.random.Generator) -> Array:
    return data + 20 * data.std() * rng.standard_normal((len(data), 1)) * np.linspace(-1, 1, data.shape[1])


STRETCHES: dict[str, Fault] = {
    "a loud second in thirty": burst,
    "three short bursts": lambda data, rng: burst(burst(burst(data, rng, 0.01), rng, 0.01), rng, 0.01),
    "a gap of zeros": gap,
    "one zero sample": lambda data, rng: gap(data, rng, 0),
    "a glitch": glitch,
    "a burst in one channel": lambda data, rng: burst(data, rng, rows=slice(1, 2)),
    "a gap in one channel": lambda data, rng: gap(data, rng, rows=slice(1, 2)),
}
DRIFTS: dict[str, Fault] = {"smooth drift": wander, "a random walk": random_walk, "slow waves": sway, "trends": trend}


def main() -> None:
    print(f"Four rhythms, auto: the lowest SIR in dB, as the median and the least of {len(SEEDS)} mixtures")
    for name, fault in ({"clean": lambda data, rng: data} | STRETCHES | DRIFTS).items():
        sirs, noted = [], 0
        for seed in SEEDS:
            scene = sources.mixture(rhythms, seed)
            data = fault(scene.sensors, np.random.default_rng(seed))
            untidied, found = (separate(data, statistics="auto", tidy=tidy) for tidy in (False, True))
            sirs.append([worst_sir(untidied.unmixing, scene), worst_sir(found.unmixing, scene)])
            noted += bool(found.bad_stretches) or any("drift" in note for note in found.notes)
        (before, after), least = np.median(sirs, axis=0), np.min(sirs, axis=0)[1]
        print(
            f"  {name:24} {before:4.0f} as it is, {after:3.0f} tidied, {least:3.0f} at least; {noted} named", flush=True
        )
    for draw in (blinks, heartbeats, brief_talk, sources.excerpts, sources.ringing, sources.three_waves):
        scenes = [sources.mixture(draw, seed, snr_db) for seed in SEEDS for snr_db in (None, 30)]
        mistaken = sum(bool(separate(scene.sensors, max_sweeps=0).bad_stretches) for scene in scenes)
        print(f"  {draw.__name__}: something was left out of {mistaken} of {len(scenes)} clean mixtures", flush=True)
