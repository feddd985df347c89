"""`separate` beside FastICA and Picard: its SIR, how often its warning is right, and its cost.

Run from the checkout: python -m benchmarks.separation
"""

import time
import tracemalloc
import warnings
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

from benchmarks import sources
from benchmarks.sources import SHARED_DATA, Draw, excerpts, mixture
from jdcore.arrays import Array
from jdcore.demos.scene import Scene
from jdcore.files import load_signals
from jdcore.numerics.metrics import matching_order
from jdcore.separation import STATISTICS, separate

# No setting of the method was chosen on these seeds.
SEEDS = range(1000, 1011)
MIXED_DB = 10
GOOD_DB = 15
FIXED = ("lags", "blocks", "cumulants")
RIVALS = (*FIXED, "FastICA", "Picard")
KINDS: dict[str, Draw] = {
    "4 real voices": sources.real_voices,
    "6 resonances": sources.resonances,
    "6 white": sources.white,
    "6 of mixed kinds": sources.mixed_kinds,
    "3 radio signals": sources.radio_symbols,
    "6 complex, mixed": sources.complex_mixed_kinds,
    "3 melodies": lambda rng: [sources.instrument(rng, 32_000) for _ in range(3)],
    "3 ringing modes": sources.ringing,
    "3 textbook waves": sources.three_waves,
}


class Trial(NamedTuple):
    sir_db: dict[str, float]
    """The lowest among the outputs, by statistics or peer; "swept" is auto before the refinement."""
    flagged: dict[str, bool]


def worst_sir(unmixing: Array, scene: Scene) -> float:
    leaks = unmixing @ scene.mixing
    power = np.abs(leaks[matching_order(leaks)]) ** 2
    wanted = np.diag(power)
    return float(10 * np.log10(wanted / (power - np.diag(wanted)).sum(axis=1)).min())


def peers(sensors: Array, seed: int) -> dict[str, Array]:
    """Each peer's unmixing. FastICA gets more iterations than its default. Neither takes complex data."""
    from picard import picard
    from sklearn.decomposition import FastICA

    if np.iscomplexobj(sensors):
        return {}
    with warnings.catch_warnings(action="ignore"):  # on Gaussian sources they cannot converge, and say so
        fastica = FastICA(max_iter=1000, random_state=seed).fit(sensors.T)
        whitening, rotation, _ = picard(sensors, ortho=False, extended=True, random_state=seed)
    return {"FastICA": fastica.components_, "Picard": rotation @ whitening}


def run_trial(scene: Scene, seed: int) -> Trial:
    found = {name: separate(scene.sensors, statistics=name) for name in STATISTICS}
    unmixings = {name: separation.unmixing for name, separation in found.items()}
    unmixings |= {"swept": separate(scene.sensors, statistics="auto", refine=False).unmixing}
    unmixings |= peers(scene.sensors, seed)
    return Trial(
        {name: worst_sir(unmixing, scene) for name, unmixing in unmixings.items()},
        {name: bool(separation.still_mixed) for name, separation in found.items()},
    )


def print_quality(snr_db: float | None) -> list[Trial]:
    columns = (*RIVALS, "swept", "auto")
    print(f"Lowest SIR in dB, median of {len(SEEDS)} mixtures, SNR {snr_db}")
    print(" " * 20, *(f"{name:>9}" for name in columns), " auto - best rival, the refinement's least gain")
    everything = []
    for kind, draw in KINDS.items():
        if draw is sources.real_voices and not sources.HAS_SPEECH:
            print(f"  {kind}: not in ../shared/data")
            continue
        trials = [run_trial(mixture(draw, seed, snr_db), seed) for seed in SEEDS]
        medians = {name: np.median([trial.sir_db[name] for trial in trials]) for name in trials[0].sir_db}
        lead = medians["auto"] - max(medians.get(name, -np.inf) for name in RIVALS)
        least_gain = min(trial.sir_db["auto"] - trial.sir_db["swept"] for trial in trials)
        cells = (f"{medians.get(name, np.nan):9.1f}" for name in columns)
        print(f"  {kind:18}", *cells, f"{lead:+9.1f} {least_gain:+9.1f}", flush=True)
        everything += trials
    gains = np.array([trial.sir_db["auto"] - trial.sir_db["swept"] for trial in everything])
    print(f"  The refinement lost over 1 dB in {np.sum(gains < -1)} of {len(gains)}")
    return everything


