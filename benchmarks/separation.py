"""SIR of `separate` over random 3×3 mixtures, and its cost on a long recording.

Run from the checkout: python -m benchmarks.separation
"""

import time
import tracemalloc
from collections.abc import Callable, Iterator

import numpy as np
from scipy.signal import lfilter, resample_poly

from jdcore.arrays import Array
from jdcore.demos.cocktail import CLIPS, RATE, load_clip
from jdcore.demos.scene import make_scene
from jdcore.separation import STATISTICS, separate

RUNS = 300
REFINEMENT_RUNS = 100
Draw = Callable[[np.random.Generator], list[Array]]


def instrument(rng: np.random.Generator, samples: int) -> Array:
    """A random melody in a random key, tempo and timbre, from plucked to sustained."""
    seconds = np.arange(int(rng.uniform(0.15, 0.6) * RATE)) / RATE
    envelope = np.exp(-seconds / rng.choice([0.2, 0.6, 5])) * np.minimum(1, 100 * seconds[::-1])
    pitches = rng.integers(40, 66) + rng.choice([0, 2, 4, 5, 7, 9, 11, 12], samples // len(seconds) + 1)
    partials = np.arange(1, 7)
    angles = 2 * np.pi * 440 * 2 ** ((pitches[:, None, None] - 69) / 12) * partials * seconds[:, None]
    notes = np.sin(angles + rng.uniform(0, 7, (len(pitches), 1, 6))) @ partials ** -rng.uniform(1, 2)
    return (notes * envelope).ravel()[:samples]


def excerpts(rng: np.random.Generator, seconds: float = 8, rate: int = RATE) -> list[Array]:
    """Three of the clips, each started at a random moment."""
    clips = [load_clip(name) for name in rng.choice(list(CLIPS), 3, replace=False)]
    cuts = [np.roll(clip, rng.integers(len(clip)))[: int(seconds * RATE)] for clip in clips]
    return [resample_poly(cut, rate, RATE) for cut in cuts]


def one_voice(rng: np.random.Generator) -> list[Array]:
    """Three different passages by the same speaker, whose spectra are therefore alike."""
    clip = load_clip(rng.choice(list(CLIPS)[:3]))
    return list(np.roll(clip, rng.integers(len(clip)))[: len(clip) // 3 * 3].reshape(3, -1))


def band(rng: np.random.Generator) -> list[Array]:
    return [instrument(rng, 8 * RATE) for _ in range(3)]


MATERIALS: dict[str, Draw] = {
    "clips, 8 s, 16 kHz": excerpts,
    "clips, 4 s, 8 kHz": lambda rng: excerpts(rng, 4, 8000),
    "clips, 4 s, 48 kHz": lambda rng: excerpts(rng, 4, 48000),
    "one voice thrice, 2.7 s": one_voice,
    "random melodies, 8 s": band,
}


def worst_sirs(
    draw: Draw, cases: list[tuple[str, str]], runs: int, snr_db: float | None = None
) -> Iterator[list[float]]:
    """For each Gaussian mixing matrix, the lowest SIR among the outputs under each (method, statistics)."""
    for seed in range(runs):
        rng = np.random.default_rng(seed)
        sources = np.array([(source - source.mean()) / source.std() for source in draw(rng)])
        scene = make_scene(("1", "2", "3"), sources, rng.standard_normal((3, 3)), snr_db, rng)
        yield [scene.unmix(*case).outputs().sir_db.min() for case in cases]


def print_targets() -> None:
    print(f"Lowest SIR of the three outputs in dB, cjdi, {RUNS} mixtures: minimum / median")
    for material, draw in MATERIALS.items():
        table = np.array(list(worst_sirs(draw, [("cjdi", name) for name in STATISTICS], RUNS)))
        cells = [
            f"{name} {sirs.min():.1f} / {np.median(sirs):.1f}" for name, sirs in zip(STATISTICS, table.T, strict=True)
        ]
        print(f"  {material:26}", "   ".join(cells), flush=True)


def print_refinement() -> None:
    print(f"cjdi-ls against cjdi, clips, {REFINEMENT_RUNS} mixtures: medians of the lowest SIR in dB")
    cases = [(method, name) for name in STATISTICS for method in ("cjdi", "cjdi-ls")]
    for snr_db in (None, 30):
        table = np.array(list(worst_sirs(excerpts, cases, REFINEMENT_RUNS, snr_db)))
        for name, plain, refined in zip(STATISTICS, table.T[::2], table.T[1::2], strict=True):
            print(
                f"  {name:10} SNR {snr_db!s:5} cjdi {np.median(plain):.1f}, "
                f"cjdi-ls {np.median(refined):.1f}, "
                f"gain {np.median(refined - plain):+.2f}, ahead in {np.mean(refined > plain):.0%}",
                flush=True,
            )


def print_cost() -> None:
    print("64 channels, 600 000 against 60 000 samples, up to the first sweep")
    rng = np.random.default_rng(0)
    sources = [lfilter([1], [1, pole], rng.laplace(size=600_000)) for pole in np.linspace(-0.9, 0.9, 64)]
    data = rng.standard_normal((64, 64)) @ sources
    for name in STATISTICS:
        separate(data[:, :1000], statistics=name, max_sweeps=1)  # compiles the kernels
        costs = []
        for samples in (60_000, 600_000):
            tracemalloc.start()
            start = time.perf_counter()
            separate(data[:, :samples], statistics=name, max_sweeps=1)
            costs.append((time.perf_counter() - start, tracemalloc.get_traced_memory()[1]))
            tracemalloc.stop()
        (short_time, short_peak), (long_time, long_peak) = costs
        print(
            f"  {name:10} time x{long_time / short_time:.1f} ({long_time:.0f} s), "
            f"memory x{long_peak / short_peak:.1f} ({long_peak / data.nbytes:.1f} times the data)",
            flush=True,
        )


def main() -> None:
    print_targets()
    print_refinement()
    print_cost()


if __name__ == "__main__":
    main()
