"""The strip along which a statistic is dragged. It holds the table at every stop, so that a drag waits for nothing."""

from functools import lru_cache
from typing import Any

import numpy as np

from jdcore.arrays import Array
from jdcore.demos import two_sources
from jdcore.demos.two_sources import BLOCKS, Recording
from pages.pictures.map.drawing import tables
from pages.pictures.signals.answers import recording_of
from pages.pictures.signals.settings import LONGEST_LAG, SignalSettings

ALIKE = 0.05
"""Autocorrelations that are closer than this count as crossing."""
_WAVE_PEAKS = 125
_DEGREES_A_STOP = 5
_BINS = np.linspace(-4, 4, 25)
_MOST_COUNTED = 20_000  # more samples would not change a bar by a pixel


def strip_of(settings: SignalSettings) -> dict[str, Any]:
    """The `Strip` of strip.js."""
    usual = SignalSettings()
    return _strip(settings.but(lags=usual.lags, window=usual.window, direction=usual.direction))


def rounded(values: Array, decimals: int = 2) -> list[Any]:
    return np.round(values, decimals).tolist()


def as_tables(matrices: Array) -> list[list[float]]:
    return tables(matrices.round(5))


@lru_cache(maxsize=16)
def _strip(settings: SignalSettings) -> dict[str, Any]:
    return {"lags": _lags, "blocks": _blocks, "cumulants": _cumulants}[settings.statistics](recording_of(settings))


def _lags(recording: Recording) -> dict[str, Any]:
    lags = range(LONGEST_LAG + 1)
    own = two_sources.lagged(recording.sources, lags).diagonal(axis1=1, axis2=2)
    return {
        "name": "lags",
        "title": "Each one's autocorrelation",
        "axis": "lag, in samples",
        "end": LONGEST_LAG,
        "step": 1,
        "traces": rounded(own.T),
        "limit": 1,
        "noise": recording.noise_power,
        "tables": as_tables(two_sources.lagged(recording.heard, lags)),
        "remarks": [
            f"At lag {lag} the sources are alike, so its table tells next to nothing new."
            if abs(first - second) < ALIKE
            else f"At lag {lag} the sources differ by {abs(first - second):.1f}. The wider the gap, the more it tells."
            for lag, (first, second) in enumerate(own)
        ],
    }


def _blocks(recording: Recording) -> dict[str, Any]:
    starts = [percent / 100 for percent in range(101 - 100 // BLOCKS)]
    powers = two_sources.windowed(recording.sources, starts).diagonal(axis1=1, axis2=2)
    pieces = np.array_split(recording.sources, _WAVE_PEAKS, axis=1)
    waves = np.column_stack([peak(piece, axis=1) for piece in pieces for peak in (np.max, np.min)])
    return {
        "name": "window",
        "title": "A window as long as one block",
        "axis": "time, in % of the recording",
        "end": 100,
        "step": 1,
        "width": 100 // BLOCKS,
        "traces": rounded(waves / np.abs(waves).max() + [[1], [-1]]),
        "tables": as_tables(two_sources.windowed(recording.heard, starts)),
        "remarks": [_about_window(*pair) for pair in powers],
    }


def _about_window(first: float, second: float) -> str:
    ratio = max(first / second, second / first)
    if ratio < 1.15:
        return "Both are about equally loud here, as they are overall, so this window tells little."
    return f"Source {1 if first > second else 2} has {ratio:.1f} times the other's power here."


def _cumulants(recording: Recording) -> dict[str, Any]:
    heard = recording.heard
    rows = two_sources.directions(heard, range(0, 181, _DEGREES_A_STOP))
    matrices = two_sources.cumulants(heard, rows)
    kurtoses = np.einsum("wij,wi,wj->w", matrices, rows, rows)
    values = rows @ heard[:, :: max(1, heard.shape[1] // _MOST_COUNTED)]
    limit = max(2, int(np.ceil(np.abs(kurtoses).max())))
    return {
        "name": "direction",
        "title": "Kurtosis: how far from Gaussian",
        "axis": "direction in the whitened cloud, in degrees",
        "end": 180,
        "step": _DEGREES_A_STOP,
        "traces": [rounded(kurtoses)],
        "limit": limit,
        "tables": as_tables(matrices),
        "histograms": [rounded(np.histogram(row, _BINS, density=True)[0], 3) for row in values],
        "remarks": [_about_direction(kurtosis) for kurtosis in kurtoses],
    }


def _about_direction(kurtosis: float) -> str:
    shape = "close to" if abs(kurtosis) < 0.3 else "more peaked than" if kurtosis > 0 else "flatter than"
    value = f"{round(kurtosis, 1) + 0:.1f}".replace("-", "−")
    return f"Along this direction the samples are {shape} a Gaussian (kurtosis {value})."
