"""What the two approaches make of a recording."""

from functools import lru_cache

import numpy as np

from jdcore.arrays import Array
from jdcore.demos import two_sources
from jdcore.demos.two_sources import Recording
from jdcore.driver import diagonalize
from jdcore.landscape import crosstalk
from pages.pictures.signals.settings import PAIRS, STATISTICS, SignalSettings

GRID_SEEDS = 31
_record = lru_cache(maxsize=2)(two_sources.record)  # a dragged lag asks for the same recording again and again


def recording_of(settings: SignalSettings) -> Recording:
    return _record(settings.sources, settings.samples, settings.cond_a, settings.snr_db, settings.seed)


def unmixers(settings: SignalSettings) -> dict[str, Array]:
    """V by approach. "whitened" whitens by lag 0 and then turns, and "cjdi" does without lag 0 if it can.

    "repaired" is SOBI whitened by a combination of the other lags, and is missing where none is definite.
    """
    heard = recording_of(settings).heard
    at_lag_0 = two_sources.lagged(heard, [0])
    matrices = two_sources.matrices_of(heard, settings.statistics, sorted(set(settings.lags)))
    found = {
        "whitened": two_sources.whiten_and_turn(at_lag_0[0], matrices),
        "cjdi": diagonalize(matrices if len(matrices) > 1 else np.concatenate([at_lag_0, matrices])).V,
    }
    if settings.statistics == "lags" and (repaired := diagonalize(matrices, "jade-whitened")).status != "failed":
        found["repaired"] = repaired.V
    return found


def measured(settings: SignalSettings, found: dict[str, Array] | None = None) -> dict[str, float]:
    """The crosstalk of the worse output, by approach. `found` are the `unmixers`, if they are at hand."""
    mixing = recording_of(settings).mixing
    return {"repaired": np.nan} | {name: crosstalk(V, mixing) for name, V in (found or unmixers(settings)).items()}


def grid() -> dict[str, dict[str, float]]:
    """By pair and statistic, the median crosstalk after whitening and turning. One recording could be lucky."""
    usual = SignalSettings()
    found = np.empty((len(PAIRS), len(STATISTICS), GRID_SEEDS))
    for row, pair in enumerate(PAIRS):
        for seed in range(GRID_SEEDS):
            _, mixing, _, heard = two_sources.record(pair, usual.samples, usual.cond_a, None, seed)
            covariance = two_sources.lagged(heard, [0])[0]
            sets = [two_sources.matrices_of(heard, kind, usual.lags) for kind in STATISTICS]
            found[row, :, seed] = [crosstalk(two_sources.whiten_and_turn(covariance, each), mixing) for each in sets]
    medians = np.median(found, axis=-1).tolist()
    return {pair: dict(zip(STATISTICS, row, strict=True)) for pair, row in zip(PAIRS, medians, strict=True)}
