"""Time and peak memory of reading and separating a recording, at the usual length and ten times it.

Run: python -m benchmarks.reading
"""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import edfio
import numpy as np
import openpyxl
import scipy.io
import scipy.signal
import soundfile

from jdcore.files import load_signals
from jdcore.separation import separate

RATE = 1000
USUAL_CHANNELS, USUAL_SAMPLES = 8, 30 * RATE
LARGE_CHANNELS, LARGE_SAMPLES = 64, 600 * RATE


def mixture(channels: int, samples: int) -> np.ndarray:
    """Resonances of different pitch, mixed at random and scaled to fit a sound file."""
    random = np.random.default_rng(0)
    sources = [
        scipy.signal.lfilter([1], [1, -1.9 * np.cos(angle), 0.9025], random.normal(size=samples))
        for angle in np.linspace(0.1, 3, channels)
    ]
    data = random.normal(size=(channels, channels)) @ sources
    return data * (0.9 / np.abs(data).max())


def write_csv(path: Path, data: np.ndarray) -> None:
    header = ",".join(["time", *(f"ch{number}" for number in range(len(data)))])
    rows = np.c_[np.arange(data.shape[1]) / RATE, data.T]
    np.savetxt(path, rows, fmt="%.6f", delimiter=",", header=header, comments="")


def write_xlsx(path: Path, data: np.ndarray) -> None:
    book = openpyxl.Workbook()  # Unlike a write-only one, it declares its size, as Excel does.
    for row in data.T.tolist():
        book.active.append(row)
    book.save(path)


WRITERS: dict[str, Callable[[Path, np.ndarray], object]] = {
    "npy": np.save,
    "mat": lambda path, data: scipy.io.savemat(path, {"data": data}, do_compression=True),
    "wav": lambda path, data: soundfile.write(path, data.T, RATE, subtype="PCM_24"),
    "flac": lambda path, data: soundfile.write(path, data.T, RATE, subtype="PCM_24"),
    "edf": lambda path, data: edfio.Edf([edfio.EdfSignal(row, RATE) for row in data]).write(path),
    "csv": write_csv,
    "xlsx": write_xlsx,
}


def seconds_of(work: Callable[[], object]) -> float:
    """Processor time, which other programs on the machine disturb least."""
    start = time.process_time()
    work()
    return time.process_time() - start


def peak_of(work: Callable[[], object]) -> int:
    """The most bytes that Python and NumPy hold at once."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def costs(path: Path, samples: int) -> np.ndarray:
    """Seconds to read, seconds to read and separate, and peak bytes of both."""
    WRITERS[path.suffix[1:]](path, mixture(USUAL_CHANNELS, samples))

    def both() -> None:
        separate(load_signals(path).data)

    reading = min(seconds_of(lambda: load_signals(path)) for _ in range(3))
    return np.array([reading, min(seconds_of(both) for _ in range(3)), peak_of(both)])


def report_large(path: Path, data: np.ndarray) -> None:
    WRITERS[path.suffix[1:]](path, data)
    start = time.process_time()
    recording = load_signals(path)
    reading = time.process_time() - start
    found = separate(recording.data)
    total = time.process_time() - start
    passed = np.allclose(recording.data, data, atol=1e-4) and found.sources.shape == data.shape
    verdict = f"{'passes' if passed else 'FAILS'} ({found.result.status})"
    del recording, found
    peak = peak_of(lambda: separate(load_signals(path).data)) / data.nbytes
    size = path.stat().st_size / 1e6
    print(f"{path.suffix:6} {size:4.0f} MB  read {reading:4.1f} s  all {total:4.1f} s  {peak:.1f}x  {verdict}")
    path.unlink()


def main() -> None:
    separate(mixture(USUAL_CHANNELS, USUAL_SAMPLES))  # Compiles the kernels.
    with tempfile.TemporaryDirectory() as folder:
        print(f"Ten times the samples ({USUAL_CHANNELS} channels, {USUAL_SAMPLES:,} samples; a tenth for .xlsx)")
        print("       reading time   with separating   peak memory")
        for kind in WRITERS:
            path = Path(folder, f"usual.{kind}")
            samples = USUAL_SAMPLES // (10 if kind == "xlsx" else 1)
            reading, both, memory = costs(path, 10 * samples) / np.maximum(costs(path, samples), 1e-9)
            print(f"{path.suffix:6} {reading:11.1f}x {both:16.1f}x {memory:12.1f}x")
        print(f"\n{LARGE_CHANNELS} channels, 10 minutes at 1 kHz (peak memory as a multiple of the array)")
        data = mixture(LARGE_CHANNELS, LARGE_SAMPLES)
        for kind in ("npy", "wav", "edf", "csv"):
            report_large(Path(folder, f"large.{kind}"), data)


if __name__ == "__main__":
    main()