def print_flags(trials: list[Trial]) -> None:
    sirs = np.array([trial.sir_db[name] for trial in trials for name in STATISTICS])
    flagged = np.array([trial.flagged[name] for trial in trials for name in STATISTICS])
    groups = {
        f"under {MIXED_DB} dB": sirs < MIXED_DB,
        "between": (sirs >= MIXED_DB) & (sirs < GOOD_DB),
        f"from {GOOD_DB} dB": sirs >= GOOD_DB,
    }
    print("  Flagged:", ", ".join(f"{name} {flagged[among].sum()} of {among.sum()}" for name, among in groups.items()))


def foetal_peak(signals: Array) -> float:
    """How clearly the energy of the best of the signals, at 250 Hz, repeats at the foetus's 134 beats a minute."""
    energy = (signals - signals.mean(axis=1, keepdims=True)) ** 2
    energy -= energy.mean(axis=1, keepdims=True)
    peaks = [np.sum(energy[:, lag:] * energy[:, :-lag], axis=1) for lag in range(110, 115)]
    return float(np.max(peaks / np.sum(energy**2, axis=1)))


def print_recordings() -> None:
    for name in ("foetal_ecg.dat", "eeg_64.edf"):
        if not (SHARED_DATA / name).exists():
            print(f"{name} is not in ../shared/data")
        elif name == "eeg_64.edf":
            print_cost("EEG", load_signals(SHARED_DATA / name).data)
        else:
            print_foetal_peaks(load_signals(SHARED_DATA / name).data)


def print_foetal_peaks(ecg: Array) -> None:
    unmixings = {name: separate(ecg, statistics=name).unmixing for name in STATISTICS}
    unmixings |= {"swept": separate(ecg, statistics="auto", refine=False).unmixing} | peers(ecg, 0)
    print("Foetal ECG, peak at 134 a minute:", *(f"{name} {foetal_peak(U @ ecg):.2f}" for name, U in unmixings.items()))


def print_cost(title: str, data: Array) -> float:
    """Returns auto's seconds of processor time."""
    seconds = {}
    endings = []
    for name in ("lags", "auto"):
        start = time.process_time()
        result = separate(data, statistics=name).result
        seconds[name] = time.process_time() - start
        endings.append(f"{name} {result.status} at sweep {result.sweeps}")
    ratio = seconds["auto"] / seconds["lags"]
    print(f"{title}, {data.shape}: auto takes x{ratio:.1f} the time of lags; {', '.join(endings)}", flush=True)
    return seconds["auto"]


def print_growth() -> None:
    rng = np.random.default_rng(0)
    signals = [lfilter([1], [1, pole], rng.laplace(size=200_000)) for pole in np.linspace(-0.9, 0.9, 64)]
    data = rng.standard_normal((64, 64)) @ signals
    short = print_cost("Synthetic", data[:, :50_000])
    long = print_cost("Synthetic", data)
    tracemalloc.start()
    separate(data, statistics="auto")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(
        f"Four times the samples take auto x{long / short:.1f} the time; it peaks at x{peak / data.nbytes:.1f} the data"
    )


def worst_sirs(draw: Draw, cases: list[tuple[str, str]], runs: int) -> Iterator[list[float]]:
    """For each mixture, the lowest SIR among the outputs under each (method, statistics)."""
    for seed in range(runs):
        scene = mixture(draw, seed)
        yield [worst_sir(separate(scene.sensors, *case).unmixing, scene) for case in cases]


def print_least_squares() -> None:
    for name in FIXED:
        cases = [("cjdi", name), ("cjdi-ls", name)]
        plain, fitted = np.median(list(worst_sirs(lambda rng: excerpts(rng, 3, 8000), cases, len(SEEDS))), axis=0)
        print(f"Three clips, {name}: cjdi {plain:.0f} dB, cjdi-ls {fitted:.0f} dB", flush=True)


def main() -> None:
    for snr_db in (None, 25):
        print_flags(print_quality(snr_db))
    print_recordings()
    print_growth()
    print_least_squares()


if __name__ == "__main__":
    main()
